//! `--verify`: whether a skeleton has the components and holes of its shape.

use thinning::Bitmap;

use thinning::Regions;

const MOST_PLACES: usize = 5;

/// What changed and where, if anything did.
pub fn damage(shape: &Bitmap, skeleton: &Bitmap) -> Option<String> {
    let (components, pieces) = (Regions::components(shape), Regions::components(skeleton));
    let (holes, loops) = (Regions::holes(shape), Regions::holes(skeleton));
    // Thinning only deletes, so components shrink and holes grow.
    let mut changes = mismatches(&components, &pieces, "a component vanished", "a component split");
    changes.extend(mismatches(&loops, &holes, "a hole appeared", "holes merged"));
    let opened = holes.list().iter().filter(|hole| loops.at(hole.first.0, hole.first.1).is_none());
    changes.extend(opened.map(|hole| ("a hole opened", hole.first)));
    if changes.is_empty() {
        return None;
    }
    let places =
        changes.iter().take(MOST_PLACES).map(|(what, (x, y))| format!("{what} at ({x}, {y})"));
    let more = changes.len().checked_sub(MOST_PLACES + 1).map(|n| format!("and {} more", n + 1));
    Some(format!(
        "thinning changed the topology, from {} components and {} holes to {} and {}: {}",
        components.list().len(),
        holes.list().len(),
        pieces.list().len(),
        loops.list().len(),
        places.chain(more).collect::<Vec<_>>().join(", ")
    ))
}

/// The outer regions that do not hold exactly one inner region.
fn mismatches<'a>(
    outer: &Regions,
    inner: &Regions,
    none: &'a str,
    several: &'a str,
) -> Vec<(&'a str, (usize, usize))> {
    let mut held = vec![0_usize; outer.list().len()];
    inner
        .list()
        .iter()
        .filter_map(|region| outer.at(region.first.0, region.first.1))
        .for_each(|index| held[index] += 1);
    let wrong = outer.list().iter().zip(held).filter(|&(_, count)| count != 1);
    wrong.map(|(region, count)| (if count == 0 { none } else { several }, region.first)).collect()
}

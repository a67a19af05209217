//! Whether a skeleton has the components and holes of its shape.

use crate::{Bitmap, Error, Region, Regions, Volume};

/// A message lists at most this many changes, and only counts the rest.
const MOST_PLACES: usize = 5;

struct Change<'a> {
    what: &'static str,
    region: &'a Region,
}

/// The components and the holes of an image, or the components and the cavities of a volume.
struct Topology {
    components: Regions,
    holes: Regions,
}

/// The words for a hole that appeared, for holes that merged, and for a hole that opened.
const HOLES: [&str; 3] = ["a hole appeared", "holes merged", "a hole opened"];
const CAVITIES: [&str; 3] = ["a cavity appeared", "cavities merged", "a cavity opened"];

/// A message that says how the topology changed and where, if it did.
pub fn topology_changes(
    shape: &Bitmap,
    skeleton: &Bitmap,
    label: Option<i64>,
    (left, top): (isize, isize),
) -> Result<Option<String>, Error> {
    let before = Topology { components: shape.components()?, holes: shape.holes()? };
    let after = Topology { components: skeleton.components()?, holes: skeleton.holes()? };
    let changes = changes(&before, &after, HOLES);
    if changes.is_empty() {
        return Ok(None);
    }
    let place = |(x, y): (usize, usize)| format!("({}, {})", x as isize + left, y as isize + top);
    Ok(Some(format!(
        "{}, from {} components and {} holes to {} and {}: {}",
        opening(label),
        before.components.list().len(),
        before.holes.list().len(),
        after.components.list().len(),
        after.holes.list().len(),
        listed(&changes, place)
    )))
}

/// The same for a volume whose first voxel lies at `corner`. Tunnels are only counted.
pub fn volume_changes(
    shape: &Volume,
    skeleton: &Volume,
    label: Option<i64>,
    corner: [usize; 3],
) -> Result<Option<String>, Error> {
    let survey = |volume: &Volume| {
        let topology = Topology { components: volume.components()?, holes: volume.cavities()? };
        let components = topology.components.list().len() as i64;
        let cavities = topology.holes.list().len() as i64;
        let tunnels = components + cavities - volume.euler_characteristic();
        Ok::<_, Error>((topology, [components, tunnels, cavities]))
    };
    let (before, counts_before) = survey(shape)?;
    let (after, counts_after) = survey(skeleton)?;
    let changes = changes(&before, &after, CAVITIES);
    if changes.is_empty() && counts_before == counts_after {
        return Ok(None);
    }
    let place = |first| {
        let [x, y, z] = shape.place_in_row(first);
        format!("({}, {}, {})", corner[0] + x, corner[1] + y, corner[2] + z)
    };
    let [components, tunnels, cavities] = counts_before;
    let mut message = opening(label);
    message +=
        &format!(", from {components} components, {tunnels} tunnels and {cavities} cavities");
    let [components, tunnels, cavities] = counts_after;
    message += &format!(" to {components}, {tunnels} and {cavities}");
    if !changes.is_empty() {
        message += &format!(": {}", listed(&changes, place));
    }
    Ok(Some(message))
}

fn opening(label: Option<i64>) -> String {
    let of_whom = label.map_or(String::new(), |label| format!(" of label {label}"));
    format!("thinning changed the topology{of_whom}")
}

fn changes<'a>(
    before: &'a Topology,
    after: &'a Topology,
    [appeared, merged, opened]: [&'static str; 3],
) -> Vec<Change<'a>> {
    // Thinning only deletes, so components shrink and holes grow.
    let mut changes = mismatches(
        &before.components,
        &after.components,
        "a component vanished",
        "a component split",
    );
    changes.extend(mismatches(&after.holes, &before.holes, appeared, merged));
    let open = before.holes.list().iter().filter(|hole| enclosing(&after.holes, hole).is_none());
    changes.extend(open.map(|region| Change { what: opened, region }));
    changes
}

fn listed(changes: &[Change<'_>], place: impl Fn((usize, usize)) -> String) -> String {
    let mut places = Vec::new();
    for Change { what, region } in changes.iter().take(MOST_PLACES) {
        places.push(format!("{what} at {}", place(region.first)));
    }
    if changes.len() > MOST_PLACES {
        places.push(format!("and {} more", changes.len() - MOST_PLACES));
    }
    places.join(", ")
}

/// The index of the outer region that holds the first pixel of `inner`.
fn enclosing(outer: &Regions, inner: &Region) -> Option<usize> {
    let (x, y) = inner.first;
    outer.at(x, y)
}

/// The outer regions that do not hold exactly one inner region.
fn mismatches<'a>(
    outer: &'a Regions,
    inner: &Regions,
    none: &'static str,
    several: &'static str,
) -> Vec<Change<'a>> {
    let mut held = vec![0_usize; outer.list().len()];
    for index in inner.list().iter().filter_map(|region| enclosing(outer, region)) {
        held[index] += 1;
    }
    let change = |(region, count)| match count {
        0 => Some(Change { what: none, region }),
        1 => None,
        _ => Some(Change { what: several, region }),
    };
    outer.list().iter().zip(held).filter_map(change).collect()
}

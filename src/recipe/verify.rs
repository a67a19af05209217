//! Whether a skeleton has the components and holes of its shape.

use super::part::Frame;
use crate::{Bitmap, Region, Regions};

/// A message lists at most this many changes, and only counts the rest.
const MOST_PLACES: usize = 5;

struct Change<'a> {
    what: &'static str,
    region: &'a Region,
}

/// A message that says how the topology changed and where, if it did.
pub fn topology_changes(shape: &Bitmap, skeleton: &Bitmap, frame: Frame) -> Option<String> {
    let components = Regions::components(shape);
    let skeleton_components = Regions::components(skeleton);
    let holes = Regions::holes(shape);
    let skeleton_holes = Regions::holes(skeleton);
    // Thinning only deletes, so components shrink and holes grow.
    let mut changes =
        mismatches(&components, &skeleton_components, "a component vanished", "a component split");
    changes.extend(mismatches(&skeleton_holes, &holes, "a hole appeared", "holes merged"));
    let opened = holes.list().iter().filter(|hole| enclosing(&skeleton_holes, hole).is_none());
    changes.extend(opened.map(|region| Change { what: "a hole opened", region }));
    if changes.is_empty() {
        return None;
    }
    let of_whom = frame.label.map_or(String::new(), |label| format!(" of label {label}"));
    Some(format!(
        "thinning changed the topology{of_whom}, from {} components and {} holes to {} and {}: {}",
        components.list().len(),
        holes.list().len(),
        skeleton_components.list().len(),
        skeleton_holes.list().len(),
        listed(&changes, frame)
    ))
}

fn listed(changes: &[Change<'_>], frame: Frame) -> String {
    let mut places = Vec::new();
    for Change { what, region } in changes.iter().take(MOST_PLACES) {
        let x = region.first.0 as isize + frame.offset().0;
        let y = region.first.1 as isize + frame.offset().1;
        places.push(format!("{what} at ({x}, {y})"));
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

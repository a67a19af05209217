//! A loop round a pinhole can shrink to a point while it is fitted. It would be a branch of no length.

use std::collections::BTreeMap;
use std::ops::Range;

use super::stroke::{Stroke, Vertex, length_of};

/// Derived, in pixels. A shorter branch would show in the tables with next to no length.
const SHORTEST_BRANCH: f64 = 0.01;

/// The first branch of a stroke that has no length, by the numbers of its first and last vertex.
fn first_in(stroke: &Stroke) -> Option<Range<usize>> {
    let is_a_node = |&i: &usize| stroke.vertices[i].junction.is_some() || i == stroke.last();
    let mut start = 0;
    let mut branches =
        (1..=stroke.last()).filter(is_a_node).map(|end| std::mem::replace(&mut start, end)..end);
    branches.find(|branch| length_of(&stroke.vertices[branch.start..=branch.end]) < SHORTEST_BRANCH)
}

/// Where such branches lie, so that the next attempt can keep them as the skeleton has them.
pub fn find(strokes: &[Stroke]) -> impl Iterator<Item = Vertex> {
    let node = |stroke: &Stroke| Some(stroke.vertices[first_in(stroke)?.start]);
    // Even if the node is pinned, the rest of the branch was not. So a larger zone will help.
    strokes.iter().filter_map(node).map(|node| Vertex { is_pinned: false, ..node })
}

/// Removes such loops from the strokes of one component. A ring becomes a dot.
pub fn remove(strokes: &mut Vec<Stroke>) {
    // How often the strokes pass each junction that has lost a loop.
    let mut visits = BTreeMap::new();
    for stroke in strokes.iter_mut() {
        while let Some(branch) = first_in(stroke)
            && let junction = stroke.vertices[branch.start].junction
            && junction == stroke.vertices[branch.end].junction
        {
            visits.extend(junction.map(|junction| (junction, 0)));
            stroke.vertices.drain(branch);
            stroke.is_closed &= stroke.last() > 0;
        }
    }
    if visits.is_empty() {
        return;
    }
    let has_a_line = strokes.iter().any(|stroke| stroke.last() > 0);
    if has_a_line {
        strokes.retain(|stroke| stroke.last() > 0);
    } else {
        strokes.truncate(1);
    }
    for (_, junction) in strokes.iter().flat_map(Stroke::junctions) {
        visits.entry(junction as u32).and_modify(|count| *count += 1);
    }
    for vertex in strokes.iter_mut().flat_map(|stroke| &mut stroke.vertices) {
        vertex.junction.take_if(|junction| visits.get(junction) == Some(&1));
    }
}

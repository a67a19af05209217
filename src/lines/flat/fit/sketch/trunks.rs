//! A broad trunk that splits in two, as a river does. No pen draws that, but near the fork it looks
//! like two strokes that merge, and the fit would draw the fork far into the trunk.

use super::draft::{Arm, Draft};
use crate::lines::flat::fit::stroke::{Span, Vertex};

/// Tuned, by the radius of the broader limb. Strokes that merge are broad only near their fork, but
/// a trunk is broader than this halfway along. With less, the stems of sharp forks pass for trunks.
const LEAST_TRUNK: Span = Span { radii: 1.2, pixels: 4.0 };

/// Derived, in the trunk's radii: the limbs have found their middles at this distance from the fork.
const FORK_LENGTH: f64 = 2.0;

/// The vertices near each place where a trunk splits.
pub fn forks(draft: &Draft<'_>) -> Vec<Vertex> {
    let halfway = |arm: Arm| draft.vertex(arm, draft.walk(arm).len() / 2).radius;
    let mut vertices = Vec::new();
    for node in &draft.nodes {
        let &[a, b, c] = &node.arms[..] else { continue };
        let mut radii = [a, b, c].map(halfway);
        radii.sort_by(f64::total_cmp);
        let [_, limb, trunk] = radii;
        if trunk > LEAST_TRUNK.at(limb) {
            let is_near = |vertex: &Vertex| vertex.at.distance(node.at) < FORK_LENGTH * trunk;
            vertices.extend([a, b, c].iter().flat_map(|&arm| draft.walk(arm).take_while(is_near)));
        }
    }
    vertices
}

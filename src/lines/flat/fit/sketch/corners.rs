//! A sharp corner thins to a fork, whose stem runs out towards the corner's point.

use super::draft::{Arm, Draft};
use super::heading::Heading;
use crate::lines::flat::fit::stroke::{Span, Vertex};

/// Derived, in radii: the stem of a corner of about 12 degrees.
const LONGEST_STEM: f64 = 10.0;

/// Tuned: the cosine between the stem and each arm must be below this. Nearer 0, the stem of a T
/// becomes a corner. Nearer -1, only very sharp corners are found.
const ARMS_POINT_BACK: f64 = -0.3;

/// Tuned: how far the stem's ink may stick out beyond the arms' outer edges. With less, rough
/// corners keep a stub. With more, short true stems are lost.
const MOST_OVERHANG: Span = Span { radii: 0.3, pixels: 0.7 };

/// Tuned. The pen fits where the ink has at least this radius. With less, the corner runs into the
/// point of a mitre. With more, it stays behind at the fork.
const PEN_FITS: Span = Span { radii: 0.9, pixels: -0.3 };

/// Turns each fork that stands for a sharp corner into that corner.
pub fn find(draft: &mut Draft<'_>) {
    for node in 0..draft.nodes.len() {
        let &[a, b, c] = &draft.nodes[node].arms[..] else { continue };
        for (stem, arms) in [(a, [b, c]), (b, [a, c]), (c, [a, b])] {
            if !draft.nodes[node].is_pinned
                && draft.node_of(stem.other_end()).arms.len() == 1
                && let Some(corner) = corner(draft, stem, arms)
            {
                turn_into_corner(draft, node, stem, arms, corner);
                break;
            }
        }
    }
}

/// The corner in which the arms meet, if they alone account for the stem's ink.
fn corner(draft: &Draft<'_>, stem: Arm, arms: [Arm; 2]) -> Option<Vertex> {
    let [a, b] = arms.map(|arm| Heading::of(draft, arm));
    let node = draft.node_of(stem);
    let tip = draft.vertex(stem.other_end(), 0);
    let radius = (a.radius + b.radius) / 2.0;
    let outward = (tip.at - node.at).unit();
    if tip.at.distance(node.at) > LONGEST_STEM * radius
        || a.away.dot(outward).max(b.away.dot(outward)) > ARMS_POINT_BACK
    {
        return None;
    }
    // Round or mitred, a corner lies within the outer edges of both arms.
    let sticks_out = |arm: &Heading, other: &Heading| {
        let outer = arm.away.turned() * -arm.away.cross(other.at - arm.at).signum();
        (tip.at - arm.at).dot(outer) + tip.radius - arm.radius
    };
    if sticks_out(&a, &b).max(sticks_out(&b, &a)) > MOST_OVERHANG.at(radius) {
        return None;
    }
    // A mitre goes on beyond the last place where the pen fits.
    let fits = |vertex: &Vertex| vertex.radius >= PEN_FITS.at(radius);
    let at = draft.walk(stem).rev().find(fits).map_or(node.at, |vertex| vertex.at);
    let is_reached = [a, b].iter().all(|arm| draft.pen_fits_along(arm.at, at, arm.radius));
    is_reached.then(|| Vertex::new(at, radius))
}

fn turn_into_corner(draft: &mut Draft<'_>, node: usize, stem: Arm, arms: [Arm; 2], corner: Vertex) {
    for arm in arms {
        let skipped = Heading::of(draft, arm).skipped;
        draft.replace_start(arm, skipped, &[corner]);
        draft.lines[arm.line].distorted[arm.end] = 1;
    }
    let tip = draft.lines[stem.line].nodes[1 - stem.end];
    draft.nodes[tip].arms.clear();
    draft.lines[stem.line].vertices.clear();
    let node = &mut draft.nodes[node];
    node.at = corner.at;
    node.arms = arms.into();
    node.is_corner = true;
}

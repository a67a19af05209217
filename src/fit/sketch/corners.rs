//! A sharp corner thins to a fork, whose stem runs out towards the corner's point.

use super::heading::Heading;
use super::network::{Arm, Network};
use crate::fit::stroke::Vertex;

/// In radii. That is the stem of a corner of some 12 degrees.
const LONGEST_STEM: f64 = 10.0;

pub fn find(network: &mut Network<'_>) {
    for hub in 0..network.hubs.len() {
        let &[a, b, c] = &network.hubs[hub].arms[..] else { continue };
        for (stem, arms) in [(a, [b, c]), (b, [a, c]), (c, [a, b])] {
            if network.hub_of(stem.other_end()).arms.len() == 1
                && let Some(corner) = corner(network, stem, arms)
            {
                turn_into_corner(network, hub, stem, arms, corner);
                break;
            }
        }
    }
}

/// Where the arms meet, if the stem's ink is no more than theirs.
fn corner(network: &Network<'_>, stem: Arm, arms: [Arm; 2]) -> Option<Vertex> {
    let [a, b] = arms.map(|arm| Heading::of(network, arm));
    let (hub, tip) = (network.hub_of(stem), network.vertex(stem.other_end(), 0));
    let (radius, outward) = ((a.radius + b.radius) / 2.0, (tip.at - hub.at).unit());
    if tip.at.distance(hub.at) > LONGEST_STEM * radius
        || a.away.dot(outward).max(b.away.dot(outward)) > -0.3
    {
        return None;
    }
    let allowance = 0.3 * radius + 0.7;
    // Round or mitred, a corner lies within the outer edges of both arms.
    let sticks_out = |arm: &Heading, other: &Heading| {
        let outer = arm.away.turned() * -arm.away.cross(other.at - arm.at).signum();
        (tip.at - arm.at).dot(outer) + tip.radius - arm.radius
    };
    if sticks_out(&a, &b).max(sticks_out(&b, &a)) > allowance {
        return None;
    }
    // A mitre goes on beyond the last place where the pen fits.
    let fits = |vertex: &Vertex| vertex.radius >= 0.9 * radius - 0.3;
    let at = network.walk(stem).rev().find(fits).map_or(hub.at, |vertex| vertex.at);
    let is_reached = [a, b].iter().all(|arm| network.lets_pass(arm.at, at, arm.radius));
    is_reached.then(|| Vertex::new(at, radius))
}

fn turn_into_corner(
    network: &mut Network<'_>,
    hub: usize,
    stem: Arm,
    arms: [Arm; 2],
    corner: Vertex,
) {
    for arm in arms {
        let skipped = Heading::of(network, arm).skipped;
        network.replace_start(arm, skipped, &[corner]);
        network.lines[arm.line].doubtful[arm.end] = 1;
    }
    let tip = network.lines[stem.line].hubs[1 - stem.end];
    network.hubs[tip].arms.clear();
    network.lines[stem.line].vertices.clear();
    let hub = &mut network.hubs[hub];
    (hub.at, hub.arms, hub.is_corner) = (corner.at, arms.into(), true);
}

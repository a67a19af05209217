//! A skeleton's tip may stray or stop short. The pen stopped where its disc just reaches the end.

use super::network::{Arm, Network};
use crate::Bitmap;
use crate::fit::stroke::Vertex;
use crate::geometry::Point;

/// The cosine and sine of 25, 50 and 75 degrees.
const TURNS: [(f64, f64); 3] = [(0.906, 0.423), (0.643, 0.766), (0.259, 0.966)];

const MOST_STRIDES: usize = 3;

pub fn mend(network: &mut Network<'_>, arm: Arm) {
    if network.hub_of(arm).arms.len() != 1 {
        return;
    }
    let (tip, count) = (network.vertex(arm, 0), network.walk(arm).len());
    // A tip that lies well within a larger disc has run on towards a bump or a corner.
    let holds_the_tip = |vertex: &Vertex| {
        let room = if tip.radius < vertex.radius / 2.0 { 1.5 } else { 0.5 };
        vertex.at.distance(tip.at) + tip.radius < room * vertex.radius + 1.0
    };
    let near = |vertex: &Vertex| vertex.at.distance(tip.at) < 2.0 * vertex.radius + 2.0;
    let start = network.walk(arm).take(count / 2).take_while(near).enumerate();
    let stray = start.filter(|(_, vertex)| holds_the_tip(vertex)).last().map_or(0, |(i, _)| i);
    let end = network.vertex(arm, stray);
    let behind = network.vertex(arm, (stray + end.radius as usize + 3).min(count - 1));
    let base = network.hub_of(arm.other_end());
    let is_a_stub = base.arms.len() > 2 && end.at.distance(base.at) < 1.5 * base.radius;
    let turns = if is_a_stub { &[] } else { &TURNS[..] };
    let (mut lead, mut forward) = (vec![end], (end.at - behind.at).unit());
    while lead.len() <= MOST_STRIDES
        && forward != Point::default()
        && let Some(next) = further(network.shape, lead[0], forward, turns)
        && (next.at - lead[0].at).dot(end.at - behind.at) > 0.0
    {
        forward = (next.at - lead[0].at).unit();
        lead.insert(0, next);
    }
    network.replace_start(arm, stray + 1, &lead);
}

/// Where the pen went on to, if ink lies beyond its disc: straight on, or else round a hook.
fn further(shape: &Bitmap, from: Vertex, forward: Point, turns: &[(f64, f64)]) -> Option<Vertex> {
    // No algorithm wears an end down so far. Ink that goes on further is another stroke's.
    let most = 4.0 * from.radius + 3.0;
    let beyond = |way: Point| {
        Some(shape.reach(from.at, way, most))
            .filter(|&reach| reach < most)
            .map_or(0.0, |reach| reach - from.radius)
    };
    let (mut way, mut stride) = (forward, beyond(forward));
    // A turn must gain more than the corner of a square end offers.
    let mut to_beat = stride.max(0.0) + 0.6 * from.radius + 1.0;
    for (ahead, aside) in turns.iter().flat_map(|&(ahead, aside)| [(ahead, aside), (ahead, -aside)])
    {
        let turned = forward * ahead + forward.turned() * aside;
        let reach = beyond(turned);
        if reach > to_beat {
            (way, stride, to_beat) = (turned, reach, reach);
        }
    }
    (stride > 0.5).then(|| Vertex::new(from.at + way * stride, from.radius))
}

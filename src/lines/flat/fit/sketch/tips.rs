//! A skeleton's tip may stray or stop short. The pen stopped where its disc just reaches the end.

use super::draft::{Arm, Draft};
use crate::Bitmap;
use crate::geometry::Point;
use crate::lines::flat::fit::stroke::{Span, Vertex};

/// The cosine and sine of 25, 50 and 75 degrees: the turns by which a hook is looked for.
const TURNS: [(f64, f64); 3] = [(0.906, 0.423), (0.643, 0.766), (0.259, 0.966)];

/// Tuned. With fewer strides a worn hook is not restored, and with more a tip wanders into a blot.
const MOST_STRIDES: usize = 3;

/// Derived, in pixels. A shorter stride is only the grid's roughness.
const SHORTEST_STRIDE: f64 = 0.5;

/// Tuned. A tip has strayed towards a corner or a bump if its disc lies within this distance of a
/// vertex. The first holds if the tip is under half as wide as the vertex. With less, ends hook into
/// corners. With more, tapering ends are cut short.
const HOLDS_A_THIN_TIP: Span = Span { radii: 1.5, pixels: 1.0 };
const HOLDS_A_BROAD_TIP: Span = Span { radii: 0.5, pixels: 1.0 };

/// Derived: no vertex that is farther from the tip can hold it.
const NEAR_THE_TIP: Span = Span { radii: 2.0, pixels: 2.0 };

/// Tuned, in radii of the junction. A shorter arm is a stub, whose hook would run into another stroke.
/// With more, short arms lose their hooks.
const LONGEST_STUB: f64 = 1.5;

/// Tuned. No algorithm wears an end down further, so ink beyond this belongs to another stroke.
/// With less, worn diagonals stay short.
const LONGEST_WEAR: Span = Span { radii: 4.0, pixels: 3.0 };

/// Tuned: how much further a turn must get than going straight on. The corner of a square end offers
/// 0.41 radii, and with less than that ends hook into it. With more, true hooks are missed.
const TURN_GAIN: Span = Span { radii: 0.6, pixels: 1.0 };

/// Takes a strayed tip back, and leads a worn one on. It does nothing unless `arm` is a free end.
pub fn mend(draft: &mut Draft<'_>, arm: Arm) {
    if draft.node_of(arm).arms.len() != 1 {
        return;
    }
    let tip = draft.vertex(arm, 0);
    let count = draft.walk(arm).len();
    let holds_the_tip = |vertex: &Vertex| {
        let room =
            if tip.radius < vertex.radius / 2.0 { HOLDS_A_THIN_TIP } else { HOLDS_A_BROAD_TIP };
        vertex.at.distance(tip.at) + tip.radius < room.at(vertex.radius)
    };
    let is_near = |vertex: &Vertex| vertex.at.distance(tip.at) < NEAR_THE_TIP.at(vertex.radius);
    let start = draft.walk(arm).take(count / 2).take_while(is_near).enumerate();
    let strayed = start.filter(|(_, vertex)| holds_the_tip(vertex)).last().map_or(0, |(i, _)| i);
    let end = draft.vertex(arm, strayed);
    let behind = draft.vertex(arm, (strayed + end.radius as usize + 3).min(count - 1));
    let base = draft.node_of(arm.other_end());
    let is_a_stub = base.arms.len() > 2 && end.at.distance(base.at) < LONGEST_STUB * base.radius;
    let turns = if is_a_stub { &[] } else { &TURNS[..] };
    let mut lead = vec![end];
    let mut forward = (end.at - behind.at).unit();
    while !end.is_pinned
        && lead.len() <= MOST_STRIDES
        && forward != Point::default()
        && let Some(next) = stride(draft.shape, lead[0], forward, turns)
        && (next.at - lead[0].at).dot(end.at - behind.at) > 0.0
    {
        forward = (next.at - lead[0].at).unit();
        lead.insert(0, next);
    }
    draft.replace_start(arm, strayed + 1, &lead);
}

/// Where the pen went on to, if ink lies beyond its disc: straight on, or else round a hook.
fn stride(shape: &Bitmap, from: Vertex, forward: Point, turns: &[(f64, f64)]) -> Option<Vertex> {
    let most = LONGEST_WEAR.at(from.radius);
    let ink_beyond_the_disc = |way: Point| {
        let reach = shape.reach(from.at, way, most);
        if reach < most { reach - from.radius } else { 0.0 }
    };
    let mut way = forward;
    let mut length = ink_beyond_the_disc(forward);
    let mut to_beat = length.max(0.0) + TURN_GAIN.radii * from.radius + TURN_GAIN.pixels;
    for (ahead, aside) in turns.iter().flat_map(|&(ahead, aside)| [(ahead, aside), (ahead, -aside)])
    {
        let turned = forward * ahead + forward.turned() * aside;
        let reach = ink_beyond_the_disc(turned);
        if reach > to_beat {
            way = turned;
            length = reach;
            to_beat = reach;
        }
    }
    (length > SHORTEST_STRIDE).then(|| Vertex::new(from.at + way * length, from.radius))
}

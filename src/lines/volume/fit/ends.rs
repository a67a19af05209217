//! Where free ends stop.

use super::heading::Heading;
use crate::geometry::Point3;
use crate::lines::shared::network::{Ball, Network, Tube};
use crate::lines::volume::{Probe, measure};

/// Tuned: an end moves on only if a ball of this share of its radius fits at its new place. With
/// less, ends run on into lumps and points. With more, the steps of thick slices hold them back.
const LEAST_CAP: f64 = 0.8;

/// Tuned, in radii: how far from a tube's axis its skeleton may stray at a cut. With less, the line
/// of a flat tube stays in the rim. With more, a tube that turns to run along the face is cut off.
const RIM: f64 = 1.5;

/// Calls `gain` with the heading of each free end, and continues the end by the length that it returns.
fn continue_ends(network: &mut Network, gain: impl Fn(Heading) -> Option<f64>) {
    for (tube, side) in network.free_ends() {
        let tube = &mut network.tubes[tube];
        let heading = heading_of_an_end(tube, side);
        if let Some(length) = gain(heading) {
            tube.lead_straight(side, 0, heading.ahead(length));
        }
    }
}

/// The direction is taken from behind the tip, since that strays on a rough surface.
fn heading_of_an_end(tube: &Tube, side: usize) -> Heading {
    Heading { ball: tube.end(side), way: -measure::direction_from(tube, side) }
}

/// Leads each tube that a face of the volume cuts straight on to that face. Its skeleton stops short
/// of the face, or turns aside into the sharp rim of the cut.
pub fn continue_to_the_edge(network: &mut Network, probe: Probe<'_>) {
    let is_whole = |ball: Ball| probe.distance_to_the_edge(ball.centre) > ball.radius + 1.0;
    for (tube, side) in network.free_ends() {
        let tube = &mut network.tubes[tube];
        let first_whole = tube.seen_from(side).position(is_whole);
        let way_out = |count: usize| Some((count, exit(tube, side, count, probe)?));
        if let Some((count, end)) = first_whole.and_then(way_out).or_else(|| way_out(0)) {
            tube.lead_straight(side, count, end);
        }
    }
}

/// Where a tube leaves the volume if it runs straight on, in place of its first `count` balls.
fn exit(tube: &Tube, side: usize, count: usize, probe: Probe<'_>) -> Option<Point3> {
    let heading = match count {
        0 => heading_of_an_end(tube, side),
        _ => Heading::of(tube.seen_from(side).skip(count))?,
    };
    let Ball { centre, radius } = heading.ball;
    let most = measure::reach_to_a_cut(probe, radius) + centre.distance(tube.end(side).centre);
    let ray = probe.ray(centre, heading.way, most);
    let widest = RIM * radius + probe.grid.longest_side();
    let is_beside_it = |ball: Ball| heading.offset_from(ball.centre).length() < widest;
    // The line stops at the centre of the last voxel, half a voxel before the face.
    let length = ray.length - probe.grid.half_a_voxel(heading.way);
    let is_cut = ray.leaves && tube.seen_from(side).take(count).all(is_beside_it);
    (is_cut && length > 0.1).then(|| heading.ahead(length))
}

/// Thinning stops up to a radius short of the centre of a tube's round cap. From there the cap is
/// too far away to pull the end, so the end is moved first.
pub fn continue_to_the_caps(network: &mut Network, probe: Probe<'_>) {
    continue_ends(network, |heading| {
        let Ball { centre, radius } = heading.ball;
        let most = measure::reach_to_a_cut(probe, radius);
        let ray = probe.ray(centre, heading.way, most);
        let gain = ray.length - radius;
        let has_room = || probe.clearance(heading.ahead(gain), radius) >= LEAST_CAP * radius;
        let is_a_cap = ray.length < most && !ray.leaves && has_room();
        (is_a_cap && gain > probe.grid.longest_side()).then_some(gain)
    });
}

/// Continues each free end straight on, to the surface.
pub fn continue_to_the_tips(network: &mut Network, probe: Probe<'_>) {
    continue_ends(network, |Heading { ball, way }| {
        let most = 2.0 * ball.radius + probe.grid.longest_side();
        Some(probe.ray(ball.centre, way, most).length).filter(|&length| length > 0.0)
    });
}

//! Where free ends stop.

use super::heading::Heading;
use crate::geometry::Point3;
use crate::lines::volume::grid::steps_to_neighbours;
use crate::lines::volume::network::{Network, Tube};
use crate::lines::volume::{Ball, Probe, measure};

/// Tuned: a line with two free ends is a dot if it is shorter than this many of its radii. A higher
/// value turns short rods into dots, and a lower one gives a ball a direction.
const SHORTEST_LINE: f64 = 0.5;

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

/// Makes a dot of each line that lies all within its own ball.
pub fn shrink_blobs(network: &mut Network) {
    let graph = network.graph();
    for tube in &mut network.tubes {
        let is_alone = tube.nodes.iter().all(|&node| graph.degree(node) == 1);
        if is_alone && tube.length() < SHORTEST_LINE * tube.mean_radius() {
            let count = tube.balls.len();
            let middle = tube.balls[(count - 1) / 2].towards(tube.balls[count / 2], 0.5);
            *tube = Tube { nodes: [tube.nodes[0]; 2], balls: vec![middle] };
        }
    }
}

/// Thinning can leave only a dot of an oblong blob. This makes it a line along the longest chord.
pub fn stretch_dots(network: &mut Network, probe: Probe<'_>) {
    // These lead to half of a voxel's 26 neighbours, and so give each of their lines once.
    let steps = steps_to_neighbours().skip(13);
    let ways = Vec::from_iter(steps.map(|step| Point3(step.map(|at| at as f64)).unit()));
    for tube in network.tubes.iter_mut().filter(|tube| tube.is_dot()) {
        let dot = tube.end(0);
        let to_the_surface = |way: Point3| probe.ray(dot.centre, way, f64::INFINITY).length;
        let chords = ways.iter().map(|&way| (to_the_surface(way), to_the_surface(-way), way));
        let Some((ahead, behind, way)) = chords.max_by_key(|(a, b, _)| (a + b).to_bits()) else {
            continue;
        };
        let radius = probe.width(dot.centre, way) / 2.0;
        // The grid alone can lengthen a chord by a voxel at each end.
        let length = ahead + behind - 2.0 * radius;
        if length > SHORTEST_LINE * radius + probe.grid.longest_side() + 1.0 {
            let ball = |along: f64| Ball { centre: dot.centre + way * along, radius };
            tube.balls = vec![ball(radius - behind), ball(ahead - radius)];
            tube.nodes[1] = network.nodes;
            network.nodes += 1;
        }
    }
}

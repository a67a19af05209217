//! Where free ends stop.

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

/// Calls `new_end` with each free end and the direction in which it points, and adds the ball that
/// it returns.
fn continue_ends(network: &mut Network, new_end: impl Fn(Ball, Point3) -> Option<Point3>) {
    let graph = network.graph();
    for tube in &mut network.tubes {
        for side in (0..2).filter(|&side| graph.degree(tube.nodes[side]) == 1).collect::<Vec<_>>() {
            let end = tube.end(side);
            if let Some(centre) = new_end(end, heading(tube, side)) {
                tube.extend(side, Ball { centre, ..end });
            }
        }
    }
}

/// The direction in which a free end points.
fn heading(tube: &Tube, side: usize) -> Point3 {
    -measure::direction_from(tube, side)
}

/// A skeleton stops short of a face of the volume that cuts its tube, but the tube does not.
pub fn continue_to_the_edge(network: &mut Network, probe: Probe<'_>) {
    continue_ends(network, |end, heading| {
        let ray = probe.ray(end.centre, heading, measure::reach_to_a_cut(probe, end.radius));
        // The line stops at the centre of the last voxel, half a voxel before the face.
        let half_a_voxel = 0.5
            / probe
                .grid
                .place_of(heading)
                .into_iter()
                .fold(0.0, |most: f64, part| most.max(part.abs()));
        (ray.leaves && ray.length > half_a_voxel + 0.1)
            .then(|| end.centre + heading * (ray.length - half_a_voxel))
    });
}

/// Thinning stops up to a radius short of the centre of a tube's round cap. From there the cap is
/// too far away to pull the end, so the end is moved first.
pub fn continue_to_the_caps(network: &mut Network, probe: Probe<'_>) {
    continue_ends(network, |end, heading| {
        let most = measure::reach_to_a_cut(probe, end.radius);
        let ray = probe.ray(end.centre, heading, most);
        let gain = ray.length - end.radius;
        let centre = end.centre + heading * gain;
        let least = LEAST_CAP * end.radius;
        let is_a_cap =
            ray.length < most && !ray.leaves && probe.clearance(centre, end.radius) >= least;
        (is_a_cap && gain > probe.grid.longest_side()).then_some(centre)
    });
}

/// Continues each free end straight on, to the surface.
pub fn continue_to_the_tips(network: &mut Network, probe: Probe<'_>) {
    continue_ends(network, |end, heading| {
        let length =
            probe.ray(end.centre, heading, 2.0 * end.radius + probe.grid.longest_side()).length;
        (length > 0.0).then(|| end.centre + heading * length)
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

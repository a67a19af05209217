//! Restores the short end of a trunk beyond its last side branch.
//!
//! Thinning leaves no line there, or one that looks like a spur. The trunk's line would then turn
//! into the side branch.

use super::heading::Heading;
use crate::geometry::Point3;
use crate::lines::shared::adjacency::Adjacency;
use crate::lines::shared::network::{Ball, Network, Tube};
use crate::lines::volume::probe::Ray;
use crate::lines::volume::{Probe, measure};

/// Tuned: in a tube of less radius, the grid hides whether an end is round. With less, the bends of
/// fine tubes sprout arms. With more, small trunks lose their ends.
const LEAST_RADIUS: f64 = 3.0;

/// Tuned, in radii: a round tube's surface is off by no more than this and half a voxel. With more,
/// lumps and plates get arms. With less, rough trunks lose their ends.
const ROUNDNESS: f64 = 0.2;

/// Tuned, in radii: a trunk's end counts if it is this far from the other lines, with two voxels
/// more. With less, a skeleton that is off centre gets false arms. With more, short ends are lost.
const SHORTEST_END: f64 = 0.3;

/// Derived, in radii: an end lies within four of its trunk's line, so no further node leads to it.
const NEAR: f64 = 5.0;

pub fn shortest_end(radius: f64, probe: Probe<'_>) -> f64 {
    SHORTEST_END * radius + 1.0 + probe.grid.longest_side()
}

pub fn restore_ends(network: &mut Network, probe: Probe<'_>) {
    for side in 0..2 {
        let graph = network.graph();
        // For each tube, the end that it lacks, and the tubes near that.
        let mut missing: Vec<Option<(Ball, Vec<usize>)>> = vec![None; network.tubes.len()];
        for (index, tube) in network.tubes.iter().enumerate() {
            missing[index] = straight_ends(tube, side, probe).find_map(|end| {
                let near = tubes_near(end, index, network, &graph);
                let lines = near.iter().flat_map(|&tube| &network.tubes[tube].balls);
                let found = near.iter().filter_map(|&tube| Some(&missing[tube].as_ref()?.0));
                let least = shortest_end(end.radius, probe);
                let is_bare =
                    lines.chain(found).all(|ball| ball.centre.distance(end.centre) > least);
                is_bare.then_some((end, near))
            });
        }
        for (end, near) in missing.into_iter().flatten() {
            add_an_arm(network, &near, end);
        }
    }
    network.join_chains();
}

/// The places where a round tube would end, if it ran straight on from one of its balls.
fn straight_ends(tube: &Tube, side: usize, probe: Probe<'_>) -> impl Iterator<Item = Ball> {
    // One look for each half radius is enough.
    let mut last: Option<Point3> = None;
    let is_next = move |(_, ball): &(usize, Ball)| {
        let is_next = last.is_none_or(|last| last.distance(ball.centre) >= ball.radius / 2.0);
        if is_next {
            last = Some(ball.centre);
        }
        is_next && ball.radius >= LEAST_RADIUS
    };
    let looks = tube.seen_from(side).enumerate().filter(is_next);
    let headings =
        looks.filter_map(move |(number, _)| Heading::of(tube.seen_from(side).skip(number)));
    headings.filter_map(move |heading| straight_end(heading, probe))
}

fn straight_end(heading: Heading, probe: Probe<'_>) -> Option<Ball> {
    let Ball { centre, radius } = heading.ball;
    let most = measure::reach_to_a_cut(probe, radius);
    let ray = probe.ray(centre, heading.way, most);
    let cap = if ray.leaves { probe.grid.half_a_voxel(heading.way) } else { radius };
    let gain = ray.length - cap;
    let slack = ROUNDNESS * radius + probe.grid.longest_side() / 2.0;
    let fits =
        |ray: &Ray| (ray.length - radius).abs() < slack || (ray.leaves && ray.length < radius);
    let is_round = |along: f64| {
        probe.rays_across(heading.ahead(along), heading.way, 2.0 * radius).iter().all(fits)
    };
    let is_an_end =
        ray.length < most && gain > 0.0 && [gain, 0.0, -radius].into_iter().all(is_round);
    is_an_end.then(|| Ball { centre: heading.ahead(gain), radius })
}

/// One tube, and those that are linked to it by nodes near a ball.
fn tubes_near(ball: Ball, first: usize, network: &Network, graph: &Adjacency) -> Vec<usize> {
    let is_near = |end: Ball| end.centre.distance(ball.centre) < NEAR * ball.radius;
    let mut near = vec![first];
    let mut next = 0;
    while let Some(tube) = near.get(next).map(|&index| &network.tubes[index]) {
        let sides = (0..2).filter(|&side| is_near(tube.end(side)));
        for arm in sides.flat_map(|side| graph.at(tube.nodes[side])) {
            if !near.contains(&arm.edge()) {
                near.push(arm.edge());
            }
        }
        next += 1;
    }
    near
}

/// Links a new end to the nearest ball of some tubes.
fn add_an_arm(network: &mut Network, tubes: &[usize], end: Ball) {
    let balls_of = |&tube: &usize| {
        let balls = network.tubes[tube].balls.iter().enumerate();
        balls.map(move |(number, ball)| (tube, number, ball.centre))
    };
    let distance = |&(.., centre): &(usize, usize, Point3)| centre.distance(end.centre).to_bits();
    let Some((tube, number, centre)) = tubes.iter().flat_map(balls_of).min_by_key(distance) else {
        return;
    };
    let junction = network.node_at(tube, number);
    let mut arm = Tube { nodes: [junction, network.nodes], balls: vec![end] };
    arm.lead_straight(0, 0, centre);
    network.tubes.push(arm);
    network.nodes += 1;
}

//! Leads a fitted line through the object's own voxels.

use std::collections::{HashMap, VecDeque};
use std::iter::successors;

use super::safeguard::nearest_within;
use crate::lines::volume::grid::steps_to_neighbours;
use crate::lines::volume::{Ball, Probe, Tube};

type Voxel = [usize; 3];

/// Tuned: the search for a way round background gives up after this many voxels. With fewer, a line
/// that cuts across a crack has a gap. More cost time where a ball has strayed to another object.
const MOST_VOXELS: usize = 20_000;

/// Adds and moves balls, so that each lies in a voxel of the object that touches the one before.
pub fn lead(tube: &mut Tube, probe: Probe<'_>) {
    let inside = |ball: Ball| Ball { centre: nearest_within(ball.centre, probe), ..ball };
    let mut balls = vec![inside(tube.end(0))];
    let mut wanted = tube.balls.windows(2).flat_map(|pair| pair[0].steps_to(pair[1])).peekable();
    while let Some(next) = wanted.next().map(inside) {
        let last = balls[balls.len() - 1];
        let [from, to] = [last, next].map(|ball| probe.grid.voxel_at(ball.centre));
        let between = voxels_between(from, to, probe);
        let is_needless = between.is_none() || next.centre == last.centre;
        // The last ball is the tube's node, and must stay.
        if is_needless && wanted.peek().is_some() {
            continue;
        }
        let ball_in = |voxel: Voxel| Ball { centre: probe.grid.centre_of(voxel), ..next };
        balls.extend(between.into_iter().flatten().map(ball_in));
        balls.push(next);
    }
    tube.balls = balls;
}

/// The fewest voxels of the object that link two others, by a breadth-first search.
fn voxels_between(from: Voxel, to: Voxel, probe: Probe<'_>) -> Option<Vec<Voxel>> {
    let touches_the_start = |voxel: Voxel| (0..3).all(|axis| voxel[axis].abs_diff(from[axis]) <= 1);
    if touches_the_start(to) {
        return Some(Vec::new());
    }
    // The search runs backwards, so each voxel knows the next one on the way.
    let mut next_of = HashMap::from([(to, to)]);
    let mut queue = VecDeque::from([to]);
    while let Some(voxel) = queue.pop_front().filter(|_| next_of.len() < MOST_VOXELS) {
        if touches_the_start(voxel) {
            let way = successors(Some(voxel), |voxel| next_of.get(voxel).copied());
            return Some(way.take_while(|&voxel| voxel != to).collect());
        }
        for step in steps_to_neighbours() {
            let near = [0, 1, 2].map(|axis| voxel[axis].wrapping_add_signed(step[axis]));
            if probe.shape.get(near) && !next_of.contains_key(&near) {
                next_of.insert(near, voxel);
                queue.push_back(near);
            }
        }
    }
    None
}

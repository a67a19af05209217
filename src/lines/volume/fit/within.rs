//! Leads a fitted line through the object's own voxels.

use std::collections::{HashMap, VecDeque};
use std::iter::successors;

use super::safeguard::nearest_within;
use crate::lines::shared::network::{Ball, Tube};
use crate::lines::volume::Probe;
use crate::lines::volume::grid::{moved, steps_to_neighbours, touch};

type Voxel = [usize; 3];

/// Tuned: the search for a way round background gives up after this many voxels. With fewer, a line
/// that cuts across a crack has a gap. More cost time where a ball has strayed to another object.
const MOST_VOXELS: usize = 20_000;

/// Tuned: a line is pulled taut for this many balls after a detour. With fewer, it has hooks. With
/// more, it loses points that the fit placed well.
const TAUT_BALLS: usize = 3;

/// Adds and moves balls, so that each lies in a voxel of the object that touches the one before.
pub fn lead(tube: &mut Tube, probe: Probe<'_>) {
    let inside = |ball: Ball| Ball { centre: nearest_within(ball.centre, probe), ..ball };
    let mut balls = vec![inside(tube.end(0))];
    let voxel_of = |ball: Ball| probe.grid.voxel_at(ball.centre);
    // Pulled taut, a tiny loop would shrink to a point.
    let is_a_loop = touch(voxel_of(tube.end(0)), voxel_of(tube.end(1)));
    let mut to_tauten: usize = 0;
    let mut wanted = tube.balls.windows(2).flat_map(|pair| pair[0].steps_to(pair[1])).peekable();
    while let Some(next) = wanted.next().map(inside) {
        let last = balls[balls.len() - 1];
        let between = voxels_between(voxel_of(last), voxel_of(next), probe);
        let is_needless = between.is_none() || next.centre == last.centre;
        // The last ball is the tube's node, and must stay.
        if is_needless && wanted.peek().is_some() {
            continue;
        }
        let ball_in = |voxel: Voxel| Ball { centre: probe.grid.centre_of(voxel), ..next };
        let detour = Vec::from_iter(between.into_iter().flatten().map(ball_in));
        // A detour can start and end by going back, so the line is pulled taut there.
        to_tauten = if detour.is_empty() { to_tauten.saturating_sub(1) } else { TAUT_BALLS };
        for ball in detour.into_iter().chain([next]) {
            while let [.., before, _] = balls[..]
                && to_tauten > 0
                && !is_a_loop
                && touch(voxel_of(before), voxel_of(ball))
            {
                balls.pop();
            }
            balls.push(ball);
        }
    }
    tube.balls = balls;
}

/// The fewest voxels of the object that link two others, by a breadth-first search.
fn voxels_between(from: Voxel, to: Voxel, probe: Probe<'_>) -> Option<Vec<Voxel>> {
    if touch(from, to) {
        return Some(Vec::new());
    }
    // The search runs backwards, so each voxel knows the next one on the way.
    let mut next_of = HashMap::from([(to, to)]);
    let mut queue = VecDeque::from([to]);
    while let Some(voxel) = queue.pop_front().filter(|_| next_of.len() < MOST_VOXELS) {
        if touch(from, voxel) {
            let way = successors(Some(voxel), |voxel| next_of.get(voxel).copied());
            return Some(way.take_while(|&voxel| voxel != to).collect());
        }
        for near in steps_to_neighbours().map(|step| moved(voxel, step, 1)) {
            if probe.shape.get(near) && !next_of.contains_key(&near) {
                next_of.insert(near, voxel);
                queue.push_back(near);
            }
        }
    }
    None
}

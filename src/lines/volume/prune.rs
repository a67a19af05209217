//! Takes branches off the skeleton of a volume.

use super::{Grid, Probe, measure, trace};
use crate::geometry::Point3;
use crate::lines::shared::network::{Network, Tube};
use crate::lines::shared::spurs::{BranchLengths, cut_spurs};
use crate::raster::window::cube::Cube;
use crate::{Algorithm, Error, Options, Volume};

/// Tuned: how far a bump may stand out from the largest ball at its junction, in radii of that
/// ball. A higher value removes short limbs, and a lower one leaves spurs.
const TALLEST_BUMP: f64 = 0.9;

/// Tuned: a bump may stand out by this much more, and by a voxel in its direction, since the grid
/// alone makes a surface rough. With less, spurs stay on thin tubes. With more, their limbs go.
const GRID_ROUGHNESS: f64 = 1.0;

/// Tells which branches from a free end to a junction are spurs.
#[derive(Clone, Copy)]
pub enum Limit<'a> {
    Length(f64),
    /// A multiple of the shape's width at the junction.
    Widths(f64, Probe<'a>),
    /// A spur stands only for a bump on the surface.
    Bumps(Probe<'a>),
}

/// Removes spurs until none is left. The skeleton must have no removable voxel.
pub fn prune(
    skeleton: &mut Volume,
    grid: Grid,
    limit: Limit<'_>,
    options: &Options,
) -> Result<(), Error> {
    loop {
        let network = trace(skeleton, grid, &options.cancel)?;
        let is_spur = match limit {
            Limit::Length(length) => short_spurs(&network, |_| length),
            Limit::Widths(widths, probe) => short_spurs(&network, |junction| {
                widths * (2.0 * probe.clearance(junction, f64::INFINITY) - 1.0)
            }),
            Limit::Bumps(probe) => bumps(&network, probe),
        };
        if !erase(skeleton, &network, &is_spur, grid) {
            return Ok(());
        }
        // The foot of a spur is left as a corner in the line.
        Algorithm::default_for_volumes().thin_volume(skeleton, grid.sides, options)?;
    }
}

/// For each tube, whether it is a spur that hardly stands out from the ball at its junction.
fn bumps(network: &Network, probe: Probe<'_>) -> Vec<bool> {
    let graph = network.graph();
    let is_bump = |tube: &Tube| {
        let degrees = tube.nodes.map(|node| graph.degree(node));
        let base = match degrees {
            [1, (3..)] => 1,
            [(3..), 1] => 0,
            _ => return false,
        };
        let junction = tube.end(base).centre;
        let radius = probe.clearance(junction, f64::INFINITY);
        let coarseness = probe.grid.side_along(tube.end(1 - base).centre - junction);
        let reach = (1.0 + TALLEST_BUMP) * radius + GRID_ROUGHNESS + coarseness;
        tube.seen_from(1 - base).all(|ball| {
            let room = reach - ball.centre.distance(junction);
            room > 0.0 && probe.clearance(ball.centre, room + 1.0) < room
        })
    };
    network.tubes.iter().map(is_bump).collect()
}

struct Lengths<'a, L> {
    network: &'a Network,
    /// The limit at each node that is asked for.
    limit_at: L,
}

impl<L: FnMut(usize) -> f64> BranchLengths for Lengths<'_, L> {
    fn limit_at(&mut self, node: usize) -> f64 {
        (self.limit_at)(node)
    }

    fn length(&mut self, branch: usize) -> f64 {
        measure::length_of(&measure::smoothed(&self.network.tubes[branch]))
    }

    fn chord(&self, branch: usize) -> f64 {
        let tube = &self.network.tubes[branch];
        tube.end(0).centre.distance(tube.end(1).centre)
    }
}

/// For each tube, whether it is a spur that is shorter than the limit at its junction, or lies
/// beyond the foot of one.
fn short_spurs(network: &Network, limit_at: impl Fn(Point3) -> f64) -> Vec<bool> {
    let graph = network.graph();
    let limit_at = |node: usize| limit_at(network.ball_at(graph.at(node)[0]).centre);
    let mut degrees = Vec::from_iter((0..network.nodes).map(|node| graph.degree(node)));
    let branches = network.tubes.iter().map(|tube| tube.nodes);
    let cuts = cut_spurs(&mut Lengths { network, limit_at }, branches, &mut degrees);
    let mut is_spur = vec![false; network.tubes.len()];
    for cut in cuts {
        let mut beyond = vec![(cut.branch, network.tubes[cut.branch].nodes[1 - cut.side])];
        while let Some((tube, far_node)) = beyond.pop() {
            if !std::mem::replace(&mut is_spur[tube], true) {
                beyond.extend(graph.at(far_node).iter().map(|&end| (end.edge(), graph.far(end))));
            }
        }
    }
    is_spur
}

/// Erases the spurs from their tips inwards, and returns whether any voxel went. A voxel that would
/// take a component, a tunnel or a cavity with it stays.
fn erase(skeleton: &mut Volume, network: &Network, is_spur: &[bool], grid: Grid) -> bool {
    let graph = network.graph();
    let mut degrees = Vec::from_iter((0..network.nodes).map(|node| graph.degree(node)));
    let mut is_left = is_spur.to_vec();
    let mut tips = Vec::from_iter((0..network.nodes).filter(|&node| degrees[node] == 1));
    let mut altered = false;
    while let Some(tip) = tips.pop() {
        let Some(&end) = graph.at(tip).iter().find(|end| is_left[end.edge()]) else { continue };
        is_left[end.edge()] = false;
        let tube = &network.tubes[end.edge()];
        for ball in tube.seen_from(end.side()).take(tube.balls.len() - 1) {
            let voxel = grid.voxel_at(ball.centre);
            if cube_round(skeleton, voxel).simple() {
                skeleton.set(voxel, false);
                altered = true;
            }
        }
        degrees[graph.far(end)] -= 1;
        if degrees[graph.far(end)] == 1 {
            tips.push(graph.far(end));
        }
    }
    altered
}

fn cube_round(volume: &Volume, [x, y, z]: [usize; 3]) -> Cube<bool> {
    let near = |at: usize| [at.wrapping_sub(1), at, at + 1];
    Cube(near(z).map(|z| near(y).map(|y| near(x).map(|x| volume.get([x, y, z])))))
}

//! Turns the voxels of a skeleton into tubes.

use super::Grid;
use super::links::Links;
use crate::lines::shared::network::{Ball, Network, Tube};
use crate::support::memory;
use crate::{Cancel, Error, Volume};

/// Measured: the memory for the tubes, and to prune them or to sort them and find their radii.
const BYTES_FOR_A_LINK: usize = 72;
const BYTES_FOR_A_TUBE: usize = 480;

/// Each ball lies at the centre of a voxel, and has no radius yet. The skeleton must have no
/// removable voxel.
pub fn trace(skeleton: &Volume, grid: Grid, cancel: &Cancel) -> Result<Network, Error> {
    let links = Links::of(skeleton, cancel)?;
    cancel.check()?;
    let graph = &links.graph;
    let at_nodes = (0..graph.vertices())
        .filter(|&index| links.is_used[index])
        .map(|index| graph.degree(index));
    let ends: usize = at_nodes.filter(|&degree| degree != 2).map(|degree| degree.max(2)).sum();
    memory::ensure_room(graph.edges.len() * BYTES_FOR_A_LINK + ends / 2 * BYTES_FOR_A_TUBE, 1)?;
    let ball = |index: usize| Ball { centre: grid.centre_of(links.voxel(index)), radius: 0.0 };
    let mut numbers = vec![u32::MAX; graph.vertices()];
    let mut nodes = 0;
    let mut node_at = |index: usize| {
        if numbers[index] == u32::MAX {
            numbers[index] = nodes;
            nodes += 1;
        }
        numbers[index] as usize
    };
    let mut tubes = Vec::new();
    graph.for_each_chain(|chain| {
        let last = graph.far(chain[chain.len() - 1]);
        let voxels = chain.iter().map(|&end| graph.near(end)).chain([last]);
        tubes.push(Tube {
            nodes: [graph.near(chain[0]), last].map(&mut node_at),
            balls: voxels.map(ball).collect(),
        });
    });
    for dot in
        (0..graph.vertices()).filter(|&index| links.is_used[index] && graph.degree(index) == 0)
    {
        tubes.push(Tube { nodes: [node_at(dot); 2], balls: vec![ball(dot)] });
    }
    cancel.check()?;
    let mut network = Network { tubes, nodes: nodes as usize };
    network.merge_junctions(|tube| tube.balls.len() == 2);
    cancel.check()?;
    Ok(network)
}

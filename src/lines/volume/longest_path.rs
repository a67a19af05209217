//! Keeps only the shortest path between the two farthest places of each component. A ring with no
//! junction stays whole.

use super::Grid;
use super::links::Links;
use crate::geometry::Point3;
use crate::lines::shared::adjacency::Adjacency;
use crate::lines::shared::network::{self, Ball, Network, Tube};
use crate::lines::shared::paths::Search;
use crate::support::disjoint_sets::DisjointSets;
use crate::{Cancel, Error, Volume};

/// Measured: the memory for the graph of the balls, and for its paths.
const BYTES_FOR_A_BALL: usize = 200;

pub fn of_voxels(skeleton: &Volume, grid: Grid, cancel: &Cancel) -> Result<Volume, Error> {
    let links = Links::all(skeleton, cancel)?;
    let mut kept = Volume::new(skeleton.size())?;
    for path in paths(&links.graph, |index| grid.centre_of(links.voxel(index)), cancel)? {
        for index in path {
            kept.set(links.voxel(index), true);
        }
    }
    Ok(kept)
}

pub fn of_tubes(network: &Network, cancel: &Cancel) -> Result<Network, Error> {
    network::ensure_room(&network.tubes, 0, BYTES_FOR_A_BALL)?;
    let (balls, graph) = graph_of_balls(network);
    let mut kept = Network { tubes: Vec::new(), nodes: 0 };
    for path in paths(&graph, |index| balls[index].centre, cancel)? {
        let is_open = path.first() != path.last();
        let nodes = [kept.nodes, kept.nodes + usize::from(is_open)];
        kept.tubes
            .push(Tube { nodes, balls: path.into_iter().map(|index| balls[index]).collect() });
        kept.nodes = nodes[1] + 1;
    }
    Ok(kept)
}

/// Each ball is a vertex, and the balls at one node are one.
fn graph_of_balls(network: &Network) -> (Vec<Ball>, Adjacency) {
    let mut balls = Vec::new();
    let mut edges = Vec::new();
    let mut at_node = vec![None; network.nodes];
    for tube in &network.tubes {
        let last = tube.balls.len() - 1;
        let mut before = None;
        for (index, &ball) in tube.balls.iter().enumerate() {
            let mut add = || {
                balls.push(ball);
                balls.len() as u32 - 1
            };
            let vertex = match index {
                0 => *at_node[tube.nodes[0]].get_or_insert_with(add),
                _ if index == last => *at_node[tube.nodes[1]].get_or_insert_with(add),
                _ => add(),
            };
            edges.extend(before.replace(vertex).map(|before| [before, vertex]));
        }
    }
    let graph = Adjacency::new(edges, balls.len());
    (balls, graph)
}

/// The vertices along the path of each component. That of a ring ends with its first vertex.
fn paths(
    graph: &Adjacency,
    place: impl Fn(usize) -> Point3,
    cancel: &Cancel,
) -> Result<Vec<Vec<usize>>, Error> {
    let mut components = DisjointSets::new(graph.vertices());
    for &[a, b] in &graph.edges {
        components.join(a as usize, b as usize);
    }
    // A search from a ring may never reach its tail, so each starts at a free end if there is one.
    let mut starts = Vec::from_iter(0..graph.vertices());
    for end in (0..graph.vertices()).rev().filter(|&vertex| graph.degree(vertex) == 1) {
        starts[components.root(end)] = end;
    }
    let mut paths = Vec::new();
    let mut is_a_ring = vec![false; graph.vertices()];
    graph.for_each_chain(|chain| {
        let first = graph.near(chain[0]);
        if graph.degree(first) == 2 {
            is_a_ring[components.root(first)] = true;
            paths.push(chain.iter().map(|&end| graph.near(end)).chain([first]).collect());
        }
    });
    let place = &place;
    let steps = |from: u32| {
        let others = graph.at(from as usize).iter().map(|&end| graph.far(end));
        // A cancelled search finds no more steps, and so ends soon.
        let others = others.filter(|_| cancel.check().is_ok());
        others.map(move |to| (to as u32, place(to).distance(place(from as usize))))
    };
    let mut search = Search::new(graph.vertices());
    for root in (0..graph.vertices()).filter(|&vertex| components.root(vertex) == vertex) {
        if !is_a_ring[root] {
            let path = search.longest_path(starts[root] as u32, steps);
            paths.push(path.into_iter().map(|vertex| vertex as usize).collect());
        }
        cancel.check()?;
    }
    Ok(paths)
}

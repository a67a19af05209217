//! Keeps only the shortest path between the two farthest places of each component. A ring with no
//! junction stays whole.

use std::array::from_fn;

use super::Grid;
use super::links::Links;
use crate::lines::shared::adjacency::Adjacency;
use crate::lines::shared::network::{self, Ball, Network, Tube};
use crate::lines::shared::paths::Search;
use crate::support::disjoint_sets::DisjointSets;
use crate::{Cancel, Error, Volume};

/// Measured: the memory for the graph of the balls, and for its paths.
const BYTES_FOR_A_BALL: usize = 200;

/// The kinds of step from a voxel to its neighbour. Each has a bit for each axis that it moves along.
const KINDS_OF_STEP: usize = 8;

pub fn of_voxels(skeleton: &Volume, grid: Grid, cancel: &Cancel) -> Result<Volume, Error> {
    let Links { voxels, graph, .. } = Links::all(skeleton, cancel)?;
    let components = Components::of(&graph);
    // The search visits the voxels in no useful order, so each step is kept in one small number.
    let steps = graph.into_labels(|from, to| {
        let moves = |axis: usize| usize::from(voxels[from][axis] != voxels[to][axis]) << axis;
        (to * KINDS_OF_STEP + (0..3).map(moves).sum::<usize>()) as u32
    });
    let lengths: [f64; KINDS_OF_STEP] =
        from_fn(|kind| grid.centre_of(from_fn(|axis| kind >> axis & 1)).length());
    let steps_from = |from: usize| {
        let steps = steps.at(from).iter().map(|&step| step as usize);
        steps.map(|step| (step / KINDS_OF_STEP, lengths[step % KINDS_OF_STEP]))
    };
    let mut kept = Volume::new(skeleton.size())?;
    for index in
        components.paths(Search::by_layers(voxels.len()), steps_from, cancel)?.into_iter().flatten()
    {
        kept.set(voxels[index].map(|at| at as usize), true);
    }
    Ok(kept)
}

pub fn of_tubes(network: &Network, cancel: &Cancel) -> Result<Network, Error> {
    network::ensure_room(&network.tubes, 0, BYTES_FOR_A_BALL)?;
    let (balls, graph) = graph_of_balls(network);
    let mut kept = Network { tubes: Vec::new(), nodes: 0 };
    let steps_from = |from: usize| {
        let start = balls[from].centre;
        let others = graph.at(from).iter().map(|&end| graph.far(end));
        others.map(|to| (to, balls[to].centre)).map(move |(to, end)| (to, end.distance(start)))
    };
    for path in Components::of(&graph).paths(Search::new(balls.len()), steps_from, cancel)? {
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

/// The components of a graph.
struct Components {
    /// The vertices round each ring, which end with the first.
    rings: Vec<Vec<usize>>,
    /// Where the search starts in each other component.
    starts: Vec<usize>,
}

impl Components {
    fn of(graph: &Adjacency) -> Self {
        let vertices = graph.vertices();
        let mut sets = DisjointSets::new(vertices);
        for &[a, b] in &graph.edges {
            sets.join(a as usize, b as usize);
        }
        // A search from a ring may never reach its tail, so each starts at a free end if there is one.
        let mut starts = Vec::from_iter(0..vertices);
        for end in (0..vertices).rev().filter(|&vertex| graph.degree(vertex) == 1) {
            starts[sets.root(end)] = end;
        }
        let mut rings = Vec::new();
        let mut is_a_ring = vec![false; vertices];
        graph.for_each_chain(|chain| {
            let first = graph.near(chain[0]);
            if graph.degree(first) == 2 {
                is_a_ring[sets.root(first)] = true;
                rings.push(chain.iter().map(|&end| graph.near(end)).chain([first]).collect());
            }
        });
        let roots =
            (0..vertices).filter(|&vertex| sets.root(vertex) == vertex && !is_a_ring[vertex]);
        Self { rings, starts: roots.map(|root| starts[root]).collect() }
    }

    /// The vertices along the path of each component. `steps_from` gives a vertex's neighbours, each
    /// with its distance.
    fn paths<S: Iterator<Item = (usize, f64)>>(
        self,
        mut search: Search,
        steps_from: impl Fn(usize) -> S,
        cancel: &Cancel,
    ) -> Result<Vec<Vec<usize>>, Error> {
        let steps = |from: u32| {
            // A cancelled search finds no more steps, and so ends soon.
            let steps = steps_from(from as usize).filter(|_| cancel.check().is_ok());
            steps.map(|(to, length)| (to as u32, length))
        };
        let mut paths = self.rings;
        for start in self.starts {
            let path = search.longest_path(start as u32, steps);
            paths.push(path.into_iter().map(|vertex| vertex as usize).collect());
            cancel.check()?;
        }
        Ok(paths)
    }
}

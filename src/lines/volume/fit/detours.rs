//! Finds the shortest way round a tube.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::successors;

use crate::geometry::Point3;
use crate::lines::shared::adjacency::{Adjacency, EdgeEnd};
use crate::lines::shared::network::Tube;

/// An A* search, which is led by the straight distance to its goal.
pub struct Detours<'a> {
    graph: &'a Adjacency,
    lengths: Vec<f64>,
    places: Vec<Point3>,
    /// The tubes that no way may take.
    pub is_closed: Vec<bool>,
}

/// What one search has found so far. It is kept for the next, to save allocations.
#[derive(Default)]
pub struct Search {
    /// For each node, the length of the way to it, and the end at which that way enters its last tube.
    ways: Vec<(f64, Option<EdgeEnd>)>,
    reached: Vec<usize>,
    /// The nodes to go on from. The bits of a positive number sort as the number does.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<'a> Detours<'a> {
    const UNREACHED: (f64, Option<EdgeEnd>) = (f64::INFINITY, None);

    pub fn new(graph: &'a Adjacency, tubes: &[Tube]) -> Self {
        let mut places = vec![Point3::default(); graph.vertices()];
        for tube in tubes {
            for side in 0..2 {
                places[tube.nodes[side]] = tube.end(side).centre;
            }
        }
        Self {
            graph,
            lengths: tubes.iter().map(Tube::length).collect(),
            places,
            is_closed: vec![false; tubes.len()],
        }
    }

    /// The other way from a tube's start to its end, with its last tube first, if the two together
    /// are shorter than `longest`.
    pub fn round(&self, tube: usize, longest: f64, search: &mut Search) -> Option<Vec<EdgeEnd>> {
        let [start, goal] = self.graph.edges[tube].map(|node| node as usize);
        if self.graph.degree(goal) == 1 || self.lengths[tube] >= longest {
            return None;
        }
        let Search { ways, reached, queue } = search;
        ways.resize(self.graph.vertices(), Self::UNREACHED);
        for node in reached.drain(..) {
            ways[node] = Self::UNREACHED;
        }
        ways[start] = (self.lengths[tube], None);
        reached.push(start);
        queue.clear();
        queue.push(Reverse((0, start)));
        while let Some(Reverse((_, node))) = queue.pop() {
            if node == goal {
                let before = |&end: &EdgeEnd| ways[self.graph.near(end)].1;
                return Some(successors(ways[goal].1, before).collect());
            }
            for &end in self.graph.at(node) {
                let length = ways[node].0 + self.lengths[end.edge()];
                let next = self.graph.far(end);
                if end.edge() == tube || self.is_closed[end.edge()] || length >= ways[next].0 {
                    continue;
                }
                let least_in_all = length + self.places[next].distance(self.places[goal]);
                if least_in_all < longest {
                    ways[next] = (length, Some(end));
                    reached.push(next);
                    queue.push(Reverse((least_in_all.to_bits(), next)));
                }
            }
        }
        None
    }
}

//! Finds the shortest way round a tube.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::network::adjacency::{Adjacency, EdgeEnd};

/// A search by Dijkstra's algorithm.
pub struct Detours<'a> {
    graph: &'a Adjacency,
    lengths: Vec<f64>,
    /// The tubes that no way may take.
    pub is_closed: Vec<bool>,
    /// For each node, the length of the way to it, and the end at which that way enters its last tube.
    ways: Vec<(f64, Option<EdgeEnd>)>,
    reached: Vec<usize>,
}

impl<'a> Detours<'a> {
    const UNREACHED: (f64, Option<EdgeEnd>) = (f64::INFINITY, None);

    pub fn new(graph: &'a Adjacency, lengths: Vec<f64>) -> Self {
        let is_closed = vec![false; lengths.len()];
        Self {
            graph,
            lengths,
            is_closed,
            ways: vec![Self::UNREACHED; graph.vertices()],
            reached: Vec::new(),
        }
    }

    /// The other way from a tube's start to its end, with its last tube first, if the two together
    /// are shorter than `longest`.
    pub fn round(&mut self, tube: usize, longest: f64) -> Option<Vec<EdgeEnd>> {
        let [start, goal] = self.graph.edges[tube].map(|node| node as usize);
        for node in self.reached.drain(..) {
            self.ways[node] = Self::UNREACHED;
        }
        self.ways[start] = (self.lengths[tube], None);
        self.reached.push(start);
        // The bits of a positive number sort as the number does.
        let mut queue = BinaryHeap::from([Reverse((self.lengths[tube].to_bits(), start))]);
        while let Some(Reverse((bits, node))) =
            queue.pop().filter(|Reverse((bits, _))| f64::from_bits(*bits) < longest)
        {
            if node == goal {
                return Some(
                    std::iter::successors(self.ways[goal].1, |&end| {
                        self.ways[self.graph.near(end)].1
                    })
                    .collect(),
                );
            }
            for &end in self
                .graph
                .at(node)
                .iter()
                .filter(|end| end.edge() != tube && !self.is_closed[end.edge()])
            {
                let length = f64::from_bits(bits) + self.lengths[end.edge()];
                let next = self.graph.far(end);
                if length < self.ways[next].0 {
                    self.ways[next] = (length, Some(end));
                    self.reached.push(next);
                    queue.push(Reverse((length.to_bits(), next)));
                }
            }
        }
        None
    }
}

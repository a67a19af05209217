//! Opens the loops of a network, and walks the tree that is left.

use std::cmp::Reverse;

use super::component::thousandths;
use super::sizes::Size;
use crate::lines::shared::adjacency::{Adjacency, EdgeEnd};
use crate::lines::shared::network::Network;
use crate::support::disjoint_sets::DisjointSets;

/// The narrowest tube of each loop, with the widest of those first. Of two that are equally narrow,
/// it takes the later. This is Kruskal's algorithm.
pub fn loop_closers(network: &Network, width_of: impl Fn(usize) -> f64) -> Vec<usize> {
    let lines = (0..network.tubes.len()).filter(|&tube| !network.tubes[tube].is_dot());
    let mut widest_first = Vec::from_iter(lines);
    // The bits of a positive number sort as the number does.
    widest_first.sort_by_cached_key(|&tube| Reverse(width_of(tube).to_bits()));
    let mut joined = DisjointSets::new(network.nodes);
    widest_first.retain(|&tube| {
        let [from, to] = network.tubes[tube].nodes;
        let closes_a_loop = joined.root(from) == joined.root(to);
        joined.join(from, to);
        closes_a_loop
    });
    widest_first
}

/// The end by which each edge of a tree is entered from its root. An edge comes after its parent.
/// Edges that are marked in `is_walked` are left out, and the others are marked.
pub fn outwards(graph: &Adjacency, root: usize, is_walked: &mut [bool]) -> Vec<EdgeEnd> {
    let mut entries = Vec::new();
    let mut waiting = vec![root];
    while let Some(node) = waiting.pop() {
        for &end in graph.at(node) {
            if !std::mem::replace(&mut is_walked[end.edge()], true) {
                entries.push(end);
                waiting.push(graph.far(end));
            }
        }
    }
    entries
}

/// One component as a tree, with the tubes that close its loops.
pub struct Opened {
    /// The end of each tube that is nearer to the root. Those of the tree come first, each after its
    /// parent.
    pub entries: Vec<EdgeEnd>,
    in_the_tree: usize,
}

impl Opened {
    pub fn new(
        network: &Network,
        root: usize,
        sizes: &[Size],
        width_of: impl Fn(usize) -> f64,
    ) -> Self {
        let graph = network.graph();
        let closers = loop_closers(network, width_of);
        let mut is_walked = vec![false; network.tubes.len()];
        for &closer in &closers {
            is_walked[closer] = true;
        }
        let mut entries = outwards(&graph, root, &mut is_walked);
        let in_the_tree = entries.len();
        let mut distances = vec![0.0; network.nodes];
        for &entry in &entries {
            distances[graph.far(entry)] = distances[graph.near(entry)] + sizes[entry.edge()].length;
        }
        let rank = |&end: &EdgeEnd| {
            (thousandths(distances[graph.near(end)]), network.ball_at(end).centre.reading_order())
        };
        for closer in closers {
            entries.extend(EdgeEnd::both_of(closer).into_iter().min_by_key(rank));
        }
        Self { entries, in_the_tree }
    }

    pub fn tree(&self) -> &[EdgeEnd] {
        &self.entries[..self.in_the_tree]
    }

    pub fn closers(&self) -> &[EdgeEnd] {
        &self.entries[self.in_the_tree..]
    }
}

//! The main path of a tree, which at each fork takes the child that leads to the most area or volume.

use std::cmp::Reverse;

use super::component::thousandths;
use super::onward;
use super::sizes::Size;
use super::walk::Opened;
use crate::lines::shared::adjacency::{Adjacency, EdgeEnd};
use crate::lines::shared::network::Network;
use crate::lines::shared::paths::shortest_route;

/// The end by which the path enters each of its tubes, from the root on.
pub fn find(network: &Network, root: usize, sizes: &[Size]) -> Vec<EdgeEnd> {
    let graph = network.graph();
    if network.tubes.len() == 1 {
        return vec![graph.at(root)[0]];
    }
    let opened = Opened::new(network, root, sizes, |tube| sizes[tube].neck());
    if opened.tree().is_empty() {
        // A loop is no way onward, unless the component has nothing else.
        let largest = |end: &EdgeEnd| Reverse(thousandths(sizes[end.edge()].bulk));
        return Vec::from_iter(opened.closers().iter().copied().min_by_key(largest));
    }
    let own_bulks = onward::bulks(network, &graph, &opened, sizes);
    let sum = |a: Option<f64>, b: Option<f64>| a.into_iter().chain(b).reduce(|a, b| a + b);
    // For each node, the bulk of all that hangs from it, and the child that leads to the most.
    let mut beyond = vec![None; network.nodes];
    let mut heirs = vec![None; network.nodes];
    for (index, (&entry, own)) in opened.entries.iter().zip(own_bulks).enumerate().rev() {
        let from = graph.near(entry);
        let mut bulk = own;
        if index < opened.tree().len() {
            bulk = sum(own, beyond[graph.far(entry)]);
            let end = network.tubes[entry.edge()].end(1 - entry.side()).centre;
            let rank = bulk.map(|bulk| (thousandths(bulk), Reverse(end.reading_order()), index));
            heirs[from] = heirs[from].max(rank);
        }
        beyond[from] = sum(beyond[from], bulk);
    }
    let heir_of = |node: usize| heirs[node].map(|(.., index)| opened.entries[index]);
    let path =
        Vec::from_iter(std::iter::successors(heir_of(root), |&entry| heir_of(graph.far(entry))));
    match path.last() {
        Some(&last) if !opened.closers().is_empty() => route(&graph, root, graph.far(last), sizes),
        _ => path,
    }
}

/// The route between two nodes that a fluid would prefer. It takes the wider arm of a loop, but it
/// makes no long detour round a short neck.
pub fn route(graph: &Adjacency, from: usize, to: usize, sizes: &[Size]) -> Vec<EdgeEnd> {
    shortest_route(from, to, graph, |tube| sizes[tube].resistance)
}

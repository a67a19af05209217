//! The main path of a tree, which at each fork takes the child that leads to the most area or volume.

use std::cmp::Reverse;

use super::component::thousandths;
use super::sizes::Size;
use super::walk;
use crate::lines::shared::adjacency::{Adjacency, EdgeEnd};
use crate::lines::shared::network::Network;
use crate::lines::shared::paths::{distances_from, shortest_route};

/// The end by which the path enters each of its tubes, from the root on.
pub fn find(network: &Network, root: usize, sizes: &[Size]) -> Vec<EdgeEnd> {
    let graph = network.graph();
    let closers = walk::loop_closers(network, |tube| sizes[tube].neck());
    let tree = walk::without(&closers, &graph, root);
    if tree.is_empty() {
        // A loop is no way onward, unless the component has nothing else.
        let loops = graph.at(root).iter().rev().copied();
        return Vec::from_iter(loops.max_by_key(|end| thousandths(sizes[end.edge()].bulk)));
    }
    let bulks = bulks_beyond(&graph, &tree, &closers, sizes);
    let mut path = Vec::new();
    let mut is_in_the_tree = vec![false; graph.edges.len() * 2];
    for entry in &tree {
        is_in_the_tree[2 * entry.edge() + entry.side()] = true;
    }
    let mut node = root;
    let rank = |entry: EdgeEnd| {
        let end = network.tubes[entry.edge()].end(1 - entry.side()).centre;
        Some((thousandths(bulks[entry.edge()]?), Reverse(end.reading_order())))
    };
    loop {
        let children =
            graph.at(node).iter().filter(|end| is_in_the_tree[2 * end.edge() + end.side()]);
        let ranked = children.filter_map(|&child| Some((rank(child)?, child)));
        let Some((_, heir)) = ranked.max_by_key(|&(rank, _)| rank) else { break };
        path.push(heir);
        node = graph.far(heir);
    }
    if closers.is_empty() { path } else { route(&graph, root, node, sizes) }
}

/// The route between two nodes that a fluid would prefer. It takes the wider arm of a loop, but it
/// makes no long detour round a short neck.
pub fn route(graph: &Adjacency, from: usize, to: usize, sizes: &[Size]) -> Vec<EdgeEnd> {
    shortest_route(from, to, graph, |tube| sizes[tube].resistance)
}

/// For each tube of the tree, its bulk with that of all that hangs from it.
///
/// The arm of an opened loop can lead back towards the root, and a river's path must not turn up it.
/// So a tube counts only if it ends further from the root than any before it, by the shortest way.
/// One that leads to no such tube has no bulk.
fn bulks_beyond(
    graph: &Adjacency,
    tree: &[EdgeEnd],
    closers: &[usize],
    sizes: &[Size],
) -> Vec<Option<f64>> {
    let distances = distances_from(graph.near(tree[0]), graph, |tube| sizes[tube].length);
    let mut farthest_so_far = vec![0.0; graph.vertices()];
    for &entry in tree {
        let node = graph.far(entry);
        farthest_so_far[node] = distances[node].max(farthest_so_far[graph.near(entry)]);
    }
    let own_bulk = |tube: usize, from: usize, to: usize| {
        (distances[to] >= farthest_so_far[from]).then_some(sizes[tube].bulk)
    };
    let sum = |a: Option<f64>, b: Option<f64>| a.into_iter().chain(b).reduce(|a, b| a + b);
    let mut beyond_node = vec![None; graph.vertices()];
    for &closer in closers {
        let mut nodes = graph.edges[closer].map(|node| node as usize);
        nodes.sort_by(|&a, &b| distances[a].total_cmp(&distances[b]));
        let [from, to] = nodes;
        beyond_node[from] = sum(beyond_node[from], own_bulk(closer, from, to));
    }
    let mut bulks = vec![None; sizes.len()];
    for &entry in tree.iter().rev() {
        let (from, to) = (graph.near(entry), graph.far(entry));
        bulks[entry.edge()] = sum(own_bulk(entry.edge(), from, to), beyond_node[to]);
        beyond_node[from] = sum(beyond_node[from], bulks[entry.edge()]);
    }
    bulks
}

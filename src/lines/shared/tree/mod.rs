//! Turns lines into rooted trees, as SWC holds them.

use crate::lines::shared::network::{Ball, Network, Tube, TubeGraph};
use crate::support::disjoint_sets::DisjointSets;

/// A ball of a tree, with the index of its parent, which comes before it. A root has none.
pub struct TreePoint {
    pub ball: Ball,
    pub parent: Option<usize>,
}

/// Makes a tree of each component, rooted at its widest end. `tubes` stand for those of `lines`.
pub fn trees(lines: &TubeGraph, tubes: Vec<Tube>) -> Vec<TreePoint> {
    let network = opened(Network { tubes, nodes: lines.nodes.len() });
    let graph = network.graph();
    // The ends that opening a loop made are no roots. With no other end, the widest node is one.
    let mut roots = Vec::from_iter(0..lines.nodes.len());
    let rank = |node: usize| {
        (graph.degree(node) == 1, network.ball_at(graph.at(node)[0]).radius.to_bits())
    };
    roots.sort_by_key(|&node| (lines.nodes[node].component, std::cmp::Reverse(rank(node))));
    roots.dedup_by_key(|node| lines.nodes[*node].component);

    let mut points = Vec::new();
    let mut is_walked = vec![false; network.tubes.len()];
    for root in roots {
        let mut waiting = vec![(root, points.len())];
        points.push(TreePoint { ball: network.ball_at(graph.at(root)[0]), parent: None });
        while let Some((node, at_node)) = waiting.pop() {
            for &end in graph
                .at(node)
                .iter()
                .filter(|end| !std::mem::replace(&mut is_walked[end.edge()], true))
            {
                let mut parent = at_node;
                for ball in network.balls_from(end).skip(1) {
                    points.push(TreePoint { ball, parent: Some(parent) });
                    parent = points.len() - 1;
                }
                waiting.push((graph.far(end), parent));
            }
        }
    }
    points
}

/// Cuts each loop at its thinnest ball, which both sides keep, so that no length is lost.
fn opened(mut network: Network) -> Network {
    let thinnest = |tube: &Tube| {
        let inner = 1..(tube.balls.len() - 1).max(2);
        inner.min_by_key(|&index| tube.balls[index].radius.to_bits()).unwrap_or(1)
    };
    let mut widest_first =
        Vec::from_iter((0..network.tubes.len()).filter(|&index| !network.tubes[index].is_dot()));
    widest_first.sort_by_cached_key(|&index| {
        let tube = &network.tubes[index];
        std::cmp::Reverse(tube.balls[thinnest(tube)].radius.to_bits())
    });
    let mut joined = DisjointSets::new(network.nodes);
    for index in widest_first {
        let tube = &mut network.tubes[index];
        let [from, to] = tube.nodes;
        if joined.root(from) != joined.root(to) {
            joined.join(from, to);
            continue;
        }
        let cut = thinnest(tube);
        let rest = Tube { nodes: [network.nodes + 1, to], balls: tube.balls[cut..].to_vec() };
        tube.balls.truncate(cut + 1);
        tube.nodes[1] = network.nodes;
        network.nodes += 2;
        network.tubes.push(rest);
    }
    network
}

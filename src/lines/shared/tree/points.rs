//! Trees as lists of points that each have one parent, which is how SWC holds them.

use std::cmp::Reverse;

use super::{Forest, RootNode, walk};
use crate::lines::shared::network::{Ball, Network, Tube, TubeGraph};

/// A ball of a tree, with the index of its parent, which comes before it. A root has none.
pub struct TreePoint {
    pub ball: Ball,
    pub parent: Option<usize>,
    pub is_a_body: bool,
}

/// The points of each component. Lines that have no `forest` are rooted at their widest ends.
pub fn of(lines: TubeGraph, forest: Option<&Forest>) -> Vec<TreePoint> {
    let Some(forest) = forest else { return from_the_widest_ends(lines) };
    let mut network = Network { tubes: lines.tubes, nodes: lines.nodes.len() };
    for (tube, descent) in network.tubes.iter_mut().zip(&forest.descents) {
        if descent.closes_a_loop() {
            tube.nodes[1] = network.nodes;
            network.nodes += 1;
        }
    }
    points_of(&network, forest.roots.iter().copied())
}

fn from_the_widest_ends(lines: TubeGraph) -> Vec<TreePoint> {
    let TubeGraph { tubes, nodes } = lines;
    let network = opened(Network { tubes, nodes: nodes.len() });
    let graph = network.graph();
    // The ends that opening a loop made are no roots. With no other end, the widest node is one.
    let mut roots = Vec::from_iter(0..nodes.len());
    let rank = |node: usize| {
        (graph.degree(node) == 1, network.ball_at(graph.at(node)[0]).radius.to_bits())
    };
    roots.sort_by_key(|&node| (nodes[node].component, Reverse(rank(node))));
    roots.dedup_by_key(|node| nodes[*node].component);
    points_of(&network, roots.into_iter().map(|node| RootNode { node, body: None }))
}

/// Cuts each loop at its thinnest ball, which both sides keep, so that no length is lost.
fn opened(mut network: Network) -> Network {
    let thinnest = |tube: &Tube| {
        let inner = 1..(tube.balls.len() - 1).max(2);
        inner.min_by_key(|&index| tube.balls[index].radius.to_bits()).unwrap_or(1)
    };
    let least_radius = |index: usize| {
        let tube = &network.tubes[index];
        tube.balls[thinnest(tube)].radius
    };
    for index in walk::loop_closers(&network, least_radius) {
        let tube = &mut network.tubes[index];
        let cut = thinnest(tube);
        let nodes = [network.nodes + 1, tube.nodes[1]];
        let rest = Tube { nodes, balls: tube.balls[cut..].to_vec() };
        tube.balls.truncate(cut + 1);
        tube.nodes[1] = network.nodes;
        network.nodes += 2;
        network.tubes.push(rest);
    }
    network
}

/// The network must have no loop.
fn points_of(network: &Network, roots: impl Iterator<Item = RootNode>) -> Vec<TreePoint> {
    let graph = network.graph();
    let mut points = Vec::new();
    let mut point_at = vec![0; network.nodes];
    let mut is_walked = vec![false; network.tubes.len()];
    for RootNode { node: root, body } in roots {
        point_at[root] = points.len();
        let ball = body.unwrap_or(network.ball_at(graph.at(root)[0]));
        points.push(TreePoint { ball, parent: None, is_a_body: body.is_some() });
        for entry in walk::outwards(&graph, root, &mut is_walked) {
            let mut parent = point_at[graph.near(entry)];
            // Neuron tools measure a neurite from its own first point, and not from the soma.
            let shared_balls = usize::from(!points[parent].is_a_body);
            for ball in network.balls_from(entry).skip(shared_balls) {
                points.push(TreePoint { ball, parent: Some(parent), is_a_body: false });
                parent = points.len() - 1;
            }
            point_at[graph.far(entry)] = parent;
        }
    }
    points
}

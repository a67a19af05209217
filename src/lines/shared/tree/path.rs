//! Keeps only the line from a tree's root to one place in it.

use super::component::{Component, Space, continue_line, nearest};
use super::{PathEnd, main_path, sizes};
use crate::lines::shared::network::{Network, Tube};

/// Replaces a component with one branch, which starts at the node 0.
pub fn keep(component: &mut Component, root: usize, end: PathEnd, space: &impl Space) {
    let network = &mut component.network;
    let target = match end {
        PathEnd::Main => None,
        PathEnd::Near(place) => nearest(&network.tubes, space.locate(place)),
    };
    let target = target.map(|spot| network.node_at(spot.tube, spot.ball));
    let sizes = sizes::of_tubes(network, space);
    let graph = network.graph();
    let route = match target {
        Some(node) => main_path::route(&graph, root, node, &sizes),
        None => main_path::find(network, root, &sizes),
    };
    let first = route.first().unwrap_or(&graph.at(root)[0]);
    let mut balls = vec![network.ball_at(*first)];
    for &entry in &route {
        continue_line(&mut balls, network.balls_from(entry));
    }
    let is_open = balls[0].centre != balls[balls.len() - 1].centre;
    let end_node = usize::from(is_open);
    *network = Network { tubes: vec![Tube { nodes: [0, end_node], balls }], nodes: end_node + 1 };
    component.origins.truncate(1);
}

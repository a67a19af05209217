//! Makes one node of a body, from which all its branches start.

use super::bodies::Body;
use super::component::{Component, Space, Spot, continue_line};
use crate::lines::shared::adjacency::EdgeEnd;
use crate::lines::shared::network::{Ball, Network, Tube};

/// Returns the new node. The lines that only lie within the body are removed.
pub fn in_a_body(component: &mut Component, body: Body, space: &mut impl Space) -> usize {
    let root = make_a_node(component, body.spot);
    merge_inner_nodes(component, root, body, space);
    if space.is_fitted() {
        lead_to_the_centre(&mut component.network, root, body.ball);
    }
    root
}

/// A fitted line need not follow pixels, so within the body it can run straight to the centre.
fn lead_to_the_centre(network: &mut Network, root: usize, body: Ball) {
    for &arm in network.graph().at(root) {
        let is_inside = |ball: &Ball| ball.centre.distance(body.centre) < body.radius;
        let inside = network.balls_from(arm).take_while(is_inside).count();
        let tube = &mut network.tubes[arm.edge()];
        tube.lead_straight(arm.side(), inside.min(tube.balls.len() - 1), body.centre);
    }
}

fn merge_inner_nodes(component: &mut Component, root: usize, body: Body, space: &mut impl Space) {
    let Component { network, origins } = component;
    let graph = network.graph();
    let mut lies_within = |tube: &Tube| {
        tube.balls.iter().all(|&ball| {
            // A line may end on the last pixel of the body, which can lie just outside its ball.
            ball.centre.distance(body.ball.centre) <= body.ball.radius + 1.0
                || body.is_wide(ball, space.clearance(ball.centre))
        })
    };
    let mut is_merged = vec![false; network.nodes];
    let mut is_removed = vec![false; network.tubes.len()];
    is_merged[root] = true;
    let centre = network.ball_at(graph.at(root)[0]);
    // Each node within the body, and each arm that leaves one, comes with the line from the root.
    let mut inner = vec![(root, vec![centre])];
    let mut arms: Vec<(EdgeEnd, Vec<Ball>)> = Vec::new();
    while let Some((node, line)) = inner.pop() {
        for &end in graph.at(node) {
            let far = graph.far(end);
            if !is_merged[far] && lies_within(&network.tubes[end.edge()]) {
                is_merged[far] = true;
                is_removed[end.edge()] = true;
                let mut longer = line.clone();
                continue_line(&mut longer, network.balls_from(end));
                inner.push((far, longer));
            } else if node != root && !is_removed[end.edge()] {
                arms.push((end, line.clone()));
            }
        }
    }
    if is_removed.iter().all(|&is_removed| is_removed) {
        return;
    }
    for (end, line) in arms {
        start_at(&mut network.tubes[end.edge()], end.side(), root, line);
    }
    let mut is_kept = is_removed.iter().map(|is_removed| !is_removed);
    network.tubes.retain(|_| is_kept.next() == Some(true));
    let mut is_kept = is_removed.iter().map(|is_removed| !is_removed);
    origins.retain(|_| is_kept.next() == Some(true));
}

/// Cuts a branch in two at a ball. A ring with no junction has its one node moved there instead.
pub fn make_a_node(Component { network, origins }: &mut Component, spot: Spot) -> usize {
    if let [Tube { nodes: [from, to], balls }] = &mut network.tubes[..]
        && from == to
    {
        balls.pop();
        balls.rotate_left(spot.ball);
        balls.push(balls[0]);
        return *from;
    }
    let node = network.node_at(spot.tube, spot.ball);
    origins.resize(network.tubes.len(), origins[spot.tube]);
    node
}

/// Puts a line from the root before one end of a tube.
fn start_at(tube: &mut Tube, side: usize, root: usize, mut line: Vec<Ball>) {
    // The body's width is not the branch's.
    let Ball { radius, .. } = tube.end(side);
    for ball in &mut line {
        ball.radius = radius;
    }
    let last = line.pop();
    line.extend(last.filter(|last| last.centre != tube.end(side).centre));
    line.extend(tube.seen_from(side));
    if side == 1 {
        line.reverse();
    }
    tube.balls = line;
    tube.nodes[side] = root;
}

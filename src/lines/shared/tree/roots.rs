//! Chooses the root of one component.

use super::Root;
use super::bodies::{self, Body};
use super::component::{Component, Space, thousandths};
use super::{gather, sizes};
use crate::geometry::Point3;
use crate::lines::shared::adjacency::Adjacency;
use crate::lines::shared::network::{Ball, Network};

#[derive(Clone, Copy)]
pub struct RootNode {
    pub node: usize,
    /// The centre and the radius of the body at the root, if there is one.
    pub body: Option<Ball>,
}

/// Chooses the root. If it is a body, the component gets one node there.
pub fn choose(component: &mut Component, root: Root, space: &mut impl Space) -> RootNode {
    let network = &component.network;
    let bodies = bodies::find(network, space);
    let nodes = Nodes { network, graph: network.graph() };
    let body_at = |node: usize| {
        let holds = |body: &&Body| body.ball.centre.distance(nodes.place(node)) <= body.ball.radius;
        (node, bodies.iter().find(holds).copied())
    };
    let (node, body) = match root {
        Root::Widest => nodes.widest(bodies.first().copied(), space),
        Root::Near(place) => {
            let point = space.locate(place);
            let node = nodes.least(0..network.nodes, |node| nodes.place(node).distance(point));
            let distance = |body: &Body| thousandths(body.ball.centre.distance(point));
            let to_the_node = thousandths(nodes.place(node).distance(point));
            match bodies.iter().copied().min_by_key(distance) {
                Some(body) if distance(&body) <= to_the_node => (node, Some(body)),
                _ => body_at(node),
            }
        }
        Root::Left => body_at(nodes.first_along(Point3::along(0))),
        Root::Right => body_at(nodes.first_along(-Point3::along(0))),
        Root::Top => body_at(nodes.first_along(Point3::along(1))),
        Root::Bottom => body_at(nodes.first_along(-Point3::along(1))),
        Root::Front => body_at(nodes.first_along(Point3::along(2))),
        Root::Back => body_at(nodes.first_along(-Point3::along(2))),
    };
    let node = body.map_or(node, |body| gather::in_a_body(component, body, space));
    RootNode { node, body: body.map(|body| body.ball) }
}

struct Nodes<'a> {
    network: &'a Network,
    graph: Adjacency,
}

impl Nodes<'_> {
    fn place(&self, node: usize) -> Point3 {
        self.network.ball_at(self.graph.at(node)[0]).centre
    }

    /// The free ends, or all nodes if there is none.
    fn ends(&self) -> Vec<usize> {
        let all = 0..self.network.nodes;
        let ends = Vec::from_iter(all.clone().filter(|&node| self.graph.degree(node) == 1));
        if ends.is_empty() { all.collect() } else { ends }
    }

    /// The node with the least value. A tie goes by reading order.
    fn least(&self, nodes: impl IntoIterator<Item = usize>, value: impl Fn(usize) -> f64) -> usize {
        let rank = |&node: &usize| (thousandths(value(node)), self.place(node).reading_order());
        nodes.into_iter().min_by_key(rank).unwrap_or(0)
    }

    fn first_along(&self, axis: Point3) -> usize {
        self.least(self.ends(), |node| self.place(node).dot(axis))
    }

    /// The end of the widest end branch, and the body if that is wider still.
    fn widest(&self, body: Option<Body>, space: &impl Space) -> (usize, Option<Body>) {
        let sizes = sizes::of_tubes(self.network, space);
        let radius_at = |node: usize| {
            self.graph.at(node).iter().map(|arm| sizes[arm.edge()].mean_radius).fold(0.0, f64::max)
        };
        let ends = self.ends();
        // A bead on a twig must not take the root from the trunk.
        let is_wider_than_the_ends = |Body { ball, .. }: &Body| {
            let is_apart = |&&end: &&usize| {
                self.place(end).distance(ball.centre) > bodies::FARTHEST * ball.radius
            };
            ends.iter().filter(is_apart).all(|&end| radius_at(end) < ball.radius)
        };
        let body = body.filter(is_wider_than_the_ends);
        let node = match &self.network.tubes[..] {
            [line] if ends.len() == 2 => self.least(ends, |end| {
                let side = usize::from(line.nodes[1] == end);
                let half = line.balls.len() / 2;
                -line.seen_from(side).take(half).map(|ball| ball.radius).sum::<f64>() / half as f64
            }),
            _ => self.least(ends, |end| -radius_at(end)),
        };
        (node, body)
    }
}

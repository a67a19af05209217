//! Chooses the root of one component.

use super::Root;
use super::bodies::{self, Body};
use super::component::{Component, Space, Spot, nearest, thousandths};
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

enum Choice {
    Node(usize),
    Body(Body),
    /// A place on a ring with no junction.
    OnTheRing(Spot),
}

/// Chooses the root. If it is a body, the component gets one node there.
pub fn choose(component: &mut Component, root: Root, space: &mut impl Space) -> RootNode {
    let network = &component.network;
    let bodies = bodies::find(network, space);
    let nodes = Nodes { network, graph: network.graph(), bodies: &bodies };
    let choice = match root {
        Root::Widest => nodes.widest(space),
        Root::Near(place) => nodes.nearest(space.locate(place)),
        Root::Left => nodes.first_along(Point3::along(0)),
        Root::Right => nodes.first_along(-Point3::along(0)),
        Root::Top => nodes.first_along(Point3::along(1)),
        Root::Bottom => nodes.first_along(-Point3::along(1)),
        Root::Front => nodes.first_along(Point3::along(2)),
        Root::Back => nodes.first_along(-Point3::along(2)),
    };
    let (node, body) = match choice {
        Choice::Node(node) => (node, nodes.body_at(nodes.place(node))),
        Choice::Body(body) => (gather::in_a_body(component, body, space), Some(body)),
        Choice::OnTheRing(spot) => (gather::make_a_node(component, spot), None),
    };
    RootNode { node, body: body.map(|body| body.ball) }
}

struct Nodes<'a> {
    network: &'a Network,
    graph: Adjacency,
    /// The widest comes first.
    bodies: &'a [Body],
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

    fn first_along(&self, axis: Point3) -> Choice {
        Choice::Node(self.least(self.ends(), |node| self.place(node).dot(axis)))
    }

    fn body_at(&self, point: Point3) -> Option<Body> {
        self.bodies
            .iter()
            .copied()
            .find(|body| body.ball.centre.distance(point) <= body.ball.radius)
    }

    fn nearest(&self, point: Point3) -> Choice {
        let tubes = &self.network.tubes;
        let is_a_ring = self.network.nodes == 1 && tubes.len() == 1 && !tubes[0].is_dot();
        if let Some(spot) = is_a_ring.then(|| nearest(tubes, point)).flatten() {
            let body = self.body_at(tubes[0].balls[spot.ball].centre);
            return body.map_or(Choice::OnTheRing(spot), Choice::Body);
        }
        let distance = |centre: Point3| thousandths(centre.distance(point));
        let node = self.least(0..self.network.nodes, |node| self.place(node).distance(point));
        let body = self.bodies.iter().copied().min_by_key(|body| distance(body.ball.centre));
        let nearer = body.filter(|body| distance(body.ball.centre) <= distance(self.place(node)));
        // A junction within a body stands for the body. An end may be that of a short trunk.
        let round_it = self.body_at(self.place(node)).filter(|_| self.graph.degree(node) > 1);
        nearer.or(round_it).map_or(Choice::Node(node), Choice::Body)
    }

    /// The widest body, or the end of the widest end branch if that is wider.
    fn widest(&self, space: &impl Space) -> Choice {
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
        if let Some(body) = self.bodies.first().copied().filter(is_wider_than_the_ends) {
            return Choice::Body(body);
        }
        let node = match &self.network.tubes[..] {
            [line] if ends.len() == 2 => self.least(ends, |end| {
                let side = usize::from(line.nodes[1] == end);
                let half = line.balls.len() / 2;
                -line.seen_from(side).take(half).map(|ball| ball.radius).sum::<f64>() / half as f64
            }),
            _ => self.least(ends, |end| -radius_at(end)),
        };
        Choice::Node(node)
    }
}

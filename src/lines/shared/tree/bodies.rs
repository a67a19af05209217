//! Finds the bodies of a component, such as a soma or a lake, and makes one node of a body.

use std::cmp::Reverse;

use super::component::{Component, Space, Spot, continue_line, thousandths};
use crate::lines::shared::adjacency::{Adjacency, EdgeEnd};
use crate::lines::shared::network::{Ball, Network, Tube};

/// Tuned, in pixels. With less, the grid makes bodies where fine lines cross. With more, small somas
/// are missed.
const LEAST_RADIUS: f64 = 2.5;

/// Tuned, in radii: a body's wide part ends within this distance of its centre. With less, an oblong
/// soma or lake is no body. With more, a short trunk is one.
const FARTHEST: f64 = 3.0;

/// Tuned, in radii: a branch has left a body once it has been narrow for this long. With less, the
/// corners of a thick stroke count as branches. With more, a soma with short neurites is missed.
const SHORTEST_BRANCH: f64 = 1.0;

#[derive(Clone, Copy)]
pub struct Body {
    /// The largest ball that fits in it.
    pub ball: Ball,
    spot: Spot,
}

impl Body {
    fn is_wide(&self, ball: Ball, clearance: f64) -> bool {
        // A fitted branch keeps its own radius within a body, so the clearance counts too.
        2.0 * ball.radius.max(clearance) > self.ball.radius
    }
}

/// The bodies of a component, widest first.
pub fn find(network: &Network, space: &mut impl Space) -> Vec<Body> {
    let mut clearances = Vec::new();
    let mut candidates = Vec::new();
    for (tube, Tube { balls, .. }) in network.tubes.iter().enumerate() {
        let own = Vec::from_iter(balls.iter().map(|ball| space.clearance(ball.centre)));
        for (ball, &radius) in own.iter().enumerate().filter(|(_, own)| **own >= LEAST_RADIUS) {
            candidates
                .push(Body { ball: Ball { radius, ..balls[ball] }, spot: Spot { tube, ball } });
        }
        clearances.push(own);
    }
    if candidates.is_empty() {
        return candidates;
    }
    candidates.sort_by_cached_key(|Body { ball, .. }| {
        (Reverse(thousandths(ball.radius)), ball.centre.reading_order())
    });
    let mut search = Search {
        network,
        graph: network.graph(),
        is_covered: clearances.iter().map(|own| vec![false; own.len()]).collect(),
        clearances,
        last_visitor: vec![usize::MAX; network.nodes],
    };
    let numbered = candidates.into_iter().enumerate();
    numbered
        .filter(|&(number, body)| search.is_a_body(number, body))
        .map(|(_, body)| body)
        .collect()
}

struct Search<'a> {
    network: &'a Network,
    graph: Adjacency,
    clearances: Vec<Vec<f64>>,
    /// The balls that lie within a candidate that has been tried. They need no trial of their own.
    is_covered: Vec<Vec<bool>>,
    /// For each node, the number of the last candidate that reached it.
    last_visitor: Vec<usize>,
}

/// A way out of a body, from a ball to one end of its tube.
struct Way {
    from: Spot,
    /// The side of the tube that it leads to.
    side: usize,
    /// For how long the line has been narrow.
    narrow: f64,
}

enum Outcome {
    StaysWide,
    Leaves,
    /// The line reaches a node, having been narrow for this long.
    ReachesANode(f64),
}

impl Search<'_> {
    /// Whether every line from the candidate soon ends or becomes narrow, and one of them leaves.
    fn is_a_body(&mut self, number: usize, body: Body) -> bool {
        if self.is_covered[body.spot.tube][body.spot.ball] {
            return false;
        }
        let mut ways = Vec::from([0, 1].map(|side| Way { from: body.spot, side, narrow: 0.0 }));
        let mut has_a_branch = false;
        while let Some(way) = ways.pop() {
            match self.follow(&way, body) {
                Outcome::StaysWide => return false,
                Outcome::Leaves => has_a_branch = true,
                Outcome::ReachesANode(narrow) => {
                    let node = self.network.tubes[way.from.tube].nodes[way.side];
                    if std::mem::replace(&mut self.last_visitor[node], number) != number {
                        ways.extend(self.ways_on(node, &way, narrow));
                    }
                }
            }
        }
        has_a_branch
    }

    fn ways_on(&self, node: usize, came_by: &Way, narrow: f64) -> impl Iterator<Item = Way> {
        let back = (came_by.from.tube, came_by.side);
        let arms = self.graph.at(node).iter().filter(move |arm| (arm.edge(), arm.side()) != back);
        arms.map(move |arm| {
            let ball = arm.side() * (self.clearances[arm.edge()].len() - 1);
            Way { from: Spot { tube: arm.edge(), ball }, side: 1 - arm.side(), narrow }
        })
    }

    fn follow(&mut self, way: &Way, body: Body) -> Outcome {
        let Spot { tube, ball: first } = way.from;
        let balls = &self.network.tubes[tube].balls;
        let steps = if way.side == 0 { first } else { balls.len() - 1 - first };
        let mut narrow = way.narrow;
        let mut before = balls[first].centre;
        for index in (0..=steps).map(|by| if way.side == 0 { first - by } else { first + by }) {
            let ball = balls[index];
            let clearance = self.clearances[tube][index];
            let radii_away = ball.centre.distance(body.ball.centre) / body.ball.radius;
            self.is_covered[tube][index] |= radii_away <= 1.0;
            if !body.is_wide(ball, clearance) {
                narrow += before.distance(ball.centre);
            } else if radii_away > FARTHEST || clearance > body.ball.radius {
                return Outcome::StaysWide;
            } else {
                narrow = 0.0;
            }
            if narrow >= SHORTEST_BRANCH * body.ball.radius {
                return Outcome::Leaves;
            }
            before = ball.centre;
        }
        Outcome::ReachesANode(narrow)
    }
}

/// Makes one node at a body's centre, from which every branch that leaves the body starts, and
/// returns it. The lines that only lie within the body are removed.
pub fn gather(component: &mut Component, body: Body, space: &mut impl Space) -> usize {
    let root = make_a_node(component, body.spot);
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
        return root;
    }
    for (end, line) in arms {
        start_at(&mut network.tubes[end.edge()], end.side(), root, line);
    }
    let mut is_kept = is_removed.iter().map(|is_removed| !is_removed);
    network.tubes.retain(|_| is_kept.next() == Some(true));
    let mut is_kept = is_removed.iter().map(|is_removed| !is_removed);
    origins.retain(|_| is_kept.next() == Some(true));
    root
}

/// Cuts a branch in two at a ball. A ring with no junction has its one node moved there instead.
fn make_a_node(Component { network, origins }: &mut Component, spot: Spot) -> usize {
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

//! Finds the bodies of a component, such as a soma or a lake.

use std::cmp::Reverse;

use super::component::{Space, Spot, thousandths};
use crate::geometry::Point3;
use crate::lines::shared::adjacency::Adjacency;
use crate::lines::shared::network::{Ball, Network, Tube};

/// Tuned, in pixels. With less, the grid makes bodies where fine lines cross. With more, small somas
/// are missed.
const LEAST_RADIUS: f64 = 2.5;

/// Tuned, in radii: a body's wide part ends within this distance of its centre. With less, an oblong
/// soma or lake is no body. With more, a short trunk is one.
pub const FARTHEST: f64 = 4.0;

/// Tuned, in radii: a branch has left a body once it has been narrow for this long. With less, the
/// corners of a thick stroke count as branches. With more, a soma with short neurites is missed.
const SHORTEST_BRANCH: f64 = 1.0;

/// Tuned: a body's core is where it has this share of its radius. If a line ends in the body, the
/// core is at most this many radii long. With less, an oval soma is no body. With more, a short trunk
/// is one.
const CORE: f64 = 0.9;
const LONGEST_CORE: f64 = 2.5;

#[derive(Clone, Copy)]
pub struct Body {
    /// Its centre and its radius.
    pub ball: Ball,
    /// The place on the lines where it is widest.
    pub spot: Spot,
}

impl Body {
    pub fn is_wide(&self, ball: Ball, room: f64) -> bool {
        // A fitted branch keeps its own radius within a body, so the room round it counts too.
        2.0 * ball.radius.max(room) > self.ball.radius
    }
}

/// The bodies of a component, widest first.
pub fn find<S: Space>(network: &Network, space: &mut S) -> Vec<Body> {
    let mut rooms = Vec::new();
    let mut candidates = Vec::new();
    for (tube, Tube { balls, .. }) in network.tubes.iter().enumerate() {
        let own = Vec::from_iter(balls.iter().map(|&ball| room_at(ball, space)));
        for (ball, &radius) in own.iter().enumerate().filter(|(_, own)| **own >= LEAST_RADIUS) {
            candidates
                .push(Body { ball: Ball { radius, ..balls[ball] }, spot: Spot { tube, ball } });
        }
        rooms.push(own);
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
        is_covered: rooms.iter().map(|own| vec![false; own.len()]).collect(),
        rooms,
        last_visitor: vec![usize::MAX; network.nodes],
        core: Vec::new(),
        has_a_dead_end: false,
    };
    let mut bodies = Vec::new();
    for (number, candidate) in candidates.into_iter().enumerate() {
        if !search.is_covered[candidate.spot.tube][candidate.spot.ball] {
            let body = Body { ball: largest_round(candidate.ball, space), ..candidate };
            if search.is_a_body(number, body) {
                bodies.extend(search.centred(body));
            }
        }
    }
    bodies.sort_by_key(|body| Reverse(thousandths(body.ball.radius)));
    bodies
}

/// The shape's radius at a ball. A soma in a stack is often flat, and so wider than the largest ball
/// in it. Only a fit measures such a cross-section.
fn room_at<S: Space>(ball: Ball, space: &mut S) -> f64 {
    let clearance = space.clearance(ball.centre);
    if !S::IS_FLAT && space.is_fitted() { clearance.max(ball.radius) } else { clearance }
}

/// Climbs to the largest ball that holds the centre of another. A line that bends in a body can pass
/// well beside its middle.
fn largest_round<S: Space>(start: Ball, space: &mut S) -> Ball {
    let ways =
        (0..27).map(|index| [index % 3, index / 3 % 3, index / 9].map(|at| f64::from(at) - 1.0));
    let ways = ways.filter(|way| !S::IS_FLAT || way[2] == 0.0);
    let mut best = start;
    let mut step = (start.radius / 2.0).ceil();
    while step >= 1.0 {
        let from = best.centre;
        for centre in ways.clone().map(|way| from + Point3(way) * step) {
            let radius = space.clearance(centre);
            if radius > best.radius && radius >= centre.distance(start.centre) {
                best = Ball { centre, radius };
            }
        }
        if best.centre == from {
            step = (step / 2.0).floor();
        }
    }
    best
}

struct Search<'a> {
    network: &'a Network,
    graph: Adjacency,
    rooms: Vec<Vec<f64>>,
    /// The balls that lie within a candidate that has been tried. They need no trial of their own.
    is_covered: Vec<Vec<bool>>,
    /// For each node, the number of the last candidate that reached it.
    last_visitor: Vec<usize>,
    /// The balls in the core of the last candidate.
    core: Vec<Spot>,
    /// Whether a line ends within the last candidate, as that of a trunk does.
    has_a_dead_end: bool,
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
        let mut ways = Vec::from([0, 1].map(|side| Way { from: body.spot, side, narrow: 0.0 }));
        let mut has_a_branch = false;
        self.core.clear();
        self.has_a_dead_end = false;
        while let Some(way) = ways.pop() {
            match self.follow(&way, body) {
                Outcome::StaysWide => return false,
                Outcome::Leaves => has_a_branch = true,
                Outcome::ReachesANode(narrow) => {
                    let node = self.network.tubes[way.from.tube].nodes[way.side];
                    self.has_a_dead_end |= self.graph.degree(node) == 1;
                    if std::mem::replace(&mut self.last_visitor[node], number) != number {
                        ways.extend(self.ways_on(node, &way, narrow));
                    }
                }
            }
        }
        has_a_branch
    }

    /// Moves an oval body to the middle of its core. Returns `None` if the core is that of a trunk.
    fn centred(&self, body: Body) -> Option<Body> {
        let centre = |spot: &Spot| self.network.tubes[spot.tube].balls[spot.ball].centre;
        let distance = |spot: &Spot, from: Point3| thousandths(centre(spot).distance(from));
        let farthest = |from| self.core.iter().max_by_key(|spot| distance(spot, from)).map(centre);
        let Some(one_end) = farthest(body.ball.centre) else { return Some(body) };
        let other_end = farthest(one_end)?;
        let radii = one_end.distance(other_end) / body.ball.radius;
        // A ball's own core is a fifth of its radius long, and the grid adds to that.
        if radii < 0.5 {
            return Some(body);
        }
        let middle = one_end.towards(other_end, 0.5);
        let spot = *self.core.iter().min_by_key(|spot| distance(spot, middle))?;
        let ball = Ball { centre: centre(&spot), ..body.ball };
        (radii <= LONGEST_CORE || !self.has_a_dead_end).then_some(Body { ball, spot })
    }

    fn ways_on(&self, node: usize, came_by: &Way, narrow: f64) -> impl Iterator<Item = Way> {
        let back = (came_by.from.tube, came_by.side);
        let arms = self.graph.at(node).iter().filter(move |arm| (arm.edge(), arm.side()) != back);
        arms.map(move |arm| {
            let ball = arm.side() * (self.rooms[arm.edge()].len() - 1);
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
            let room = self.rooms[tube][index];
            let radii_away = ball.centre.distance(body.ball.centre) / body.ball.radius;
            self.is_covered[tube][index] |= radii_away <= 1.0;
            if room >= CORE * body.ball.radius {
                self.core.push(Spot { tube, ball: index });
            }
            if !body.is_wide(ball, room) {
                narrow += before.distance(ball.centre);
            } else if radii_away > FARTHEST || room > body.ball.radius {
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

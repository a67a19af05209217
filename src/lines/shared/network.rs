//! Tubes that meet at nodes, and the changes that can be made to them.

use crate::Error;
use crate::geometry::Point3;
use crate::lines::shared::adjacency::{Adjacency, EdgeEnd};
use crate::lines::shared::numbering::{NodeNumbering, Numbered, component_keys};
use crate::support::memory;

#[derive(Clone, Copy, Default)]
pub struct Ball {
    pub centre: Point3,
    pub radius: f64,
}

impl Ball {
    pub fn towards(self, other: Self, share: f64) -> Self {
        let radius = self.radius + (other.radius - self.radius) * share;
        Self { centre: self.centre.towards(other.centre, share), radius }
    }

    /// The balls on the straight way to another, at most 1 apart. The last is that other.
    pub fn steps_to(self, other: Self) -> impl Iterator<Item = Self> {
        let steps = self.centre.distance(other.centre).ceil();
        let between = (1..steps as usize).map(move |step| self.towards(other, step as f64 / steps));
        between.chain([other])
    }
}

/// One branch. A dot has one ball, and the same node at both ends.
#[derive(Clone)]
pub struct Tube {
    pub nodes: [usize; 2],
    pub balls: Vec<Ball>,
}

impl Tube {
    pub fn is_dot(&self) -> bool {
        self.balls.len() == 1
    }

    /// The first ball for side 0, and the last for side 1.
    pub fn end(&self, side: usize) -> Ball {
        self.balls[side * (self.balls.len() - 1)]
    }

    /// The balls from one end on.
    pub fn seen_from(&self, side: usize) -> impl DoubleEndedIterator<Item = Ball> + Clone {
        let last = self.balls.len() - 1;
        (0..=last).map(move |index| self.balls[index.abs_diff(side * last)])
    }

    /// Adds a ball beyond one end.
    pub fn extend(&mut self, side: usize, ball: Ball) {
        self.balls.insert(side * self.balls.len(), ball);
    }

    /// Replaces the first `count` balls from one end with a straight line to `end`.
    pub fn lead_straight(&mut self, side: usize, count: usize, end: Point3) {
        if side == 0 {
            self.balls.reverse();
        }
        self.balls.truncate(self.balls.len() - count);
        let last = self.end(1);
        self.balls.extend(last.steps_to(Ball { centre: end, ..last }));
        if side == 0 {
            self.balls.reverse();
        }
    }

    pub fn reverse(&mut self) {
        self.nodes.reverse();
        self.balls.reverse();
    }

    /// The sum of the steps from ball to ball.
    pub fn length(&self) -> f64 {
        self.balls.windows(2).fold(0.0, |sum, pair| sum + pair[0].centre.distance(pair[1].centre))
    }

    pub fn mean_radius(&self) -> f64 {
        self.balls.iter().map(|ball| ball.radius).sum::<f64>() / self.balls.len() as f64
    }
}

#[derive(Clone)]
pub struct Network {
    pub tubes: Vec<Tube>,
    /// The numbers of all nodes are below this.
    pub nodes: usize,
}

/// A finished network. Its tubes are sorted by component, and numbered as the tables show them.
pub struct TubeGraph {
    pub tubes: Vec<Tube>,
    pub nodes: Vec<Numbered>,
}

impl Network {
    /// The tubes as the edges of a graph. A dot counts as a loop there.
    pub fn graph(&self) -> Adjacency {
        graph_of(&self.tubes, self.nodes)
    }

    /// The degree of each node that is in use. That of a dot is 0.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        let graph = self.graph();
        (0..self.nodes).filter_map(move |node| {
            let is_a_dot = self.tubes[graph.at(node).first()?.edge()].is_dot();
            Some(if is_a_dot { 0 } else { graph.degree(node) })
        })
    }

    /// The number of the tube and the side of each free end.
    pub fn free_ends(&self) -> Vec<(usize, usize)> {
        let graph = self.graph();
        let ends = (0..self.tubes.len()).flat_map(|tube| [(tube, 0), (tube, 1)]);
        ends.filter(|&(tube, side)| graph.degree(self.tubes[tube].nodes[side]) == 1).collect()
    }

    /// Removes tubes, and joins those that then meet in twos. A node that loses all its tubes
    /// becomes a dot, unless it was a free end.
    pub fn remove(&mut self, is_removed: &[bool]) {
        let graph = self.graph();
        let mut dots = Vec::new();
        for node in (0..self.nodes).filter(|&node| graph.degree(node) > 1) {
            let ends = graph.at(node);
            if ends.iter().all(|end| is_removed[end.edge()]) {
                dots.push(Tube { nodes: [node; 2], balls: vec![self.ball_at(ends[0])] });
            }
        }
        let mut is_removed = is_removed.iter();
        self.tubes.retain(|_| is_removed.next() == Some(&false));
        self.tubes.append(&mut dots);
        self.join_chains();
    }

    pub fn ball_at(&self, end: EdgeEnd) -> Ball {
        self.tubes[end.edge()].end(end.side())
    }

    /// A tube's balls, from one of its ends on.
    pub fn balls_from(&self, end: EdgeEnd) -> impl DoubleEndedIterator<Item = Ball> + Clone {
        self.tubes[end.edge()].seen_from(end.side())
    }

    /// The node at one of a tube's balls. If there is none, the tube is split there.
    pub fn node_at(&mut self, tube: usize, ball: usize) -> usize {
        let Tube { nodes, balls } = &mut self.tubes[tube];
        if ball == 0 || ball + 1 == balls.len() {
            return nodes[usize::from(ball > 0)];
        }
        let rest = Tube { nodes: [self.nodes, nodes[1]], balls: balls[ball..].to_vec() };
        balls.truncate(ball + 1);
        nodes[1] = self.nodes;
        self.tubes.push(rest);
        self.nodes += 1;
        self.nodes - 1
    }

    /// Joins the tubes that meet in twos.
    pub fn join_chains(&mut self) {
        let graph = self.graph();
        let mut joined = Vec::new();
        graph.for_each_chain(|chain| {
            let mut balls = std::mem::take(&mut self.tubes[chain[0].edge()].balls);
            if chain[0].side() == 1 {
                balls.reverse();
            }
            for &end in &chain[1..] {
                balls.extend(self.balls_from(end).skip(1));
            }
            joined.push(Tube {
                nodes: [graph.near(chain[0]), graph.far(chain[chain.len() - 1])],
                balls,
            });
        });
        self.tubes = joined;
    }

    /// Makes one junction of each that is linked to others by tubes for which `is_short` holds. No
    /// junction takes part twice, so none moves further than one short tube.
    pub fn merge_junctions(&mut self, is_short: impl Fn(&Tube) -> bool) {
        let graph = self.graph();
        let are_junctions =
            |[a, b]: [usize; 2]| a != b && graph.degree(a) > 2 && graph.degree(b) > 2;
        let is_link = Vec::from_iter(
            self.tubes.iter().map(|tube| are_junctions(tube.nodes) && is_short(tube)),
        );
        let links_at = |node: usize| graph.at(node).iter().filter(|end| is_link[end.edge()]);
        let mut centres =
            Vec::from_iter((0..self.nodes).filter(|&node| links_at(node).next().is_some()));
        centres.sort_by_cached_key(|&node| std::cmp::Reverse(links_at(node).count()));
        let mut is_taken = vec![false; self.nodes];
        let mut is_merged = vec![false; self.tubes.len()];
        for centre in centres {
            if std::mem::replace(&mut is_taken[centre], true) {
                continue;
            }
            for &link in links_at(centre) {
                let other = graph.far(link);
                if std::mem::replace(&mut is_taken[other], true) {
                    continue;
                }
                is_merged[link.edge()] = true;
                let ball = self.ball_at(link);
                for end in graph.at(other).iter().filter(|end| end.edge() != link.edge()) {
                    self.tubes[end.edge()].nodes[end.side()] = centre;
                    self.tubes[end.edge()].extend(end.side(), ball);
                }
            }
        }
        let mut is_merged = is_merged.into_iter();
        self.tubes.retain(|_| is_merged.next() == Some(false));
    }

    /// Sorts and numbers everything in reading order. A tube with one free end starts there.
    pub fn finish(mut self) -> TubeGraph {
        let graph = self.graph();
        let order = |tube: &Tube, side| tube.end(side).centre.reading_order();
        for tube in &mut self.tubes {
            let rank = |side: usize| (graph.degree(tube.nodes[side]) > 1, order(tube, side));
            if rank(1) < rank(0) {
                tube.reverse();
            }
        }
        let first_ball =
            |tube: &Tube| tube.balls.iter().map(|ball| ball.centre.reading_order()).min();
        // The node tells apart two components that start at the same place.
        let keyed = Vec::from_iter(
            self.tubes.iter().map(|tube| (tube.nodes, (first_ball(tube), tube.nodes[0]))),
        );
        let mut sorted =
            Vec::from_iter(component_keys(&keyed, self.nodes).into_iter().zip(self.tubes));
        sorted.sort_by_cached_key(|(key, tube)| (*key, order(tube, 0), order(tube, 1)));
        let mut numbering = NodeNumbering::new(self.nodes);
        for (component, members) in sorted.chunk_by_mut(|a, b| a.0 == b.0).enumerate() {
            for (_, tube) in members {
                tube.nodes = numbering.add_branch(tube.nodes, component, tube.is_dot());
            }
        }
        TubeGraph {
            tubes: sorted.into_iter().map(|(_, tube)| tube).collect(),
            nodes: numbering.nodes,
        }
    }
}

impl TubeGraph {
    pub fn graph(&self) -> Adjacency {
        graph_of(&self.tubes, self.nodes.len())
    }

    pub fn component_of(&self, tube: &Tube) -> usize {
        self.nodes[tube.nodes[0]].component
    }

    /// The tubes of each component.
    pub fn components(&self) -> impl Iterator<Item = &[Tube]> {
        self.tubes.chunk_by(|a, b| self.component_of(a) == self.component_of(b))
    }
}

/// Checks that there is room for a stage that needs these bytes for each tube and each ball.
pub fn ensure_room(tubes: &[Tube], for_a_tube: usize, for_a_ball: usize) -> Result<(), Error> {
    let balls: usize = tubes.iter().map(|tube| tube.balls.len()).sum();
    memory::ensure_room(tubes.len() * for_a_tube + balls * for_a_ball, 1)
}

fn graph_of(tubes: &[Tube], nodes: usize) -> Adjacency {
    Adjacency::new(tubes.iter().map(|tube| tube.nodes.map(|node| node as u32)).collect(), nodes)
}

//! One component's skeleton, in a form that can be repaired.

use crate::Bitmap;
use crate::bitmap::Clearance;
use crate::fit::stroke::Vertex;
use crate::geometry::Point;
use crate::graph::{Branch, Node};
use crate::trace::CROWD;

/// So many vertices count towards the radius of a hub.
const NEAR: usize = 6;

pub struct Network<'a> {
    pub shape: &'a Bitmap,
    pub hubs: Vec<Hub>,
    pub lines: Vec<Line>,
    /// The skeleton's node that the first hub stands for. The others follow it.
    pub first_node: usize,
}

/// A place where lines end. One with no arms has been taken out.
pub struct Hub {
    pub at: Point,
    pub radius: f64,
    pub arms: Vec<Arm>,
    /// How far off the junctions lie that were merged into it.
    pub spread: f64,
    /// Whether its two arms meet in a sharp corner.
    pub is_corner: bool,
}

/// One end of a line.
#[derive(Clone, Copy, PartialEq)]
pub struct Arm {
    pub line: usize,
    /// 0 for its start, and 1 for its end.
    pub end: usize,
}

pub struct Line {
    pub hubs: [usize; 2],
    /// From hub to hub. There are none in a line that has been taken out.
    pub vertices: Vec<Vertex>,
    /// How many at either end are drawn aside by the other strokes there.
    pub doubtful: [usize; 2],
}

impl Arm {
    pub fn other_end(self) -> Self {
        Self { end: 1 - self.end, ..self }
    }
}

impl<'a> Network<'a> {
    pub fn of(shape: &'a Bitmap, branches: &[Branch<'_>], nodes: &[Node]) -> Self {
        let first_node = branches[0].from;
        let mut clearance = Clearance::in_shape(shape);
        let own =
            nodes[first_node..].iter().take_while(|node| node.component == branches[0].component);
        let hub = |node: &Node| Hub {
            at: node.point,
            radius: clearance.disc_radius(node.point),
            arms: Vec::with_capacity(node.degree),
            spread: 0.0,
            is_corner: false,
        };
        let mut network =
            Self { shape, hubs: own.map(hub).collect(), lines: Vec::new(), first_node };
        for (line, branch) in branches.iter().enumerate() {
            let hubs = [branch.from - first_node, branch.to - first_node];
            (0..2).for_each(|end| network.hubs[hubs[end]].arms.push(Arm { line, end }));
            let vertices = smoothed(shape, branch.points, &mut clearance);
            // A pinhole draws a junction aside from the widest place.
            for (hub, near) in
                hubs.into_iter().zip([vertices.chunks(NEAR).next(), vertices.rchunks(NEAR).next()])
            {
                let hub = &mut network.hubs[hub];
                hub.radius = near
                    .into_iter()
                    .flatten()
                    .fold(hub.radius, |most, vertex| most.max(vertex.radius));
            }
            network.lines.push(Line { hubs, vertices, doubtful: [0; 2] });
        }
        network
    }

    pub fn arms(&self) -> impl Iterator<Item = Arm> + use<> {
        (0..self.lines.len()).flat_map(|line| [0, 1].map(|end| Arm { line, end }))
    }

    /// Whether a pen of about this radius could have gone straight from one point to the other.
    pub fn lets_pass(&self, from: Point, to: Point, radius: f64) -> bool {
        let aside = (to - from).unit().turned() * (0.6 * radius - 0.7).max(0.0);
        self.shape.holds_line(from, to)
            && (aside == Point::default()
                || [aside, -aside]
                    .iter()
                    .all(|&aside| self.shape.holds_line(from + aside, to + aside)))
    }

    pub fn hub_of(&self, arm: Arm) -> &Hub {
        &self.hubs[self.lines[arm.line].hubs[arm.end]]
    }

    /// An arm's vertices, from its hub outwards.
    pub fn walk(
        &self,
        arm: Arm,
    ) -> impl DoubleEndedIterator<Item = Vertex> + ExactSizeIterator + Clone {
        (0..self.lines[arm.line].vertices.len()).map(move |i| self.vertex(arm, i))
    }

    pub fn vertex(&self, arm: Arm, i: usize) -> Vertex {
        let vertices = &self.lines[arm.line].vertices;
        vertices[if arm.end == 0 { i } else { vertices.len() - 1 - i }]
    }

    /// Puts `lead` in the place of an arm's first `count` vertices.
    pub fn replace_start(&mut self, arm: Arm, count: usize, lead: &[Vertex]) {
        let vertices = &mut self.lines[arm.line].vertices;
        if arm.end == 0 {
            vertices.splice(..count, lead.iter().copied());
        } else {
            vertices.splice(vertices.len() - count.., lead.iter().rev().copied());
        }
    }

    /// A skeleton runs true again once it has left its junction's disc.
    pub fn doubt(&mut self, arm: Arm) {
        let hub = self.hub_of(arm);
        if !(3..=CROWD).contains(&hub.arms.len()) {
            return;
        }
        let is_near = |vertex: &Vertex| vertex.at.distance(hub.at) < 1.1 * hub.radius + 1.0;
        self.lines[arm.line].doubtful[arm.end] = self.walk(arm).take_while(is_near).count();
    }
}

/// With the worst of the grid's zigzag taken out. A dot gets two vertices.
fn smoothed(shape: &Bitmap, points: &[Point], clearance: &mut Clearance<'_>) -> Vec<Vertex> {
    let vertex = |i: usize| {
        let mean = match points.get(i.wrapping_sub(1)).zip(points.get(i + 1)) {
            Some((&before, &after)) => (before + points[i] + after) / 3.0,
            None => points[i],
        };
        Vertex::new(
            if shape.holds(mean) { mean } else { points[i] },
            clearance.disc_radius(points[i]),
        )
    };
    (0..points.len().max(2)).map(|i| i.min(points.len() - 1)).map(vertex).collect()
}

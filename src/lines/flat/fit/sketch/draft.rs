//! One component's skeleton, in a form that can be repaired.

use super::pinning::pin;
use crate::Bitmap;
use crate::geometry::Point;
use crate::lines::flat::fit::stroke::{Span, Vertex};
use crate::lines::flat::fit::zones::Zones;
use crate::lines::flat::graph::{self, Branch};
use crate::lines::flat::trace::HUB_DEGREE;
use crate::raster::bitmap::Clearance;

/// Tuned: the widest of so many vertices of each line gives a node its radius. With fewer, a pinhole
/// makes a junction look thin. With more, a broad place nearby makes it look thick.
const NEAR: usize = 6;

/// Tuned. Within this distance of a junction, the other strokes draw the skeleton aside. With less,
/// headings are bent. With more, short arms have no vertices left to show their heading.
const DISTORTED: Span = Span { radii: 1.1, pixels: 1.0 };

/// Tuned. A pen fits along a line if there is ink this far to either side. With more, a rough
/// outline blocks true strokes. With less, strokes cut the corners between arms.
const PEN_CORE: Span = Span { radii: 0.6, pixels: -0.7 };

/// Derived, in points with both ends: the skeleton's loop round a hole of up to two pixels.
const PINHOLE_LOOP: usize = 8;

pub struct Draft<'a> {
    pub shape: &'a Bitmap,
    pub nodes: Vec<Node>,
    pub lines: Vec<Line>,
    /// The skeleton's node that the first node stands for. The others follow it.
    pub first_node: usize,
}

/// A place where lines end. A node with no arms has been removed.
pub struct Node {
    pub at: Point,
    pub radius: f64,
    pub arms: Vec<Arm>,
    /// The distance to the farthest of the junctions that were merged into this node.
    pub spread: f64,
    /// Whether its two arms meet in a sharp corner.
    pub is_corner: bool,
    /// Whether it stays as the skeleton has it.
    pub is_pinned: bool,
}

/// One end of a line.
#[derive(Clone, Copy, PartialEq)]
pub struct Arm {
    pub line: usize,
    /// 0 for the line's start, and 1 for its end.
    pub end: usize,
}

pub struct Line {
    pub nodes: [usize; 2],
    /// The vertices from node to node. A line that has been removed has none.
    pub vertices: Vec<Vertex>,
    /// For each end, how many vertices the other strokes there have drawn aside.
    pub distorted: [usize; 2],
}

impl Arm {
    pub fn other_end(self) -> Self {
        Self { end: 1 - self.end, ..self }
    }
}

impl<'a> Draft<'a> {
    pub fn of(
        shape: &'a Bitmap,
        branches: &[Branch<'_>],
        all_nodes: &[graph::Node],
        zones: &Zones,
        keep_all: bool,
    ) -> Self {
        let first_node = branches[0].from;
        let mut clearance = Clearance::in_shape(shape);
        let own = all_nodes[first_node..]
            .iter()
            .take_while(|node| node.component == branches[0].component);
        let node = |node: &graph::Node| Node {
            at: node.point,
            radius: clearance.disc_radius(node.point),
            arms: Vec::with_capacity(node.degree),
            spread: 0.0,
            is_corner: false,
            is_pinned: false,
        };
        let mut degrees: Vec<_> = own.clone().map(|node| node.degree).collect();
        let mut draft =
            Self { shape, nodes: own.map(node).collect(), lines: Vec::new(), first_node };
        for branch in branches {
            let line = draft.lines.len();
            let nodes = [branch.from - first_node, branch.to - first_node];
            // Such a loop shares its pixels with the junction's other arms, so it would cross them.
            if !keep_all
                && branch.from == branch.to
                && branch.points.len() <= PINHOLE_LOOP
                && degrees[nodes[0]] > 2
                && zones.contains(branch.start())
            {
                degrees[nodes[0]] -= 2;
                continue;
            }
            for (end, node) in nodes.into_iter().enumerate() {
                draft.nodes[node].arms.push(Arm { line, end });
            }
            let mut vertices = smoothed(shape, branch.points, &mut clearance);
            if !zones.is_empty() {
                pin(&mut vertices, branch.points, shape, zones);
            }
            for (node, end) in nodes.into_iter().zip([vertices[0], vertices[vertices.len() - 1]]) {
                draft.nodes[node].is_pinned |= end.is_pinned;
            }
            // A pinhole draws a junction aside from the widest place.
            for (node, near) in
                nodes.into_iter().zip([vertices.chunks(NEAR).next(), vertices.rchunks(NEAR).next()])
            {
                let node = &mut draft.nodes[node];
                node.radius = near
                    .into_iter()
                    .flatten()
                    .fold(node.radius, |most, vertex| most.max(vertex.radius));
            }
            draft.lines.push(Line { nodes, vertices, distorted: [0; 2] });
        }
        draft
    }

    pub fn arms(&self) -> impl Iterator<Item = Arm> + use<> {
        (0..self.lines.len()).flat_map(|line| [0, 1].map(|end| Arm { line, end }))
    }

    /// Whether a pen of about this radius could have gone straight from one point to the other.
    pub fn pen_fits_along(&self, from: Point, to: Point, radius: f64) -> bool {
        let aside = (to - from).unit().turned() * PEN_CORE.at(radius).max(0.0);
        self.shape.holds_line(from, to)
            && (aside == Point::default()
                || [aside, -aside]
                    .iter()
                    .all(|&aside| self.shape.holds_line(from + aside, to + aside)))
    }

    pub fn node_of(&self, arm: Arm) -> &Node {
        &self.nodes[self.lines[arm.line].nodes[arm.end]]
    }

    /// An arm's vertices, from its node outwards.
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

    /// Counts the vertices of an arm that lie within its junction's disc.
    pub fn mark_distorted(&mut self, arm: Arm) {
        let node = self.node_of(arm);
        if !(3..=HUB_DEGREE).contains(&node.arms.len()) {
            return;
        }
        let is_near = |vertex: &Vertex| vertex.at.distance(node.at) < DISTORTED.at(node.radius);
        self.lines[arm.line].distorted[arm.end] = self.walk(arm).take_while(is_near).count();
    }
}

/// Makes vertices of a branch's points, each averaged with its neighbours. A dot gets two vertices.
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

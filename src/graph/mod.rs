//! A skeleton as nodes and branches, and their measures.

mod measure;
#[cfg(test)]
mod tests;
mod width;

use std::ops::Range;

use crate::geometry::{self, Point, path};
use crate::trace::Trace;
use crate::{Bitmap, Error};
pub use measure::Measures;

/// The lines of a skeleton. It has the skeleton's components, and a cycle for each hole.
///
/// ```
/// use thinning::{Bitmap, BranchKind, Graph, Point};
///
/// let tee = Bitmap::from_text(
///     "#######
///      ...#...
///      ...#...",
/// )?;
/// let graph = Graph::of(&tee)?;
/// assert_eq!(graph.endpoints().count(), 3);
/// assert!(graph.junctions().eq([Point::new(3.0, 0.0)]));
/// assert!(graph.branches().all(|branch| branch.kind == BranchKind::EndJunction));
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    points: Vec<Point>,
}

/// A place where branches end.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Node {
    point: Point,
    /// How many branch ends it has: 0 for a dot, 1 for a free end, 2 where a plain ring starts,
    /// and more at a junction.
    degree: usize,
}

/// A branch as it is stored.
#[derive(Clone, Debug)]
struct Edge {
    component: usize,
    from: usize,
    to: usize,
    points: Range<usize>,
}

/// The line between two nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Branch<'a> {
    /// Counted from 0, in reading order.
    pub component: usize,
    /// What it has at its ends.
    pub kind: BranchKind,
    /// Never empty. It starts at its free end if it has one, and a loop ends where it starts.
    pub points: &'a [Point],
}

/// What a branch has at its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum BranchKind {
    /// A single point.
    Dot,
    /// Two free ends.
    EndEnd,
    /// A free end and a junction.
    EndJunction,
    /// Two junctions, or the same one twice.
    JunctionJunction,
    /// A ring with no junction.
    Cycle,
}

impl BranchKind {
    /// The name in the command's tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dot => "dot",
            Self::EndEnd => "end-end",
            Self::EndJunction => "end-junction",
            Self::JunctionJunction => "junction-junction",
            Self::Cycle => "cycle",
        }
    }

    fn between(from: &Node, to: &Node) -> Self {
        match (from.degree, to.degree) {
            (0, _) => Self::Dot,
            (1, 1) => Self::EndEnd,
            (1, _) | (_, 1) => Self::EndJunction,
            (2, _) => Self::Cycle,
            _ => Self::JunctionJunction,
        }
    }
}

impl Graph {
    /// Follows the pixels of a skeleton.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if it has 2³² pixels or more, or the memory cannot be had.
    pub fn of(skeleton: &Bitmap) -> Result<Self, Error> {
        let trace = Trace::of(skeleton)?;
        let mut graph = Self::default();
        for node in &trace.nodes {
            graph.nodes.push(Node { point: trace.pixels[node.pixel].point(), degree: node.degree });
        }
        graph.points.try_reserve_exact(trace.branches.iter().map(|b| b.path.len()).sum())?;
        for branch in &trace.branches {
            let (start, [from, to]) = (graph.points.len(), branch.ends.map(|end| end.node));
            graph.points.extend(trace.points(branch));
            let points = start..graph.points.len();
            graph.edges.push(Edge { component: branch.component, from, to, points });
        }
        Ok(graph)
    }

    /// By component, then by their first and last points in reading order.
    pub fn branches(&self) -> impl ExactSizeIterator<Item = Branch<'_>> {
        self.edges.iter().map(|edge| Branch {
            component: edge.component,
            kind: BranchKind::between(&self.nodes[edge.from], &self.nodes[edge.to]),
            points: &self.points[edge.points.clone()],
        })
    }

    /// The free ends.
    pub fn endpoints(&self) -> impl Iterator<Item = Point> {
        self.nodes.iter().filter(|node| node.degree == 1).map(|node| node.point)
    }

    /// The places where three or more branches meet.
    pub fn junctions(&self) -> impl Iterator<Item = Point> {
        self.nodes.iter().filter(|node| node.degree > 2).map(|node| node.point)
    }
}

impl Branch<'_> {
    /// Its first point.
    pub fn start(&self) -> Point {
        self.points[0]
    }

    /// Its last point.
    pub fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    /// Whether it comes back to where it starts.
    pub fn is_closed(&self) -> bool {
        path::is_closed(self.points)
    }

    /// Its ends, and enough of its points that none of the others is further than `tolerance`
    /// from the line through them. With 0, all are kept.
    ///
    /// ```
    /// use thinning::{Bitmap, Graph, Point};
    ///
    /// let graph = Graph::of(&Bitmap::from_text("#.../#.../####")?)?;
    /// let corners = [Point::new(0.0, 0.0), Point::new(0.0, 2.0), Point::new(3.0, 2.0)];
    /// assert_eq!(graph.branches().next().unwrap().simplified(0.75), corners);
    /// # Ok::<(), thinning::Error>(())
    /// ```
    pub fn simplified(&self, tolerance: f64) -> Vec<Point> {
        geometry::simplified(self.points, tolerance)
    }
}

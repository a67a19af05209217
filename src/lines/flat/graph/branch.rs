//! One branch of a graph.

use crate::geometry::{self, Point, path};
use crate::lines::shared::BranchKind;

/// A line of a [`Graph`](super::Graph) from one node to another, or back to the same node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Branch<'a> {
    /// The number of the branch's component, counted from 0 in reading order.
    pub component: usize,
    /// What the branch has at its two ends.
    pub kind: BranchKind,
    /// The points along the branch, of which there is at least one. A branch with a free end starts
    /// there, and a loop ends where it starts.
    pub points: &'a [Point],
    /// The index in [`Graph::nodes`](super::Graph::nodes) of the node at the branch's start.
    pub from: usize,
    /// The index in [`Graph::nodes`](super::Graph::nodes) of the node at the branch's end.
    pub to: usize,
    /// The index in [`Graph::strokes`](super::Graph::strokes) of the stroke that the branch belongs
    /// to, if the graph was [fitted](crate::fit).
    pub stroke: Option<usize>,
    /// The stroke's width at each point. It is empty unless the graph was fitted.
    pub(crate) widths: &'a [f64],
}

impl Branch<'_> {
    /// The first point of the branch.
    pub fn start(&self) -> Point {
        self.points[0]
    }

    /// The last point of the branch.
    pub fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    /// Whether the branch comes back to the point where it starts.
    pub fn is_closed(&self) -> bool {
        path::is_closed(self.points)
    }

    /// The branch with fewer points, by the Douglas-Peucker algorithm.
    ///
    /// Both ends are kept, and no dropped point is more than `tolerance` pixels from the new line.
    /// With a tolerance of 0, all points are kept.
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

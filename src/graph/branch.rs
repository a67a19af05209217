//! The line between two nodes.

use crate::geometry::{self, Point, path};
use crate::network::BranchKind;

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
    /// The place in [`Graph::nodes`](super::Graph::nodes) of the node at its start.
    pub from: usize,
    /// The same for its end.
    pub to: usize,
    /// Its place in [`Graph::strokes`](super::Graph::strokes), if the graph was fitted.
    pub stroke: Option<usize>,
    /// At each of its points, if the graph was fitted.
    pub(crate) widths: &'a [f64],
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

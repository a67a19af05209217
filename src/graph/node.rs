//! The places where branches end.

use crate::geometry::Point;
use crate::network::NodeKind;

/// A place where branches end.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Where it is.
    pub point: Point,
    /// What it is.
    pub kind: NodeKind,
    /// How many branch ends it has.
    pub degree: usize,
    /// Counted from 0, in reading order.
    pub component: usize,
}

//! The places where branches end.

use crate::geometry::Point;
use crate::lines::shared::NodeKind;

/// A place in a [`Graph`](super::Graph) where one or more branches end.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// The position of the node, in pixels.
    pub point: Point,
    /// Whether the node is a dot, a free end, the start of a ring or a junction.
    pub kind: NodeKind,
    /// The number of branch ends at the node. A dot has none.
    pub degree: usize,
    /// The number of the node's component, counted from 0 in reading order.
    pub component: usize,
}

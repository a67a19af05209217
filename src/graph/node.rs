//! The places where branches end.

use crate::geometry::Point;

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

/// What a node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeKind {
    /// A component of a single point.
    Dot,
    /// A free end.
    End,
    /// The point where a plain ring starts.
    Cycle,
    /// Three or more branch ends meet in it, or two where a fitted line doubles back.
    Junction,
}

impl NodeKind {
    /// The name in the command's tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dot => "dot",
            Self::End => "end",
            Self::Cycle => "cycle",
            Self::Junction => "junction",
        }
    }
}

impl Node {
    /// Takes one more end of a branch that is not a dot.
    pub(super) fn add_end(&mut self, of_a_loop: bool) {
        self.degree += 1;
        self.kind = match self.degree {
            1 => NodeKind::End,
            2 if of_a_loop => NodeKind::Cycle,
            _ => NodeKind::Junction,
        };
    }
}

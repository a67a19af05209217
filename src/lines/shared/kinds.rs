//! The kinds of node and of branch.

/// The kind of a [`Node`](crate::Node).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeKind {
    /// A component of a single point.
    Dot,
    /// A free end, where one branch stops without meeting another.
    End,
    /// The point where a ring with no junction starts and ends.
    Cycle,
    /// A point where three or more branch ends meet, or two where a fitted line doubles back.
    Junction,
}

impl NodeKind {
    /// The name of this kind in the tables, such as `junction`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dot => "dot",
            Self::End => "end",
            Self::Cycle => "cycle",
            Self::Junction => "junction",
        }
    }
}

/// The kind of a [`Branch`](crate::Branch), by what it has at its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum BranchKind {
    /// A branch that is a single point.
    Dot,
    /// A branch between two free ends.
    EndEnd,
    /// A branch between a free end and a junction.
    EndJunction,
    /// A branch between two junctions, or from a junction back to itself.
    JunctionJunction,
    /// A ring with no junction.
    Cycle,
}

impl BranchKind {
    /// The name of this kind in the tables, such as `end-junction`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dot => "dot",
            Self::EndEnd => "end-end",
            Self::EndJunction => "end-junction",
            Self::JunctionJunction => "junction-junction",
            Self::Cycle => "cycle",
        }
    }

    pub(crate) fn between(from: NodeKind, to: NodeKind) -> Self {
        match (from, to) {
            (NodeKind::Dot, _) => Self::Dot,
            (NodeKind::End, NodeKind::End) => Self::EndEnd,
            (NodeKind::End, _) | (_, NodeKind::End) => Self::EndJunction,
            (NodeKind::Cycle, _) => Self::Cycle,
            _ => Self::JunctionJunction,
        }
    }
}

//! The kinds of node and of branch.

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

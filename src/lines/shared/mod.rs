//! What lines have in common in any number of dimensions: their nodes, spurs, paths and trees.

pub mod adjacency;
mod kinds;
pub mod network;
pub mod numbering;
pub mod paths;
pub mod spurs;
pub mod tree;

pub use kinds::{BranchKind, NodeKind};

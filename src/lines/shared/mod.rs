//! What lines have in common in any number of dimensions: their nodes, spurs and longest paths.

pub mod adjacency;
mod kinds;
pub mod numbering;
pub mod paths;
pub mod spurs;

pub use kinds::{BranchKind, NodeKind};

//! Code for lines in any number of dimensions: their nodes, spurs, longest paths and smoothing.

pub mod adjacency;
mod kinds;
pub mod numbering;
pub mod paths;
pub mod smoothing;
pub mod spurs;

pub use kinds::{BranchKind, NodeKind};

//! The lines of a flat image.
//!
//! `trace` finds the nodes and branches among a skeleton's pixels, and `prune` takes some branches
//! off. A `graph` holds the lines that are left, or those that `fit` draws, for `measure` to read.

pub mod fit;
pub mod graph;
pub mod measure;
pub mod prune;
pub mod trace;
pub mod tubes;

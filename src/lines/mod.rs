//! What comes after thinning: a skeleton is traced, pruned, fitted and measured as lines.
//!
//! The code for flat images and that for volumes use different methods, so they are not twins.

pub mod flat;
pub mod shared;
pub mod volume;

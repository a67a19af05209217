//! Points and paths in the plane.
//!
//! Everything is built from `+`, `-`, `*`, `/` and `sqrt`, which round alike on every processor.

pub mod path;
mod point;
mod simplify;

pub use point::Point;
pub use simplify::simplified;

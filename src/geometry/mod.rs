//! Points and paths in the plane.
//!
//! Everything is built from `+`, `-`, `*`, `/` and `sqrt`, which round alike on every processor.

mod boxes;
mod curves;
pub mod path;
mod pixel_shape;
mod point;
mod simplify;
mod tour;

pub use boxes::{Bounds, BoxTree};
pub use curves::{Curve, curves};
pub use pixel_shape::PixelShape;
pub use point::Point;
pub use simplify::simplified;
pub use tour::tour;

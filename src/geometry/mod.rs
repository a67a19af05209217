//! Points and paths in the plane, and points in space.
//!
//! Everything is built from `+`, `-`, `*`, `/` and `sqrt`, which round alike on every processor.

mod boxes;
mod curves;
pub mod path;
mod pixel_shape;
mod point;
mod point3;
mod simplify;
pub mod smoothing;
mod tour;

pub use boxes::{Bounds, BoxTree};
pub use curves::{Curve, curves};
pub use pixel_shape::PixelShape;
pub use point::Point;
pub use point3::Point3;
pub use simplify::simplified;
pub use tour::tour;

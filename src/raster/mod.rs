//! The grids that hold shapes: masks and labels, flat and in volumes.

pub mod bitmap;
pub mod labels;
pub mod volume;
pub mod window;

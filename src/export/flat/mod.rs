//! The tables and drawings of a flat image.

mod dxf;
mod layers;
mod svg;
mod tables;

pub use svg::SvgOptions;

//! Turns a recipe's result into the rows of tables, and into files of lines.

mod flat;
mod graphml;
mod swc;
mod volume;

pub use flat::SvgOptions;
pub use graphml::write_graphml;
pub use volume::VtkOptions;

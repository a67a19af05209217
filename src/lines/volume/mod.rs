//! The lines of a volume: a network of tubes, each a chain of balls.
//!
//! Places and lengths are in space, where the shortest side of a voxel is 1.

mod draw;
pub mod eaten;
mod false_cycles;
pub mod fit;
mod grid;
mod links;
pub mod longest_path;
pub mod measure;
mod probe;
pub mod prune;
mod space;
#[cfg(test)]
mod tests;
mod trace;

pub use draw::draw;
pub use grid::Grid;
pub use probe::Probe;
pub use space::Block;
pub use trace::trace;

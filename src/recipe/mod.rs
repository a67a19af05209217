//! The whole job: from a mask or labels, through every stage, to a skeleton, tables and vectors.

pub mod inks;
mod input;
mod note;
pub mod part;
mod pruning;
mod scale;
mod stages;
#[cfg(test)]
mod tests;
pub mod thinned;
mod verify;
pub mod volumes;

pub use input::Input;
pub use note::Note;
pub use part::Part;
pub use pruning::Pruning;
pub use scale::Scale;
pub use stages::Recipe;
pub use thinned::Thinned;
pub use volumes::{ThinnedVolume, VolumeInput};

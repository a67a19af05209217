//! The whole job: a mask or labels go through every stage in order, and give a result.

pub mod counts;
pub mod flat;
mod note;
mod pruning;
mod removed;
mod settings;
mod verify;
pub mod volume;

pub use flat::{Input, Part, Scale, Thinned};
pub use note::Note;
pub use pruning::Pruning;
pub use settings::Recipe;
pub use volume::{ThinnedVolume, VolumeInput};

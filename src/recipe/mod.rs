//! The whole job: from a mask or labels, through every stage, to a skeleton, tables and vectors.

mod dxf;
mod inks;
mod input;
mod layers;
mod note;
mod part;
mod pruning;
mod rows;
mod scale;
mod stages;
mod svg;
#[cfg(test)]
mod tests;
mod thinned;
mod verify;
mod volumes;

pub use input::Input;
pub use note::Note;
pub use part::Part;
pub use pruning::Pruning;
pub use scale::Scale;
pub use stages::Recipe;
pub use svg::SvgOptions;
pub use thinned::Thinned;
pub use volumes::{ThinnedVolume, VolumeInput, VtkOptions};

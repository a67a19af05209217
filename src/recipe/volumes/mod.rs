//! A recipe on a volume: its stages, and their result.

mod components;
mod input;
mod measured;
mod part;
mod rows;
mod stages;
mod swc;
#[cfg(test)]
mod tests;
mod thinned;
mod vtk;

pub use input::VolumeInput;
pub use thinned::ThinnedVolume;
pub use vtk::VtkOptions;

//! A recipe on a volume: its stages, and their result.

mod input;
pub mod measured;
mod part;
mod stages;
#[cfg(test)]
mod tests;
mod thinned;
mod trees;

pub use input::VolumeInput;
pub use thinned::ThinnedVolume;

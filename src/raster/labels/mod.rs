//! Images and volumes in which each value is an object of its own.

mod flat;
mod volume;

pub(crate) use flat::RunGroup;
pub use flat::{Cutout, Labels};
pub(crate) use volume::Body;
pub use volume::VolumeLabels;

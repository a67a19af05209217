//! Images and volumes in which each value is an object of its own.

mod flat;
mod solid;

pub(crate) use flat::RunGroup;
pub use flat::{Cutout, Labels};
pub(crate) use solid::Body;
pub use solid::VolumeLabels;

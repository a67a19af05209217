//! Images and volumes in which each value is an object of its own.

mod flat;

pub(crate) use flat::RunGroup;
pub use flat::{Cutout, Labels};

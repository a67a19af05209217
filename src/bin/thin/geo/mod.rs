//! Where an image lies on the Earth, and in which coordinate system.

mod affine;
mod system;
mod tags;
pub mod wkt;

pub use affine::Affine;
pub use system::System;
pub use tags::GeoTags;

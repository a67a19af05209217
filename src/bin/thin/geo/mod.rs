//! Where an image lies on the Earth, and in which coordinate system.

mod affine;
mod definition;
mod epsg;
mod system;
mod tags;
mod user_defined;
mod wkt;

pub use affine::Affine;
pub use system::System;
pub use tags::GeoTags;

//! Small tools that know nothing of images.

pub mod bits;
mod cancel;
mod colour;
mod debug;
pub mod decimal;
pub mod disjoint_sets;
mod error;
pub mod lengths;
pub mod memory;
pub mod once;
pub mod threads;
mod vectorised;
pub mod zeros;

pub use cancel::Cancel;
pub use colour::Colour;
pub(crate) use debug::debug_with;
pub use error::Error;

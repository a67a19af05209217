//! Small tools that know nothing of images.

pub mod bits;
pub mod decimal;
pub mod disjoint_sets;
mod error;
pub mod memory;
pub mod threads;

pub use error::Error;

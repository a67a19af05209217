//! A recipe on a flat image: its stages, and their result.

pub mod inks;
mod input;
pub mod part;
mod scale;
mod stages;
#[cfg(test)]
mod tests;
pub mod thinned;
mod trees;

pub use input::Input;
pub use part::Part;
pub use scale::Scale;
pub use thinned::Thinned;

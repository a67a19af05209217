//! Mends a shape before it is thinned.

mod extend;
mod gaps;
mod specks;
#[cfg(test)]
mod tests;
mod tips;

pub use extend::extend;
pub use gaps::close_gaps;
pub use specks::{fill_holes, remove_specks};

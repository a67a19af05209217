//! Mends a shape before it is thinned.

mod specks;

pub use specks::{fill_holes, remove_specks};

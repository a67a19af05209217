//! How long and how wide the parts of a graph are.

mod branches;
mod width;

pub use branches::Measures;

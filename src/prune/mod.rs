//! Takes branches off a skeleton.

mod erase;
mod longest_path;
mod spurs;

pub use longest_path::longest_paths;
pub use spurs::{SpurLimit, prune};

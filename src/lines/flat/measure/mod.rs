//! Measures the branches, nodes and components of a graph.

mod branches;
mod components;
mod nodes;
mod ruler;
#[cfg(test)]
mod tests;
mod width;

pub use branches::{Measures, Station};
pub use components::ComponentMeasures;
pub use nodes::NodeMeasures;
pub use ruler::Ruler;
pub(super) use width::direction_at;

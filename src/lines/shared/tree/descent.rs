//! Turns the branches of one component away from its root, and finds where each stands in the tree.

use super::component::Space;
use super::walk::Opened;
use super::{angles, main_path, sizes};
use crate::lines::shared::adjacency::EdgeEnd;
use crate::lines::shared::network::Network;

/// Where a branch stands in its tree.
#[derive(Clone, Copy, Default)]
pub struct Descent {
    /// The branch that ends where this one starts, or `None` at the root.
    pub parent: Option<usize>,
    pub generation: usize,
    /// Strahler's order. A branch that closes a loop has none.
    pub strahler: Option<usize>,
    pub root_distance: f64,
    /// The degrees by which the branch turns from its parent's direction.
    pub angle: Option<f64>,
    pub min_width: f64,
    pub is_main: bool,
}

impl Descent {
    pub fn closes_a_loop(self) -> bool {
        self.strahler.is_none()
    }

    /// The same for a table, where the lengths are multiplied by `scale`, and `before` branches of
    /// other lines come first.
    pub fn in_table(self, scale: f64, before: usize) -> Self {
        Self {
            parent: self.parent.map(|parent| before + parent),
            root_distance: self.root_distance * scale,
            min_width: self.min_width * scale,
            ..self
        }
    }
}

/// Turns each tube to lead away from the root, and returns the descent of each.
pub fn grow(network: &mut Network, root: usize, space: &mut impl Space) -> Vec<Descent> {
    let sizes = sizes::of_tubes(network, space);
    let mut descents = vec![Descent::default(); network.tubes.len()];
    for entry in main_path::find(network, root, &sizes) {
        descents[entry.edge()].is_main = true;
    }
    // No loop is opened on the main path.
    let width = |tube: usize| if descents[tube].is_main { f64::MAX } else { sizes[tube].neck() };
    let opened = Opened::new(network, root, &sizes, width);
    for entry in opened.entries.iter().filter(|entry| entry.side() == 1) {
        network.tubes[entry.edge()].reverse();
    }
    // A line of pixels can measure a little otherwise from its other end.
    let sizes = sizes::of_tubes(network, space);
    let mut ending_at: Vec<Option<usize>> = vec![None; network.nodes];
    for (number, tube) in opened.entries.iter().map(|entry| entry.edge()).enumerate() {
        let [from, to] = network.tubes[tube].nodes;
        let mut descent = Descent { min_width: 2.0 * sizes[tube].least_radius, ..descents[tube] };
        if let Some(parent) = ending_at[from] {
            descent.parent = Some(parent);
            descent.generation = descents[parent].generation + 1;
            descent.root_distance = descents[parent].root_distance + sizes[parent].length;
        }
        descents[tube] = descent;
        if number < opened.tree().len() {
            ending_at[to] = Some(tube);
        }
    }
    order_by_strahler(&mut descents, opened.tree());
    let parents = Vec::from_iter(descents.iter().map(|descent| descent.parent));
    for (descent, angle) in
        descents.iter_mut().zip(angles::measure(&parents, network, &sizes, space))
    {
        descent.angle = angle;
    }
    descents
}

/// A tip has the order 1. Any other branch has the highest order of its children, and one more if
/// two children have that.
fn order_by_strahler(descents: &mut [Descent], tree: &[EdgeEnd]) {
    // For each branch, the two highest orders among its children.
    let mut highest = vec![[0; 2]; descents.len()];
    for tube in tree.iter().rev().map(|entry| entry.edge()) {
        let [first, second] = highest[tube];
        let order = if first == second { first + 1 } else { first };
        descents[tube].strahler = Some(order);
        if let Some(parent) = descents[tube].parent {
            let [first, second] = highest[parent];
            highest[parent] = [first.max(order), second.max(first.min(order))];
        }
    }
}

//! Turns the branches of one component away from its root, and finds where each stands in the tree.

use std::cmp::Reverse;

use super::component::{Space, thousandths};
use super::sizes::{self, Size};
use super::{angles, walk};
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
    let (tree, closers) = turn_outwards(network, root, space);
    let sizes = sizes::of_tubes(network, space);
    let mut descents = vec![Descent::default(); network.tubes.len()];
    let mut ending_at: Vec<Option<usize>> = vec![None; network.nodes];
    for (number, &tube) in tree.iter().chain(&closers).enumerate() {
        let [from, to] = network.tubes[tube].nodes;
        let mut descent = Descent { min_width: 2.0 * sizes[tube].least_radius, ..descents[tube] };
        if let Some(parent) = ending_at[from] {
            descent.parent = Some(parent);
            descent.generation = descents[parent].generation + 1;
            descent.root_distance = descents[parent].root_distance + sizes[parent].length;
        }
        descents[tube] = descent;
        if number < tree.len() {
            ending_at[to] = Some(tube);
        }
    }
    order_by_strahler(&mut descents, &tree);
    mark_the_main_path(&mut descents, network, &tree, &closers, &sizes);
    angles::measure(&mut descents, network, &sizes, space);
    descents
}

/// Returns the tubes of the tree, each after its parent, and those that close loops.
fn turn_outwards(
    network: &mut Network,
    root: usize,
    space: &impl Space,
) -> (Vec<usize>, Vec<usize>) {
    let sizes = sizes::of_tubes(network, space);
    let closers = walk::loop_closers(network, |tube| thousandths(sizes[tube].least_radius) as f64);
    let mut is_walked = vec![false; network.tubes.len()];
    for &closer in &closers {
        is_walked[closer] = true;
    }
    let mut tree = Vec::new();
    let mut root_distances = vec![0.0; network.nodes];
    for entry in walk::outwards(&network.graph(), root, &mut is_walked) {
        let tube = &mut network.tubes[entry.edge()];
        if entry.side() == 1 {
            tube.reverse();
        }
        root_distances[tube.nodes[1]] = root_distances[tube.nodes[0]] + sizes[entry.edge()].length;
        tree.push(entry.edge());
    }
    for &closer in &closers {
        let tube = &mut network.tubes[closer];
        let [start, end] = [0, 1].map(|side| {
            (thousandths(root_distances[tube.nodes[side]]), tube.end(side).centre.reading_order())
        });
        if end < start {
            tube.reverse();
        }
    }
    (tree, closers)
}

/// A tip has the order 1. Any other branch has the highest order of its children, and one more if
/// two children have that.
fn order_by_strahler(descents: &mut [Descent], tree: &[usize]) {
    // For each branch, the two highest orders among its children.
    let mut highest = vec![[0; 2]; descents.len()];
    for &tube in tree.iter().rev() {
        let [first, second] = highest[tube];
        let order = if first == second { first + 1 } else { first };
        descents[tube].strahler = Some(order);
        if let Some(parent) = descents[tube].parent {
            let [first, second] = highest[parent];
            highest[parent] = [first.max(order), second.max(first.min(order))];
        }
    }
}

fn mark_the_main_path(
    descents: &mut [Descent],
    network: &Network,
    tree: &[usize],
    closers: &[usize],
    sizes: &[Size],
) {
    // The bulk of each branch with all that hangs from it.
    let mut bulks = Vec::from_iter(sizes.iter().map(|size| size.bulk));
    for &tube in closers.iter().chain(tree.iter().rev()) {
        if let Some(parent) = descents[tube].parent {
            bulks[parent] += bulks[tube];
        }
    }
    let rank = |tube: usize| {
        (thousandths(bulks[tube]), Reverse(network.tubes[tube].end(1).centre.reading_order()))
    };
    // A loop is no way onward, unless the component has nothing else.
    let choices = if tree.is_empty() { closers } else { tree };
    let mut first = None;
    let mut heirs = vec![None; descents.len()];
    for &tube in choices {
        let heir = descents[tube].parent.map_or(&mut first, |parent| &mut heirs[parent]);
        if heir.is_none_or(|other| rank(tube) > rank(other)) {
            *heir = Some(tube);
        }
    }
    for tube in std::iter::successors(first, |&tube| heirs[tube]) {
        descents[tube].is_main = true;
    }
}

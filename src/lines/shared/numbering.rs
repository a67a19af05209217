//! Numbers for the nodes and the components of a list of branches.

use super::NodeKind;
use crate::support::disjoint_sets::DisjointSets;

/// A node, with the number that it had before.
#[derive(Clone, Copy)]
pub struct Numbered {
    pub old_number: usize,
    pub kind: NodeKind,
    pub degree: usize,
    pub component: usize,
}

/// Numbers the nodes in the order in which branches first name them.
pub struct NodeNumbering {
    /// The new number for each old one, once a branch has named it.
    new_numbers: Vec<Option<usize>>,
    pub nodes: Vec<Numbered>,
}

impl NodeNumbering {
    /// Makes a numbering for nodes whose old numbers are below `count`.
    pub fn new(count: usize) -> Self {
        Self { new_numbers: vec![None; count], nodes: Vec::with_capacity(count) }
    }

    /// Takes the next branch, and returns the new numbers of its two nodes.
    pub fn add_branch(&mut self, ends: [usize; 2], component: usize, is_dot: bool) -> [usize; 2] {
        let is_loop = ends[0] == ends[1];
        ends.map(|old_number| {
            let number = *self.new_numbers[old_number].get_or_insert(self.nodes.len());
            if number == self.nodes.len() {
                self.nodes.push(Numbered { old_number, kind: NodeKind::Dot, degree: 0, component });
            }
            if !is_dot {
                let node = &mut self.nodes[number];
                node.degree += 1;
                node.kind = match node.degree {
                    1 => NodeKind::End,
                    2 if is_loop => NodeKind::Cycle,
                    _ => NodeKind::Junction,
                };
            }
            number
        })
    }
}

/// For each branch, the least of the keys of all branches in its component.
///
/// Each branch is given as its two nodes, which are below `nodes`, and a key such as its first pixel.
pub fn component_keys<K: Copy + Ord>(branches: &[([usize; 2], K)], nodes: usize) -> Vec<K> {
    let mut sets = DisjointSets::new(nodes);
    for &([from, to], _) in branches {
        sets.join(from, to);
    }
    let mut least = vec![None; nodes];
    for &([from, _], key) in branches {
        let known = least[sets.root(from)].get_or_insert(key);
        *known = key.min(*known);
    }
    branches.iter().map(|&([from, _], key)| least[sets.root(from)].unwrap_or(key)).collect()
}

//! Finds the links between voxels that must go so that no false cycle is left.
//!
//! Three voxels that touch one another enclose nothing. So each such triangle says that one cycle
//! is false. Gaussian elimination over these cycles drops one link for each that is independent,
//! and prefers to drop long links.

use std::cmp::Ordering;

use crate::Error;
use crate::support::disjoint_sets::DisjointSets;
use crate::support::memory;

/// A link's squared length, and then its index. A cycle loses its highest link.
type Rank = (u8, u32);

#[derive(Clone, Copy, PartialEq)]
enum Link {
    /// It is in the shortest spanning forest, so it is the highest link of no cycle.
    InForest,
    /// It closes a cycle that is true, as far as is known.
    Kept,
    /// It closes a false cycle with the forest alone.
    Spanned,
    /// It is the highest link of the stored cycle with this number.
    Closes(u32),
}

/// Independent false cycles, of which no two have the same highest link.
///
/// A cycle is a sorted list of ranks. It leaves out the links that are in the forest or spanned by
/// it, since they cannot change the result. That keeps the lists short on a surface.
pub struct FalseCycles {
    links: Vec<Link>,
    squared_lengths: Vec<u8>,
    /// The stored cycles, one after another.
    ranks: Vec<Rank>,
    /// The index in `ranks` at which each cycle starts, and then the number of all ranks.
    starts: Vec<usize>,
    /// The cycle that is being reduced, and room for its next form.
    cycle: Vec<Rank>,
    reduced: Vec<Rank>,
}

impl FalseCycles {
    /// Each of the `pairs` links two voxels, whose numbers are below `voxels`.
    pub fn new(pairs: &[[u32; 2]], squared_lengths: Vec<u8>, voxels: usize) -> Self {
        let mut links = vec![Link::Kept; pairs.len()];
        let mut trees = DisjointSets::new(voxels);
        for length in 1..=3 {
            for link in (0..pairs.len()).filter(|&link| squared_lengths[link] == length) {
                let a = trees.root(pairs[link][0] as usize);
                let b = trees.root(pairs[link][1] as usize);
                if a != b {
                    trees.join(a, b);
                    links[link] = Link::InForest;
                }
            }
        }
        Self {
            links,
            squared_lengths,
            ranks: Vec::new(),
            starts: vec![0],
            cycle: Vec::new(),
            reduced: Vec::new(),
        }
    }

    pub fn keeps(&self, link: usize) -> bool {
        matches!(self.links[link], Link::InForest | Link::Kept)
    }

    fn matters(&self, &(_, link): &Rank) -> bool {
        !matches!(self.links[link as usize], Link::InForest | Link::Spanned)
    }

    /// Takes in the three links of a triangle.
    pub fn add(&mut self, triangle: [usize; 3]) -> Result<(), Error> {
        self.cycle.clear();
        for link in triangle {
            let rank = (self.squared_lengths[link], link as u32);
            if self.matters(&rank) {
                self.cycle.push(rank);
            }
        }
        self.cycle.sort_unstable();
        while let Some(&(_, highest)) = self.cycle.last() {
            let is_alone = self.cycle.len() == 1;
            let link = &mut self.links[highest as usize];
            let known = *link;
            if is_alone {
                *link = Link::Spanned;
            }
            match known {
                Link::Closes(number) => self.reduce_by(number as usize),
                _ if is_alone => break,
                _ => {
                    *link = Link::Closes(self.starts.len() as u32 - 1);
                    memory::reserve(&mut self.ranks, self.cycle.len())?;
                    self.ranks.extend(&self.cycle);
                    return memory::push(&mut self.starts, self.ranks.len());
                }
            }
        }
        Ok(())
    }

    /// Replaces the cycle with the links that are in it or in a stored cycle, but not in both.
    fn reduce_by(&mut self, number: usize) {
        let mut reduced = std::mem::take(&mut self.reduced);
        reduced.clear();
        let mut a = &self.cycle[..];
        let mut b = &self.ranks[self.starts[number]..self.starts[number + 1]];
        while let (Some(first), Some(second)) = (a.first(), b.first()) {
            match first.cmp(second) {
                Ordering::Less => reduced.extend(a.split_off_first()),
                Ordering::Greater => reduced.extend(b.split_off_first()),
                Ordering::Equal => (a, b) = (&a[1..], &b[1..]),
            }
        }
        // Both lists end in the same link, so nothing is left of either.
        reduced.retain(|rank| self.matters(rank));
        self.reduced = std::mem::replace(&mut self.cycle, reduced);
    }
}

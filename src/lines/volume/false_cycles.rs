//! Finds the links between voxels that must go so that no false cycle is left.
//!
//! Each link that is not in the shortest spanning forest closes one cycle. Three voxels that touch
//! one another enclose nothing, so the cycles of a triangle's three links cancel out. Mostly that
//! says that one cycle is false, or that two are the same. Gaussian elimination does the rest.
//! Each time the longest link goes, and of equally long ones the last.

use std::cmp::Ordering;
use std::collections::HashMap;

use crate::support::disjoint_sets::DisjointSets;
use crate::support::memory;
use crate::{Cancel, Error};

/// The number that stands for no cycle, and for all that are false.
const NO_CYCLE: usize = 0;

/// Tuned: the triangles that are left are tried again while one in this many is settled. With less,
/// the elimination gets long lists. With more, the passes cost more than they save.
const WORTH_A_PASS: usize = 64;

/// What the elimination keeps for a triangle. Most sums have only a few cycles.
const BYTES_FOR_A_SUM: usize = 256;

pub struct FalseCycles {
    /// The cycle that each link closes. They are numbered by the link's length, then by its index.
    cycles: Vec<u32>,
    /// The sets of cycles that are known to be the same.
    same: DisjointSets,
    /// The triangles that have three different cycles, as far as is known.
    unsettled: Vec<[u32; 3]>,
}

impl FalseCycles {
    /// Each of the `pairs` links two voxels, whose numbers are below `voxels`.
    pub fn new(pairs: &[[u32; 2]], squared_lengths: &[u8], voxels: usize) -> Self {
        let mut cycles = vec![NO_CYCLE as u32; pairs.len()];
        let mut last = NO_CYCLE;
        let mut trees = DisjointSets::new(voxels);
        for length in 1..=3 {
            for link in (0..pairs.len()).filter(|&link| squared_lengths[link] == length) {
                let a = trees.root(pairs[link][0] as usize);
                let b = trees.root(pairs[link][1] as usize);
                if a == b {
                    last += 1;
                    cycles[link] = last as u32;
                } else {
                    trees.join(a, b);
                }
            }
        }
        Self { cycles, same: DisjointSets::new(last + 1), unsettled: Vec::new() }
    }

    /// Takes in the three links of a triangle.
    pub fn add(&mut self, links: [usize; 3]) -> Result<(), Error> {
        match settle(&mut self.same, links.map(|link| self.cycles[link])) {
            Some(triangle) => memory::push(&mut self.unsettled, triangle),
            None => Ok(()),
        }
    }

    /// For each link, whether it stays.
    pub fn kept_links(self, cancel: &Cancel) -> Result<Vec<bool>, Error> {
        let Self { cycles, mut same, mut unsettled } = self;
        loop {
            cancel.check()?;
            let before = unsettled.len();
            unsettled.retain(|&triangle| settle(&mut same, triangle).is_some());
            if (before - unsettled.len()) * WORTH_A_PASS <= before {
                break;
            }
        }
        memory::ensure_room(unsettled.len(), BYTES_FOR_A_SUM)?;
        let mut sums = Sums::default();
        for triangle in unsettled {
            cancel.check()?;
            let mut sum = Vec::new();
            for cycle in triangle {
                sum = added(&sum, &[same.root(cycle as usize) as u32]);
            }
            sum.retain(|&cycle| cycle as usize != NO_CYCLE);
            sums.add(sum);
        }
        let is_kept = |cycle: u32| {
            let is_the_first = same.root(cycle as usize) == cycle as usize;
            is_the_first && !sums.0.contains_key(&cycle)
        };
        Ok(cycles.into_iter().map(is_kept).collect())
    }
}

/// Joins the cycles that a triangle shows to be the same. If it has three different ones, it is
/// returned.
#[inline]
fn settle(same: &mut DisjointSets, triangle: [u32; 3]) -> Option<[u32; 3]> {
    let [a, b, c] = triangle;
    match [same.root(a as usize), same.root(b as usize), same.root(c as usize)] {
        [NO_CYCLE, a, b] | [a, NO_CYCLE, b] | [a, b, NO_CYCLE] => same.join(a, b),
        [a, b, other] | [a, other, b] | [other, a, b] if a == b => same.join(other, NO_CYCLE),
        cycles => return Some(cycles.map(|cycle| cycle as u32)),
    }
    None
}

/// Independent sums of cycles that enclose nothing. Each is a sorted list, under its last cycle.
#[derive(Default)]
struct Sums(HashMap<u32, Vec<u32>>);

impl Sums {
    fn add(&mut self, mut sum: Vec<u32>) {
        while let Some(&last) = sum.last() {
            let Some(known) = self.0.get(&last) else {
                self.0.insert(last, sum);
                return;
            };
            sum = added(&sum, known);
        }
    }
}

/// The cycles that are in one of two sorted lists, but not in both.
fn added(mut a: &[u32], mut b: &[u32]) -> Vec<u32> {
    let mut sum = Vec::with_capacity(a.len() + b.len());
    while let (Some(first), Some(second)) = (a.first(), b.first()) {
        match first.cmp(second) {
            Ordering::Less => sum.extend(a.split_off_first()),
            Ordering::Greater => sum.extend(b.split_off_first()),
            Ordering::Equal => (a, b) = (&a[1..], &b[1..]),
        }
    }
    sum.extend(a.iter().chain(b));
    sum
}

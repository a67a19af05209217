//! Chooses the spurs to remove, shortest first.
//!
//! Only a branch from a free end to a junction can go. When a junction is down to two branches
//! they become one, so the last arm of a fork survives as the tip of its line.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A factor that leaves room for rounding where a chord is compared with a length.
const ROUNDING_MARGIN: f64 = 1.001;

/// The lengths that are needed to choose a skeleton's spurs.
pub trait BranchLengths {
    /// The length under which a spur at this junction is removed.
    fn limit_at(&mut self, node: usize) -> f64;

    fn length(&mut self, branch: usize) -> f64;

    /// The straight distance between a branch's ends, which is quicker to find than its length.
    fn chord(&self, branch: usize) -> f64;
}

/// One end of a branch.
#[derive(Clone, Copy)]
pub struct BranchEnd {
    pub branch: usize,
    /// Which end this is: 0 for the branch's start, and 1 for its end.
    pub side: usize,
    pub node: usize,
}

/// Chooses the spurs, and returns the end at which each leaves its junction. It also lowers
/// `degrees` to what the cuts leave. `branches` gives the two nodes of each branch.
pub fn cut_spurs(
    lengths: &mut impl BranchLengths,
    branches: impl ExactSizeIterator<Item = [usize; 2]>,
    degrees: &mut [usize],
) -> Vec<BranchEnd> {
    let mut queue = SpurQueue {
        lengths,
        chains: Vec::with_capacity(2 * branches.len()),
        latest: vec![None; degrees.len()],
        degrees,
        spurs: BinaryHeap::new(),
    };
    for (branch, nodes) in branches.enumerate() {
        if nodes.iter().any(|&node| queue.degrees[node] > 2) {
            let ends = [0, 1].map(|side| BranchEnd { branch, side, node: nodes[side] });
            queue.add(ends, Length::OfBranch(branch));
        }
    }
    std::iter::from_fn(|| queue.cut_shortest()).collect()
}

/// One branch, or several that have been merged end to end.
#[derive(Clone, Copy)]
struct Chain {
    ends: [BranchEnd; 2],
    length: Length,
    /// This is false once the chain has been cut or merged.
    is_there: bool,
    /// For each end, the chain that met that node before this one. So the chains at a node form a
    /// linked list.
    earlier: [Option<u32>; 2],
}

/// The length of a chain. It is measured only on demand, since most are never needed.
#[derive(Clone, Copy)]
enum Length {
    OfBranch(usize),
    Known(f64),
}

/// A spur in the queue. Spurs sort by length, and then by the order in which they were added.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Spur {
    /// The bits of the length. Those of a positive number sort as the number does.
    length_bits: u64,
    chain: usize,
}

struct SpurQueue<'a, L> {
    lengths: &'a mut L,
    chains: Vec<Chain>,
    /// For each node, the last chain that met there.
    latest: Vec<Option<u32>>,
    degrees: &'a mut [usize],
    spurs: BinaryHeap<Reverse<Spur>>,
}

impl<L: BranchLengths> SpurQueue<'_, L> {
    /// Stores a chain with its free end first, if it has one.
    fn add(&mut self, mut ends: [BranchEnd; 2], mut length: Length) {
        ends.sort_by_key(|end| self.degrees[end.node]);
        let index = self.chains.len();
        let [tip, base] = ends.map(|end| end.node);
        if self.degrees[tip] == 1 && self.degrees[base] > 2 {
            let limit = self.lengths.limit_at(base);
            if self.might_be_under(length, limit) {
                let known = self.measure(length);
                length = Length::Known(known);
                if known < limit {
                    self.spurs.push(Reverse(Spur { length_bits: known.to_bits(), chain: index }));
                }
            }
        }
        let earlier = [tip, base].map(|node| self.latest[node].replace(index as u32));
        self.chains.push(Chain { ends, length, is_there: true, earlier });
    }

    /// A quick test that spares most measuring: no line is shorter than its chord, except by
    /// rounding.
    fn might_be_under(&self, length: Length, limit: f64) -> bool {
        let Length::OfBranch(branch) = length else { return true };
        self.lengths.chord(branch) < limit * ROUNDING_MARGIN
    }

    fn measure(&mut self, length: Length) -> f64 {
        match length {
            Length::Known(length) => length,
            Length::OfBranch(branch) => self.lengths.length(branch),
        }
    }

    fn take(&mut self, index: usize) -> Option<Chain> {
        let chain = &mut self.chains[index];
        std::mem::take(&mut chain.is_there).then_some(*chain)
    }

    /// Cuts the shortest spur, and returns the end at which it left its junction.
    fn cut_shortest(&mut self) -> Option<BranchEnd> {
        let base = loop {
            let Reverse(spur) = self.spurs.pop()?;
            if let Some(chain) = self.take(spur.chain) {
                break chain.ends[1];
            }
        };
        self.degrees[base.node] -= 1;
        if self.degrees[base.node] == 2 {
            self.merge_at(base.node);
        }
        Some(base)
    }

    /// Makes one chain of the two that are left at a node.
    fn merge_at(&mut self, node: usize) {
        let starts_here = |chain: &Chain| chain.ends[0].node == node;
        let mut next = self.latest[node];
        let mut left = std::iter::from_fn(|| {
            let index = next? as usize;
            next = self.chains[index].earlier[usize::from(!starts_here(&self.chains[index]))];
            Some(self.take(index))
        })
        .flatten();
        // If only one chain is left, it is a loop. That is now a cycle with nothing to prune.
        if let (Some(a), Some(b)) = (left.next(), left.next()) {
            let far_end = |chain: Chain| chain.ends[usize::from(starts_here(&chain))];
            let length = self.measure(a.length) + self.measure(b.length);
            self.add([far_end(b), far_end(a)], Length::Known(length));
        }
    }
}

//! Removes spurs, shortest first.
//!
//! Only a branch from a free end to a junction can go. When a junction is down to two branches
//! they become one, so the last arm of a fork survives as the tip of its line.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::erase::cut_off;
use crate::geometry::path;
use crate::trace::{End, Trace};
use crate::{Bitmap, Error};

/// `limits` gives, for each node of a trace, the length under which a spur of it goes.
pub fn remove_spurs(
    skeleton: &mut Bitmap,
    limits: impl Fn(&Trace) -> Vec<f64>,
) -> Result<(), Error> {
    // Erasing pixels can move a junction by one, so trace again until nothing changes.
    loop {
        let trace = Trace::of(skeleton)?;
        let mut network = Network::new(&trace, limits(&trace));
        let cuts: Vec<End> = std::iter::from_fn(|| network.cut_shortest_spur()).collect();
        if cuts.is_empty() {
            return Ok(());
        }
        cut_off(&trace, &cuts, &network.degrees, skeleton);
    }
}

/// One branch, or several that have been merged.
#[derive(Clone, Copy)]
struct Stretch {
    ends: [End; 2],
    length: f64,
}

/// Spurs sort by length, and then by age.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Spur {
    /// The bits of a positive number sort as the number does.
    length_bits: u64,
    stretch: usize,
}

struct Network {
    /// `None` once cut or merged.
    stretches: Vec<Option<Stretch>>,
    /// For each node: the stretches that ever met there, how many still do, and its spur limit.
    meeting: Vec<Vec<usize>>,
    degrees: Vec<usize>,
    limits: Vec<f64>,
    spurs: BinaryHeap<Reverse<Spur>>,
}

impl Network {
    fn new(trace: &Trace, limits: Vec<f64>) -> Self {
        let mut network = Self {
            stretches: Vec::new(),
            meeting: vec![Vec::new(); trace.nodes.len()],
            degrees: trace.nodes.iter().map(|node| node.degree).collect(),
            limits,
            spurs: BinaryHeap::new(),
        };
        for branch in &trace.branches {
            network.add(Stretch {
                ends: branch.ends,
                length: path::length(&trace.points(branch).collect::<Vec<_>>(), &mut Vec::new()),
            });
        }
        network
    }

    /// Stores a stretch with its free end, if it has one, first.
    fn add(&mut self, mut stretch: Stretch) {
        stretch.ends.sort_by_key(|end| self.degrees[end.node]);
        let (index, [tip, base]) = (self.stretches.len(), stretch.ends.map(|end| end.node));
        if self.degrees[tip] == 1 && self.degrees[base] > 2 && stretch.length < self.limits[base] {
            self.spurs
                .push(Reverse(Spur { length_bits: stretch.length.to_bits(), stretch: index }));
        }
        self.meeting[tip].push(index);
        self.meeting[base].push(index);
        self.stretches.push(Some(stretch));
    }

    /// Returns where the spur left its junction.
    fn cut_shortest_spur(&mut self) -> Option<End> {
        let mut shortest_first = std::iter::from_fn(|| self.spurs.pop());
        let spur = shortest_first.find_map(|Reverse(spur)| self.stretches[spur.stretch].take())?;
        let base = spur.ends[1];
        self.degrees[base.node] -= 1;
        if self.degrees[base.node] == 2 {
            self.merge_at(base.node);
        }
        Some(base)
    }

    fn merge_at(&mut self, node: usize) {
        let mut left = self.meeting[node].iter().filter_map(|&index| self.stretches[index].take());
        // If there is only one, it is a loop, and now a cycle with nothing to prune.
        if let (Some(a), Some(b)) = (left.next(), left.next()) {
            let far = |stretch: Stretch| stretch.ends[usize::from(stretch.ends[0].node == node)];
            self.add(Stretch { ends: [far(a), far(b)], length: a.length + b.length });
        }
    }
}

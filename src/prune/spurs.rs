//! Removes spurs, shortest first.
//!
//! Only a branch from a free end to a junction can go. When a junction is down to two branches
//! they become one, so the last arm of a fork survives as the tip of its line.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::erase::cut_off;
use crate::geometry::{Point, path};
use crate::trace::{End, Trace};
use crate::{Bitmap, Error};

/// `limit_at` gives the length under which a spur goes, from the place of its junction.
pub fn remove_spurs(
    skeleton: &mut Bitmap,
    mut limit_at: impl FnMut((usize, usize)) -> f64,
) -> Result<(), Error> {
    // Erasing pixels can move a junction by one, so trace what changed again until nothing does.
    let mut trace = Trace::of(skeleton)?;
    loop {
        let mut network = Network::new(&trace, &mut limit_at);
        let cuts: Vec<End> = std::iter::from_fn(|| network.cut_shortest_spur()).collect();
        if cuts.is_empty() {
            return Ok(());
        }
        cut_off(&trace, &cuts, &network.degrees, skeleton);
        drop(network);
        trace = trace.again(skeleton, &cuts)?;
    }
}

/// One branch, or several that have been merged.
#[derive(Clone, Copy)]
struct Stretch {
    ends: [End; 2],
    length: Length,
    /// Until it is cut or merged.
    is_there: bool,
    /// For each end, the stretch that met that node before it.
    earlier: [Option<u32>; 2],
}

/// Most branches need never be measured.
#[derive(Clone, Copy)]
enum Length {
    OfBranch(usize),
    Known(f64),
}

/// Spurs sort by length, and then by age.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Spur {
    /// The bits of a positive number sort as the number does.
    length_bits: u64,
    stretch: usize,
}

struct Network<'a> {
    trace: &'a Trace,
    limit_at: &'a mut dyn FnMut((usize, usize)) -> f64,
    stretches: Vec<Stretch>,
    /// For each node: the last stretch that met there, and how many still do.
    latest: Vec<Option<u32>>,
    degrees: Vec<usize>,
    spurs: BinaryHeap<Reverse<Spur>>,
    buffers: [Vec<Point>; 2],
}

impl<'a> Network<'a> {
    fn new(trace: &'a Trace, limit_at: &'a mut dyn FnMut((usize, usize)) -> f64) -> Self {
        let mut network = Self {
            trace,
            limit_at,
            stretches: Vec::with_capacity(2 * trace.branches.len()),
            latest: vec![None; trace.nodes.len()],
            degrees: trace.nodes.iter().map(|node| node.degree).collect(),
            spurs: BinaryHeap::new(),
            buffers: Default::default(),
        };
        for (index, branch) in trace.branches.iter().enumerate() {
            if branch.ends.iter().any(|end| network.degrees[end.node] > 2) {
                network.add(branch.ends, Length::OfBranch(index));
            }
        }
        network
    }

    /// Stores a stretch with its free end, if it has one, first.
    fn add(&mut self, mut ends: [End; 2], mut length: Length) {
        ends.sort_by_key(|end| self.degrees[end.node]);
        let (index, [tip, base]) = (self.stretches.len(), ends.map(|end| end.node));
        if self.degrees[tip] == 1 && self.degrees[base] > 2 {
            let limit = (self.limit_at)(self.trace.pixels[self.trace.nodes[base].pixel].place());
            if self.might_be_under(length, limit) {
                let known = self.measure(length);
                length = Length::Known(known);
                if known < limit {
                    self.spurs.push(Reverse(Spur { length_bits: known.to_bits(), stretch: index }));
                }
            }
        }
        let earlier = [tip, base].map(|node| self.latest[node].replace(index as u32));
        self.stretches.push(Stretch { ends, length, is_there: true, earlier });
    }

    /// No line is shorter than its chord, but for rounding.
    fn might_be_under(&self, length: Length, limit: f64) -> bool {
        let Length::OfBranch(index) = length else { return true };
        let path = self.trace.path(&self.trace.branches[index]);
        let [from, to] = [path[0], path[path.len() - 1]].map(|id| self.trace.pixels[id].point());
        from.distance(to) < limit * 1.001
    }

    fn measure(&mut self, length: Length) -> f64 {
        match length {
            Length::Known(length) => length,
            Length::OfBranch(index) => {
                let [points, line] = &mut self.buffers;
                points.clear();
                points.extend(self.trace.points(&self.trace.branches[index]));
                path::length(points, line)
            }
        }
    }

    fn take(&mut self, index: usize) -> Option<Stretch> {
        let stretch = &mut self.stretches[index];
        std::mem::take(&mut stretch.is_there).then_some(*stretch)
    }

    /// Returns where the spur left its junction.
    fn cut_shortest_spur(&mut self) -> Option<End> {
        let base = loop {
            let Reverse(spur) = self.spurs.pop()?;
            if let Some(stretch) = self.take(spur.stretch) {
                break stretch.ends[1];
            }
        };
        self.degrees[base.node] -= 1;
        if self.degrees[base.node] == 2 {
            self.merge_at(base.node);
        }
        Some(base)
    }

    fn merge_at(&mut self, node: usize) {
        let is_first_end = |stretch: &Stretch| stretch.ends[0].node == node;
        let mut next = self.latest[node];
        let mut left = std::iter::from_fn(|| {
            let index = next? as usize;
            next =
                self.stretches[index].earlier[usize::from(!is_first_end(&self.stretches[index]))];
            Some(self.take(index))
        })
        .flatten();
        // If there is only one, it is a loop, and now a cycle with nothing to prune.
        if let (Some(a), Some(b)) = (left.next(), left.next()) {
            let far = |stretch: Stretch| stretch.ends[usize::from(is_first_end(&stretch))];
            let length = self.measure(a.length) + self.measure(b.length);
            self.add([far(b), far(a)], Length::Known(length));
        }
    }
}

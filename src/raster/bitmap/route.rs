//! A short route through the object between two nearby pixels, by breadth-first search.

use std::collections::VecDeque;
use std::collections::hash_map::{Entry, HashMap};

use super::Bitmap;

/// Tuned: the search gives up after visiting this many pixels. With fewer it misses longer detours,
/// and with more it wastes time where there is no short route.
const MOST_VISITED_PIXELS: usize = 2000;

type Pixel = (usize, usize);

impl Bitmap {
    /// The object pixels after `from`, up to and including `to`. Each touches the one before.
    /// Returns `None` if no short route is found.
    pub(crate) fn route(&self, from: Pixel, to: Pixel) -> Option<Vec<Pixel>> {
        self.route_within(from, to, MOST_VISITED_PIXELS)
    }

    /// The same, but the search goes on until it has visited `most` pixels.
    pub(crate) fn route_within(&self, from: Pixel, to: Pixel, most: usize) -> Option<Vec<Pixel>> {
        const STEPS: [(isize, isize); 8] =
            [(0, -1), (1, 0), (0, 1), (-1, 0), (1, -1), (1, 1), (-1, 1), (-1, -1)];
        // The search starts at `to`, so each visited pixel maps to the next one on its way there.
        let mut onward = HashMap::from([(to, to)]);
        let mut queue = VecDeque::from([to]);
        while !onward.contains_key(&from) {
            let (x, y) = queue.pop_front().filter(|_| onward.len() < most)?;
            for (east, down) in STEPS {
                let next = (x.wrapping_add_signed(east), y.wrapping_add_signed(down));
                if self.get(next.0, next.1)
                    && let Entry::Vacant(entry) = onward.entry(next)
                {
                    entry.insert((x, y));
                    queue.push_back(next);
                }
            }
        }
        let route =
            std::iter::successors(Some(from), |pixel| (*pixel != to).then(|| onward[pixel]));
        Some(route.skip(1).collect())
    }
}

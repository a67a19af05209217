//! Keeps the main axis of each component: the shortest way between its two farthest pixels.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Bitmap, Error};

use crate::trace::{Id, PerPixel, Pixels, Trace};

/// The cost of a step to a side and to a corner, in whole numbers so that ties are exact.
const STEP_COSTS: [u64; 2] = [1000, 1414];

/// Each search starts from the farthest pixel of the one before. Two are exact for a tree; with
/// loops, more can find a longer axis.
const SEARCHES: usize = 4;

/// The main axis of each component of a skeleton: the shortest way between its two farthest
/// pixels. That is exact for a tree. A plain ring has no ends, and stays whole.
///
/// ```
/// use thinning::{Bitmap, longest_paths};
///
/// let axis = longest_paths(&Bitmap::from_text("...#.../...#.../#######")?)?;
/// assert_eq!(axis, Bitmap::from_text("......./......./#######")?);
/// # Ok::<(), thinning::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`] if the working memory cannot be had.
pub fn longest_paths(skeleton: &Bitmap) -> Result<Bitmap, Error> {
    let trace = Trace::of(skeleton)?;
    let mut axes = Bitmap::new(skeleton.width(), skeleton.height())?;
    let mut search = Search {
        pixels: &trace.pixels,
        costs: PerPixel::new(&trace.pixels, u64::MAX),
        previous: PerPixel::new(&trace.pixels, 0),
        reached: Vec::new(),
    };
    for component in trace.branches.chunk_by(|a, b| a.component == b.component) {
        let axis = match component {
            [only] if trace.nodes[only.ends[0].node].degree == 2 => trace.path(only).to_vec(),
            _ => search.axis(trace.path(&component[0])[0]),
        };
        for (x, y) in axis.into_iter().map(|id| trace.pixels[id].place()) {
            axes.set(x, y, true);
        }
    }
    Ok(axes)
}

struct Search<'a> {
    pixels: &'a Pixels,
    costs: PerPixel<u64>,
    previous: PerPixel<Id>,
    /// The pixels of the last search, nearest first.
    reached: Vec<Id>,
}

impl Search<'_> {
    /// The longest path found in the component of `start`.
    fn axis(&mut self, start: Id) -> Vec<Id> {
        let far_end = (0..SEARCHES).fold(start, |from, _| self.farthest(from));
        let step_back = |&id: &Id| Some(self.previous[id]).filter(|&before| before != id);
        std::iter::successors(Some(far_end), step_back).collect()
    }

    /// Dijkstra's algorithm.
    fn farthest(&mut self, start: Id) -> Id {
        self.reached.drain(..).for_each(|id| self.costs[id] = u64::MAX);
        (self.costs[start], self.previous[start]) = (0, start);
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((cost, id))) = queue.pop() {
            if cost > self.costs[id] {
                continue;
            }
            self.reached.push(id);
            for (direction, next) in self.pixels.linked(id) {
                let cost = cost + STEP_COSTS[direction as usize % 2];
                if cost < self.costs[next] {
                    (self.costs[next], self.previous[next]) = (cost, id);
                    queue.push(Reverse((cost, next)));
                }
            }
        }
        self.reached.last().copied().unwrap_or(start)
    }
}

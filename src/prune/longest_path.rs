//! Keeps the main axis of each component: the shortest way between its two farthest pixels.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Bitmap, Error};

use super::pixels::{Id, PerPixel, Pixels};
use super::{Graph, Kind};

/// The cost of a step to a side and to a corner, in whole numbers so that ties are exact.
const STEP_COSTS: [u64; 2] = [1000, 1414];

/// Each search starts from the farthest pixel of the one before. Two are exact for a tree; with
/// loops, more can find a longer axis.
const SEARCHES: usize = 4;

/// A plain ring has no ends, and stays whole.
pub fn keep_longest_paths(skeleton: &Bitmap) -> Result<Bitmap, Error> {
    let graph = Graph::of(skeleton)?;
    let mut axes = Bitmap::new(skeleton.width(), skeleton.height())?;
    let mut search = Search {
        pixels: &graph.pixels,
        costs: PerPixel::new(&graph.pixels, u64::MAX),
        previous: PerPixel::new(&graph.pixels, 0),
        reached: Vec::new(),
    };
    for component in graph.branches.chunk_by(|a, b| a.component == b.component) {
        let axis = match component {
            [only] if only.kind == Kind::Cycle => only.path.clone(),
            _ => {
                let far = (0..SEARCHES).fold(component[0].path[0], |from, _| search.farthest(from));
                let back = |&id: &Id| Some(search.previous[id]).filter(|&before| before != id);
                std::iter::successors(Some(far), back).collect()
            }
        };
        for (x, y) in axis.into_iter().map(|id| graph.pixels[id].place()) {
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

//! One parallel step over a band: list the due tiles, judge them into the back buffer, commit.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64, u64x8};

use super::Rule;
use super::band::{Band, DeletedLines};
use super::view::{Columns, View};
use crate::raster::bitmap::Tile;
use crate::vectorised;

/// Tuned: how many tiles are judged at a time. With fewer, each loop is too short to run at full
/// speed. More would not stay in the nearest cache.
const BATCH: usize = 160;

/// The only code of a step that depends on the algorithm. It is a trait object, so that the rest is
/// compiled only once.
pub trait Judge: Sync {
    /// Adds to the back buffer what `step` deletes from each listed tile.
    fn judge(&self, level: Level, step: usize, band: &Band<'_>, sweep: &mut Sweep);
}

impl<R: Rule> Judge for R {
    fn judge(&self, level: Level, step: usize, band: &Band<'_>, sweep: &mut Sweep) {
        vectorised!(level, simd => judge(simd, self, step, band, sweep));
    }
}

#[inline(always)]
fn judge<S: Simd>(simd: S, rule: &impl Rule, step: usize, band: &Band<'_>, sweep: &mut Sweep) {
    align_the_stack();
    let back = &mut sweep.back[..];
    let mut pending = sweep.pending;
    let places = &mut sweep.places[..back.len()];
    let tiles = &*band.tiles;
    let stride = band.stride;
    for &index in &sweep.listed {
        let view = View::of_tile(simd, tiles, index, stride, Columns::All);
        let deleted = rule.deletes(step, &view) & view.here().c;
        deleted.store_array(&mut back[pending].0);
        places[pending] = index;
        // A tile with no deletions is overwritten by the next. That is faster than a branch that is
        // hard to predict.
        pending += usize::from(lines_with(deleted, u64::MAX) != 0);
    }
    sweep.pending = pending;
}

/// Makes the calling function align its stack to a cache line. A rule needs more vectors than there
/// are registers, and without this, some runs keep half of those across two lines, and are slower.
#[inline(always)]
pub fn align_the_stack() {
    std::hint::black_box(&mut Tile::default());
}

/// A bit for each line of a tile that has a pixel in `columns`.
#[inline(always)]
pub fn lines_with<S: Simd>(pixels: u64x8<S>, columns: u64) -> u64 {
    (pixels & columns).simd_ne(0).to_bitmask()
}

/// One step of one algorithm.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub rule: &'a dyn Judge,
    /// The number of the step within its iteration, counted from 0.
    pub number: usize,
    /// The number of steps in an iteration.
    pub steps: u8,
    /// How far the rule looks, in pixels.
    pub reach: u32,
    pub level: Level,
}

/// One step on its way down a band. Its memory grows with the image's width, not its height.
#[derive(Clone, Default)]
pub struct Sweep {
    /// The tiles that are still to be judged.
    rest: Range<usize>,
    /// The tiles that may be changed before [`finish`](Self::finish) is called.
    committable: Range<usize>,
    /// The due tiles to judge next.
    listed: Vec<usize>,
    /// The back buffer: its first `pending` tiles hold deletions for the tiles at `places`.
    back: Vec<Tile>,
    places: Vec<usize>,
    pending: usize,
    altered: bool,
}

impl Sweep {
    pub fn begin(&mut self, judged: Range<usize>, committable: Range<usize>) {
        self.rest = judged;
        self.committable = committable;
    }

    /// Judges the tiles before `limit`, and commits those that the later ones cannot see.
    pub fn advance(&mut self, limit: usize, step: Step<'_>, band: &mut Band<'_>) {
        let end = self.rest.end.min(limit);
        loop {
            if self.rest.start < end {
                self.judge_batch(end, step, band);
            }
            let reached = if self.rest.start < end { self.rest.start } else { limit };
            let unseen = reached.saturating_sub(band.halo()).min(self.committable.end);
            self.commit(self.committable.start..unseen, step, band);
            if reached == limit {
                return;
            }
        }
    }

    /// Commits all that is left, and returns whether the step deleted anything.
    pub fn finish(&mut self, step: Step<'_>, band: &mut Band<'_>) -> bool {
        self.commit(0..usize::MAX, step, band);
        std::mem::take(&mut self.altered)
    }

    fn judge_batch(&mut self, end: usize, step: Step<'_>, band: &mut Band<'_>) {
        self.listed.clear();
        self.listed.reserve(2 * BATCH);
        let due = &mut band.due[..end];
        let start = self.rest.start;
        self.rest.start = vectorised!(step.level, simd => list(simd, due, start, &mut self.listed));
        let room = self.pending + self.listed.len();
        if self.back.len() < room {
            self.back.resize(room, Tile::default());
            self.places.resize(room, 0);
        }
        step.rule.judge(step.level, step.number, band, self);
    }

    /// Applies the back buffer's deletions to the given tiles, and wakes the tiles that can see
    /// them.
    fn commit(&mut self, tiles: Range<usize>, step: Step<'_>, band: &mut Band<'_>) {
        let before = |end: usize| self.places[..self.pending].partition_point(|&index| index < end);
        let first = if tiles.start == 0 { 0 } else { before(tiles.start) };
        let ready = first..before(tiles.end);
        if ready.is_empty() {
            return;
        }
        let places = &self.places[ready.clone()];
        let back = &mut self.back[ready.clone()];
        if band.kept_border.is_some() {
            for (&index, deleted) in places.iter().zip(back.iter_mut()) {
                for (line, word) in deleted.0.iter_mut().enumerate() {
                    *word &= band.deletable(index, line);
                }
            }
        }
        self.altered |= vectorised!(step.level, simd => delete(simd, step, places, back, band));
        self.back.copy_within(ready.end..self.pending, ready.start);
        self.places.copy_within(ready.end..self.pending, ready.start);
        self.pending -= ready.len();
    }
}

/// Lists about one batch of due tiles from `start` on, and lowers their counts by one. Returns the
/// index at which it stopped.
#[inline(always)]
fn list<S: Simd>(simd: S, due: &mut [u8], mut start: usize, listed: &mut Vec<usize>) -> usize {
    let (groups, tail) = due[start..].as_chunks_mut::<64>();
    for group in groups {
        let counts = u8x64::load_array_ref(simd, group);
        let mut awake = counts.simd_ne(0).to_bitmask();
        start += 64;
        if awake != 0 {
            counts.saturating_sub(1).store_array(group);
            listed.extend((0..awake.count_ones()).map(move |_| {
                let index = start - 64 + awake.trailing_zeros() as usize;
                awake &= awake - 1;
                index
            }));
            if listed.len() >= BATCH {
                return start;
            }
        }
    }
    for count in tail {
        if *count != 0 {
            *count -= 1;
            listed.push(start);
        }
        start += 1;
    }
    start
}

/// Deletes the pixels in `back` from the tiles at `places`, and returns whether there were any.
#[inline(always)]
fn delete<S: Simd>(
    simd: S,
    step: Step<'_>,
    places: &[usize],
    back: &[Tile],
    band: &mut Band<'_>,
) -> bool {
    let near = (1 << step.reach) - 1;
    let mut altered = false;
    // A local copy stays in registers, since the compiler knows that the stores below cannot change
    // it.
    let mut band = Band { tiles: &mut *band.tiles, due: &mut *band.due, ..*band };
    for (&index, deleted) in places.iter().zip(back) {
        let deleted = deleted.load(simd);
        let lines = lines_with(deleted, u64::MAX);
        if lines == 0 {
            continue;
        }
        altered = true;
        let tile = &mut band.tiles[index];
        (tile.load(simd) ^ deleted).store_array(&mut tile.0);
        let west = lines_with(deleted, near);
        let east = lines_with(deleted, near.reverse_bits());
        band.wake(index, DeletedLines { anywhere: lines, west, east }, step.reach, step.steps);
    }
    altered
}

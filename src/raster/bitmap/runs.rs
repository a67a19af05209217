//! The runs of many rows, and which of them touch.

use std::ops::Range;

use super::Bitmap;
use crate::Error;
use crate::support::disjoint_sets::DisjointSets;
use crate::support::memory;

/// The runs of the object, or those of the background, row after row.
#[derive(Clone, Debug)]
pub struct Runs {
    pub columns: Vec<Range<u32>>,
    /// The index in `columns` at which each row's runs start, and then the total number of runs.
    pub row_starts: Vec<usize>,
}

/// The disjoint set of the background outside the image. Its number is lower than that of any run's
/// set, so it is the root of whatever joins it.
pub const OUTSIDE_SET: usize = 0;

/// What is kept of a run to join it with others, and to number its region.
const BYTES_FOR_A_RUN: usize = 8;

pub fn set_of(run: usize) -> usize {
    run + 1
}

fn narrowed(run: Range<usize>) -> Range<u32> {
    run.start as u32..run.end as u32
}

impl Runs {
    /// The runs of the object in all rows of these bitmaps, one bitmap after another.
    pub fn of_object(bitmaps: &[Bitmap]) -> Result<Self, Error> {
        Self::collect(bitmaps, |bitmap, y, runs| runs.extend(bitmap.runs(y).map(narrowed)))
    }

    pub fn of_background(bitmaps: &[Bitmap]) -> Result<Self, Error> {
        Self::collect(bitmaps, |bitmap, y, gaps| {
            let mut west = 0;
            for run in bitmap.runs(y).chain(std::iter::once(bitmap.width()..bitmap.width())) {
                if west < run.start {
                    gaps.push(narrowed(west..run.start));
                }
                west = run.end;
            }
        })
    }

    fn collect(
        bitmaps: &[Bitmap],
        add_row: impl Fn(&Bitmap, usize, &mut Vec<Range<u32>>),
    ) -> Result<Self, Error> {
        let rows: usize = bitmaps.iter().map(Bitmap::height).sum();
        let mut runs = Self { columns: Vec::new(), row_starts: memory::with_capacity(rows + 1)? };
        runs.row_starts.push(0);
        for bitmap in bitmaps {
            for y in 0..bitmap.height() {
                memory::reserve(&mut runs.columns, bitmap.width().div_ceil(2))?;
                add_row(bitmap, y, &mut runs.columns);
                runs.row_starts.push(runs.columns.len());
            }
        }
        memory::ensure_room(runs.columns.len(), BYTES_FOR_A_RUN)?;
        Ok(runs)
    }

    /// The row, the index and the columns of each run.
    pub fn each(&self) -> impl Iterator<Item = (usize, usize, Range<usize>)> {
        self.row_starts.windows(2).enumerate().flat_map(move |(y, row)| {
            (row[0]..row[1]).map(move |index| {
                let run = &self.columns[index];
                (y, index, run.start as usize..run.end as usize)
            })
        })
    }

    /// Joins each run to those that it touches in the row above, and in the slice in front. Each
    /// slice has `height` rows.
    pub fn joined(&self, height: usize, corners_touch: bool) -> DisjointSets {
        let slack = usize::from(corners_touch);
        let mut sets = DisjointSets::new(set_of(self.columns.len()));
        for row in (0..self.row_starts.len() - 1).filter(|&row| !self.in_row(row).is_empty()) {
            let y = row % height;
            if y > 0 {
                self.join_rows(row, row - 1, slack as u32, &mut sets);
            }
            if let Some(slice_start) = (row - y).checked_sub(height) {
                for near in y.saturating_sub(slack)..height.min(y + slack + 1) {
                    self.join_rows(row, slice_start + near, slack as u32, &mut sets);
                }
            }
        }
        sets
    }

    /// Joins to the outside the runs on the edge of a slice, and all runs in the slices for which
    /// `is_open` holds.
    pub fn join_to_the_outside(
        &self,
        sets: &mut DisjointSets,
        (width, height): (usize, usize),
        is_open: impl Fn(usize) -> bool,
    ) {
        let slices = (self.row_starts.len() - 1).checked_div(height).unwrap_or(0);
        for (z, y) in (0..slices).flat_map(|z| (0..height).map(move |y| (z, y))) {
            let is_outermost = y == 0 || y + 1 == height || is_open(z);
            for index in self.in_row(z * height + y) {
                let run = &self.columns[index];
                if is_outermost || run.start == 0 || run.end as usize == width {
                    sets.join(OUTSIDE_SET, set_of(index));
                }
            }
        }
    }

    /// The indices of the runs of one row.
    fn in_row(&self, row: usize) -> Range<usize> {
        self.row_starts[row]..self.row_starts[row + 1]
    }

    #[inline]
    fn join_rows(&self, row: usize, earlier_row: usize, slack: u32, sets: &mut DisjointSets) {
        let runs = &self.columns;
        let mut earlier = self.in_row(earlier_row);
        for index in self.in_row(row) {
            let run = &runs[index];
            while !earlier.is_empty() && runs[earlier.start].end + slack <= run.start {
                earlier.start += 1;
            }
            for other in earlier.clone().take_while(|&i| runs[i].start < run.end + slack) {
                sets.join(set_of(index), set_of(other));
            }
        }
    }
}

//! The runs of many rows, and which of them touch.

use std::ops::Range;

use crate::support::disjoint_sets::DisjointSets;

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

pub fn set_of(run: usize) -> usize {
    run + 1
}

pub fn narrowed(run: Range<usize>) -> Range<u32> {
    run.start as u32..run.end as u32
}

impl Runs {
    pub fn collect(bitmap: &super::Bitmap, add_row: impl Fn(usize, &mut Vec<Range<u32>>)) -> Self {
        let mut runs = Self { columns: Vec::new(), row_starts: vec![0] };
        for y in 0..bitmap.height() {
            add_row(y, &mut runs.columns);
            runs.row_starts.push(runs.columns.len());
        }
        runs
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

    /// Joins each run to those that it touches in the row above.
    pub fn joined(&self, corners_touch: bool) -> DisjointSets {
        let runs = &self.columns;
        let slack = u32::from(corners_touch);
        let mut sets = DisjointSets::new(set_of(runs.len()));
        for rows in self.row_starts.windows(3) {
            let mut above = rows[0]..rows[1];
            for index in rows[1]..rows[2] {
                let run = &runs[index];
                while !above.is_empty() && runs[above.start].end + slack <= run.start {
                    above.start += 1;
                }
                for other in above.clone().take_while(|&i| runs[i].start < run.end + slack) {
                    sets.join(set_of(index), set_of(other));
                }
            }
        }
        sets
    }
}

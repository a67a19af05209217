//! Gives the skeleton of a labelled page as rows of label values.

use std::ops::Range;
use std::sync::Arc;

use anyhow::{Result, ensure};
use thinning::{Error, memory};

use super::{FlatPage, VolumePage};
use crate::binarize::{Labelling, Origin};

#[derive(Clone)]
pub struct LabelRows {
    pub labelling: Arc<Labelling>,
    width: usize,
    /// The runs of each row, with their labels. Where the lines of two labels cross, the later run
    /// covers the earlier one.
    rows: Vec<Vec<(Range<usize>, i64)>>,
}

impl LabelRows {
    /// Collects the runs of a page's skeleton. Returns `None` if the page has no labels.
    pub fn of(page: &FlatPage<'_>) -> Result<Option<Self>> {
        let Some(mut labels) = Self::blank(&page.origin) else { return Ok(None) };
        let mut has_room = true;
        page.thinned.for_each_run(|label, y, columns| {
            has_room = has_room && memory::push(&mut labels.rows[y], (columns, label)).is_ok();
        })?;
        ensure!(has_room, Error::TooLarge);
        Ok(Some(labels))
    }

    /// Collects those of each slice of a volume.
    pub fn of_slices(page: &VolumePage<'_>) -> Result<Option<Vec<Self>>> {
        let Some(blank) = Self::blank(&page.origin) else { return Ok(None) };
        let [_, height, depth] = page.thinned.size();
        memory::ensure_room(height * depth, size_of::<Vec<()>>())?;
        let mut slices = vec![blank; depth];
        let mut has_room = true;
        page.thinned.for_each_run(|label, columns, y, z| {
            has_room = has_room && memory::push(&mut slices[z].rows[y], (columns, label)).is_ok();
        })?;
        ensure!(has_room, Error::TooLarge);
        Ok(Some(slices))
    }

    fn blank(origin: &Origin) -> Option<Self> {
        let (width, height) = origin.size;
        Some(Self { labelling: origin.labelling.clone()?, width, rows: vec![Vec::new(); height] })
    }

    pub fn size(&self) -> (usize, usize) {
        (self.width, self.rows.len())
    }

    /// Yields every value in the rows, including the background's. A value may come more than once.
    pub fn values(&self) -> impl Iterator<Item = i64> + Clone {
        self.rows.iter().flatten().map(|&(_, label)| label).chain([self.labelling.ground])
    }

    /// Calls `visit(label, y, columns)` for each run of one label, as the rows are written.
    pub fn for_each_run(&self, mut visit: impl FnMut(i64, usize, Range<usize>)) {
        let mut row = Vec::new();
        for y in (0..self.rows.len()).filter(|&y| !self.rows[y].is_empty()) {
            self.fill(y, 1, |label| [label], &mut row);
            let mut x = 0;
            for run in row.chunk_by(|a, b| a == b) {
                if run[0] != self.labelling.ground {
                    visit(run[0], y, x..x + run.len());
                }
                x += run.len();
            }
        }
    }

    /// Replaces `row` with row `y`. Each pixel becomes the first `size` items of `sample(label)`.
    pub fn fill<T: Copy, const N: usize>(
        &self,
        y: usize,
        size: usize,
        sample: impl Fn(i64) -> [T; N],
        row: &mut Vec<T>,
    ) {
        *row = sample(self.labelling.ground)[..size].repeat(self.width);
        for (columns, label) in &self.rows[y] {
            let pixels = row[columns.start * size..columns.end * size].chunks_exact_mut(size);
            for pixel in pixels {
                pixel.copy_from_slice(&sample(*label)[..size]);
            }
        }
    }
}

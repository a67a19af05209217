//! Gives the skeleton of a labelled page as rows of label values.

use std::ops::Range;

use anyhow::Result;

use super::Page;
use crate::binarize::Labelling;

pub struct LabelRows<'a> {
    pub labelling: &'a Labelling,
    width: usize,
    /// The runs of each row, with their labels. Where the lines of two labels cross, the later run
    /// covers the earlier one.
    rows: Vec<Vec<(Range<usize>, i64)>>,
}

impl<'a> LabelRows<'a> {
    /// Collects the runs of a page's skeleton. Returns `None` if the page has no labels.
    pub fn of(page: &'a Page<'_>) -> Result<Option<Self>> {
        let Some(labelling) = &page.origin.labelling else { return Ok(None) };
        let (width, height) = page.origin.size;
        let mut rows = vec![Vec::new(); height];
        page.thinned.for_each_run(|label, y, columns| rows[y].push((columns, label)))?;
        Ok(Some(Self { labelling, width, rows }))
    }

    pub fn size(&self) -> (usize, usize) {
        (self.width, self.rows.len())
    }

    /// Yields every value in the rows, including the background's. A value may come more than once.
    pub fn values(&self) -> impl Iterator<Item = i64> + Clone {
        self.rows.iter().flatten().map(|&(_, label)| label).chain([self.labelling.ground])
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

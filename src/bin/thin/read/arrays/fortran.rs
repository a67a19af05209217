//! Reads the slices of an array in Fortran's order, where each slice is spread over the whole file.

use std::io::Read;

use anyhow::Result;

use crate::read::{Source, buffer};
use crate::support::packed::pick;

/// Tuned: the slices are gathered in at most this many passes over the file. More passes take more
/// time, and fewer take more memory.
const MOST_PASSES: usize = 16;

/// One pass may always gather this many bytes.
const ALWAYS_GATHERED: usize = 1 << 26;

pub struct Gatherer {
    samples: Source,
    /// The length of each axis, with x first. So the file's fastest axis is the last.
    lengths: Vec<usize>,
    /// The bytes in a sample.
    size: usize,
    first_page: usize,
    /// The slices from `first_page` on, each as one column after another.
    gathered: Vec<u8>,
}

impl Gatherer {
    pub fn new(samples: Source, lengths: Vec<usize>, size: usize) -> Self {
        Self { samples, lengths, size, first_page: 0, gathered: Vec::new() }
    }

    /// The samples of a slice, row after row. Pages must be asked for in rising order.
    pub fn slice(&mut self, page: usize) -> Result<Vec<u8>> {
        let [width, height] = [self.lengths[0], self.lengths[1]];
        let slice_bytes = width * height * self.size;
        if (page - self.first_page) * slice_bytes >= self.gathered.len() {
            self.gather_from(page, slice_bytes)?;
        }
        let columns = &self.gathered[(page - self.first_page) * slice_bytes..][..slice_bytes];
        let mut rows = buffer(slice_bytes)?;
        for (y, row) in rows.chunks_exact_mut(width * self.size).enumerate() {
            pick(&columns[y * self.size..], height, self.size, row);
        }
        Ok(rows)
    }

    fn gather_from(&mut self, first_page: usize, slice_bytes: usize) -> Result<()> {
        let pages: usize = self.lengths[2..].iter().product();
        let count =
            pages.div_ceil(MOST_PASSES).max(ALWAYS_GATHERED / slice_bytes).min(pages - first_page);
        self.first_page = first_page;
        self.gathered = Vec::new();
        self.gathered = buffer(count * slice_bytes)?;
        let offsets =
            Vec::from_iter((first_page..first_page + count).map(|page| self.offset_of(page)));
        let column_bytes = self.lengths[1] * self.size;
        let mut same_x = buffer(pages * column_bytes)?;
        let mut stream = self.samples.buffered();
        for x in 0..self.lengths[0] {
            stream.read_exact(&mut same_x)?;
            for (slice, offset) in self.gathered.chunks_exact_mut(slice_bytes).zip(&offsets) {
                let column = &mut slice[x * column_bytes..][..column_bytes];
                pick(&same_x[offset * self.size..], pages, self.size, column);
            }
        }
        Ok(())
    }

    /// The index in the file of the first sample of a page.
    fn offset_of(&self, mut page: usize) -> usize {
        let mut offset = 0;
        for length in &self.lengths[2..] {
            offset = offset * length + page % length;
            page /= length;
        }
        offset
    }
}

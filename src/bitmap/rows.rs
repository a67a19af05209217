//! A bitmap a row at a time: as words of 64 pixels, or as runs.

use std::iter;
use std::ops::Range;

use super::{Bitmap, TILE_HEIGHT, TILE_WIDTH};
use crate::Error;

impl Bitmap {
    /// Row `y` as words of 64 pixels, the westmost in bit 0. Bits past the width are 0.
    ///
    /// # Panics
    /// If the row is outside the image.
    pub fn row(&self, y: usize) -> impl ExactSizeIterator<Item = u64> + '_ {
        let tiles = self.tiles[self.tiles_of_row(y)].iter();
        tiles.map(move |tile| tile.0[y % TILE_HEIGHT])
    }

    /// Adds a row at the bottom, from words as [`row`](Self::row) gives them.
    /// Missing words are background, and bits past the width are dropped.
    ///
    /// ```
    /// let mut bitmap = thinning::Bitmap::with_capacity(4, 1)?;
    /// bitmap.push_row([0b1111_1101])?;
    /// assert_eq!(bitmap.to_string(), "#.##\n");
    /// assert!(bitmap.runs(0).eq([0..1, 2..4]));
    /// # Ok::<(), thinning::Error>(())
    /// ```
    pub fn push_row(&mut self, words: impl IntoIterator<Item = u64>) -> Result<(), Error> {
        self.grow_to(self.height + 1)?;
        let mut words = words.into_iter().fuse();
        self.map_row(self.height - 1, |_| words.next().unwrap_or(0));
        Ok(())
    }

    /// Swaps object and background.
    pub fn invert(&mut self) {
        for y in 0..self.height {
            self.map_row(y, |word| !word);
        }
    }

    /// The unbroken stretches of object in row `y`, from west to east.
    ///
    /// # Panics
    /// If the row is outside the image.
    pub fn runs(&self, y: usize) -> impl Iterator<Item = Range<usize>> + '_ {
        // The blank word at the end closes a run that reaches the east edge.
        let mut words = self.row(y).chain([0]).enumerate();
        let (mut changes, mut first_x, mut west) = (0_u64, 0, 0);
        let mut next_change = move || {
            while changes == 0 {
                let (index, word) = words.next()?;
                changes = word ^ (word << 1 | west);
                (first_x, west) = (index * TILE_WIDTH, word >> 63);
            }
            let x = first_x + changes.trailing_zeros() as usize;
            changes &= changes - 1;
            Some(x)
        };
        iter::from_fn(move || Some(next_change()?..next_change()?))
    }

    fn map_row(&mut self, y: usize, mut new_word: impl FnMut(u64) -> u64) {
        let (range, line) = (self.tiles_of_row(y), y % TILE_HEIGHT);
        let tiles = &mut self.tiles[range];
        for tile in tiles.iter_mut() {
            tile.0[line] = new_word(tile.0[line]);
        }
        if let Some(last) = tiles.last_mut() {
            last.0[line] &= u64::MAX >> (self.width.wrapping_neg() % TILE_WIDTH);
        }
    }

    pub(crate) fn tiles_of_row(&self, y: usize) -> Range<usize> {
        assert!(y < self.height, "row outside the image");
        let first = self.tile_index(0, y);
        first..first + self.stride() - 1
    }
}

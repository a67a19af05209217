//! Access to a bitmap one row at a time: as words of 64 pixels, or as runs.

use std::array::from_fn;
use std::iter;
use std::ops::Range;

use super::{Bitmap, TILE_HEIGHT, TILE_WIDTH, Tile};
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
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn push_row(&mut self, words: impl IntoIterator<Item = u64>) -> Result<(), Error> {
        let y = self.height;
        let in_last_tile = self.columns_in_last_tile();
        self.grow_to(y + 1)?;
        let range = self.tiles_of_row(y);
        let line = y % TILE_HEIGHT;
        let tiles = &mut self.tiles[range];
        // Callers pass chains of iterators, for which `for_each` is faster than `for` or `zip`.
        let words = words.into_iter().take(tiles.len()).enumerate();
        words.for_each(|(index, word)| tiles[index].0[line] = word);
        if let Some(last) = tiles.last_mut() {
            last.0[line] &= in_last_tile;
        }
        Ok(())
    }

    /// Swaps object and background.
    pub fn invert(&mut self) {
        let in_last_tile = self.columns_in_last_tile();
        for y in (0..self.height).step_by(TILE_HEIGHT) {
            let rows: [u64; TILE_HEIGHT] =
                from_fn(|line| if y + line < self.height { u64::MAX } else { 0 });
            let flip = |tile: &mut Tile, columns: u64| {
                tile.0 = from_fn(|line| tile.0[line] ^ (rows[line] & columns));
            };
            let range = self.tiles_of_row(y);
            if let Some((last, others)) = self.tiles[range].split_last_mut() {
                for tile in others {
                    flip(tile, u64::MAX);
                }
                flip(last, in_last_tile);
            }
        }
    }

    /// The runs of row `y`, from west to east. A run is a range of consecutive object pixels.
    ///
    /// # Panics
    /// If the row is outside the image.
    pub fn runs(&self, y: usize) -> impl Iterator<Item = Range<usize>> + '_ {
        // The blank word at the end closes a run that reaches the east edge.
        let mut words = self.row(y).chain([0]).enumerate();
        let mut changes = 0_u64;
        let mut first_x = 0;
        let mut west = 0;
        let mut next_change = move || {
            while changes == 0 {
                let (index, word) = words.next()?;
                changes = word ^ (word << 1 | west);
                first_x = index * TILE_WIDTH;
                west = word >> 63;
            }
            let x = first_x + changes.trailing_zeros() as usize;
            changes &= changes - 1;
            Some(x)
        };
        iter::from_fn(move || Some(next_change()?..next_change()?))
    }

    /// Every object pixel's `x` and `y`, in reading order.
    pub fn pixels(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.height).flat_map(|y| self.runs(y).flatten().map(move |x| (x, y)))
    }

    /// Combines two bitmaps with a bitwise `operation`, which gets 64 pixels of each at a time. The
    /// result has the size of `self`. Where `other` is smaller, it counts as background.
    ///
    /// ```
    /// use thinning::Bitmap;
    ///
    /// let (a, b) = (Bitmap::from_text("##..")?, Bitmap::from_text(".##.")?);
    /// assert_eq!(a.combined(&b, |a, b| a ^ b)?.to_string(), "#.#.\n");
    /// # Ok::<(), thinning::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn combined(
        &self,
        other: &Self,
        operation: impl Fn(u64, u64) -> u64,
    ) -> Result<Self, Error> {
        let mut result = Self::with_capacity(self.width, self.height)?;
        for y in 0..self.height {
            let theirs = if y < other.height { &other.tiles[other.tiles_of_row(y)] } else { &[] };
            let their_word = |index: usize| theirs.get(index).map_or(0, |t| t.0[y % TILE_HEIGHT]);
            let words = self.row(y).enumerate();
            result.push_row(words.map(|(index, ours)| operation(ours, their_word(index))))?;
        }
        Ok(result)
    }

    /// The pixels that are object in `other` too.
    #[doc(hidden)]
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        self.combined(other, |ours, theirs| ours & theirs)
    }

    /// The object, grown by a disc. A radius of 1 adds the eight neighbours.
    pub(crate) fn dilated(&self, radius: usize) -> Result<Self, Error> {
        let half_chord = |off: usize| (radius * (radius + 1) - off * off).isqrt();
        let halves = Vec::from_iter((0..=radius).map(half_chord));
        let (width, height) = (self.width, self.height);
        let mut dilated = Self::new(width, height)?;
        for y in 0..height {
            for run in self.runs(y) {
                for row in y.saturating_sub(radius)..height.min(y + radius + 1) {
                    let half = halves[row.abs_diff(y)];
                    let columns = run.start.saturating_sub(half)..width.min(run.end + half);
                    dilated.fill(row, columns, true);
                }
            }
        }
        Ok(dilated)
    }

    /// Sets the outermost `margin` rows and columns on each side to background.
    pub fn clear_margin(&mut self, margin: usize) {
        if margin == 0 {
            return;
        }
        let inside =
            |side: usize| margin.min(side)..side.saturating_sub(margin).max(margin.min(side));
        let (columns, rows) = (inside(self.width), inside(self.height));
        for y in 0..self.height {
            let kept = if rows.contains(&y) { columns.clone() } else { 0..0 };
            self.fill(y, 0..kept.start, false);
            self.fill(y, kept.end..self.width, false);
        }
    }

    /// Makes the given columns of row `y` object or background.
    ///
    /// # Panics
    /// If the row or any of the columns is outside the image.
    pub fn fill(&mut self, y: usize, columns: Range<usize>, object: bool) {
        assert!(y < self.height && columns.end <= self.width, "pixel outside the image");
        let mut x = columns.start;
        while x < columns.end {
            let count = (columns.end - x).min(TILE_WIDTH - x % TILE_WIDTH);
            let tile = self.tile_index(x, y);
            let bits = u64::MAX >> (TILE_WIDTH - count) << (x % TILE_WIDTH);
            let word = &mut self.tiles[tile].0[y % TILE_HEIGHT];
            *word = if object { *word | bits } else { *word & !bits };
            x += count;
        }
    }

    /// Adds the object pixels of `other`, with its top left corner placed at `(x, y)`. Pixels that
    /// fall outside this image are left out.
    ///
    /// ```
    /// let mut canvas = thinning::Bitmap::new(4, 1)?;
    /// canvas.paste(&thinning::Bitmap::from_text("##.#")?, -1, 0);
    /// assert_eq!(canvas.to_string(), "#.#.\n");
    /// # Ok::<(), thinning::Error>(())
    /// ```
    pub fn paste(&mut self, other: &Self, x: isize, y: isize) {
        let width = self.width;
        let moved = |column: usize| column.saturating_add_signed(x).min(width);
        for row in 0..other.height {
            if let Some(to) = row.checked_add_signed(y).filter(|&to| to < self.height) {
                for run in other.runs(row) {
                    self.fill(to, moved(run.start)..moved(run.end), true);
                }
            }
        }
    }

    /// A bit for each column of a row's eastmost tile that lies inside the image.
    #[inline]
    pub(super) fn columns_in_last_tile(&self) -> u64 {
        u64::MAX >> (self.width.wrapping_neg() % TILE_WIDTH)
    }

    /// The indices in `tiles` of the tiles that hold row `y`.
    #[inline]
    pub(crate) fn tiles_of_row(&self, y: usize) -> Range<usize> {
        assert!(y < self.height, "row outside the image");
        let first = self.tile_index(0, y);
        first..first + self.stride() - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_set_outside_the_image() {
        for (width, height) in [(0, 3), (1, 1), (63, 7), (64, 8), (65, 9), (130, 17)] {
            let full = Bitmap::from_fn(width, height, |_, _| true).unwrap();
            assert_eq!(full.count(), (width * height) as u64);

            let mut inverted = Bitmap::new(width, height).unwrap();
            inverted.invert();
            assert_eq!(inverted, full);

            let mut pushed = Bitmap::with_capacity(width, 0).unwrap();
            for _ in 0..height {
                pushed.push_row(iter::repeat(u64::MAX)).unwrap();
            }
            assert_eq!(pushed, full);
        }
    }
}

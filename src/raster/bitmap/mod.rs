//! The packed image, one bit a pixel.

mod bytes;
mod clearance;
mod compact;
mod distance;
mod distance_map;
mod envelope;
mod neighbours;
mod probe;
mod queues;
mod reach;
mod regions;
mod route;
mod rows;
pub(crate) mod runs;
mod scanlines;
mod within;

use std::fmt::{self, Write};

use fearless_simd::prelude::*;
use fearless_simd::{Level, u64x8};

use crate::Error;
use crate::support::memory;
use crate::vectorised;
pub(crate) use clearance::Clearance;
pub(crate) use compact::Compact;
pub(crate) use distance::Distances;
pub(crate) use queues::Queues;
pub use regions::{Region, Regions};
pub(crate) use scanlines::Scanlines;
pub(crate) use within::Rectangle;

pub(crate) const TILE_WIDTH: usize = 64;
pub(crate) const TILE_HEIGHT: usize = 8;

/// A block of 64x8 pixels, which is one cache line and one AVX-512 vector. Each word is one line,
/// and its bit 0 is the westmost pixel.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(crate) struct Tile(pub [u64; TILE_HEIGHT]);

impl Tile {
    #[inline]
    pub fn is_blank(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> u64x8<S> {
        u64x8::load_array_ref(simd, &self.0)
    }
}

/// A two-valued image, in which `true` is object. `x` runs east and `y` south, from 0.
///
/// ```
/// let mut bitmap = thinning::Bitmap::new(3, 2)?;
/// bitmap.set(1, 0, true);
/// assert!(bitmap.get(1, 0));
/// assert_eq!(bitmap.to_string(), ".#.\n...\n");
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Bitmap {
    width: usize,
    height: usize,
    /// Row after row of tiles. A blank tile starts each row, a blank row lies above and below, and
    /// one more tile ends the list, so every tile of the image has eight neighbours to load.
    /// Every bit outside the image is 0.
    pub(crate) tiles: Vec<Tile>,
}

impl Bitmap {
    /// Makes an image in which every pixel is background.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory, or a side is longer than [`i32::MAX`].
    pub fn new(width: usize, height: usize) -> Result<Self, Error> {
        let mut bitmap = Self::with_capacity(width, height)?;
        bitmap.grow_to(height)?;
        Ok(bitmap)
    }

    /// Makes an image with no rows yet, and reserves memory to [push](Self::push_row) `rows` rows.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory, or a side is longer than [`i32::MAX`].
    pub fn with_capacity(width: usize, rows: usize) -> Result<Self, Error> {
        let mut bitmap = Self { width, height: 0, tiles: Vec::new() };
        bitmap.tiles = memory::with_capacity(bitmap.tiles_for(rows)?)?;
        bitmap.grow_to(0)?;
        Ok(bitmap)
    }

    /// Makes an image whose pixel at `(x, y)` is `is_object(x, y)`.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory, or a side is longer than [`i32::MAX`].
    pub fn from_fn(
        width: usize,
        height: usize,
        mut is_object: impl FnMut(usize, usize) -> bool,
    ) -> Result<Self, Error> {
        let mut bitmap = Self::new(width, height)?;
        for y in 0..height {
            for x in 0..width {
                bitmap.set(x, y, is_object(x, y));
            }
        }
        Ok(bitmap)
    }

    /// Makes an image from text, in which `#` is object and any other character is background.
    /// White space or `/` separates the rows. Short rows are padded with background.
    ///
    /// ```
    /// let bitmap = thinning::Bitmap::from_text(".#./##")?;
    /// assert_eq!(bitmap.to_string(), ".#.\n##.\n");
    /// # Ok::<(), thinning::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn from_text(picture: &str) -> Result<Self, Error> {
        let lines = picture.split(|c: char| c == '/' || c.is_whitespace());
        let rows: Vec<Vec<char>> =
            lines.filter(|line| !line.is_empty()).map(|line| line.chars().collect()).collect();
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        Self::from_fn(width, rows.len(), |x, y| rows[y].get(x) == Some(&'#'))
    }

    /// Copies the image. Unlike `clone`, it does not abort the program when memory runs out.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn try_clone(&self) -> Result<Self, Error> {
        let mut tiles = memory::with_capacity(self.tiles.len())?;
        tiles.extend_from_slice(&self.tiles);
        Ok(Self { tiles, ..*self })
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Whether the pixel at `(x, y)` is object. A pixel outside the image is background.
    #[inline]
    pub fn get(&self, x: usize, y: usize) -> bool {
        x < self.width && y < self.height && self.word(x, y) >> (x % TILE_WIDTH) & 1 == 1
    }

    /// Makes the pixel at `(x, y)` object or background.
    ///
    /// # Panics
    /// If the pixel is outside the image.
    #[inline]
    pub fn set(&mut self, x: usize, y: usize, object: bool) {
        assert!(x < self.width && y < self.height, "pixel outside the image");
        let tile = self.tile_index(x, y);
        let bit = x % TILE_WIDTH;
        let word = &mut self.tiles[tile].0[y % TILE_HEIGHT];
        *word = *word & !(1 << bit) | u64::from(object) << bit;
    }

    /// The number of object pixels.
    pub fn count(&self) -> u64 {
        // Plain x86-64 has no instruction that counts bits.
        vectorised!(Level::new(), simd => {
            let mut counts = u64x8::splat(simd, 0);
            for tile in &self.tiles {
                counts += tile.load(simd).count_ones();
            }
            counts.as_slice().iter().sum()
        })
    }

    /// Whether the image has no object pixel.
    pub fn is_blank(&self) -> bool {
        self.tiles.iter().all(Tile::is_blank)
    }

    /// The distance in `tiles` from a tile to the one below it.
    #[inline]
    pub(crate) fn stride(&self) -> usize {
        self.width.div_ceil(TILE_WIDTH) + 1
    }

    #[inline]
    pub(crate) fn tile_index(&self, x: usize, y: usize) -> usize {
        (y / TILE_HEIGHT + 1) * self.stride() + x / TILE_WIDTH + 1
    }

    #[inline]
    fn word(&self, x: usize, y: usize) -> u64 {
        self.tiles[self.tile_index(x, y)].0[y % TILE_HEIGHT]
    }

    /// The length of `tiles` for an image of this width and the given height.
    fn tiles_for(&self, height: usize) -> Result<usize, Error> {
        i32::try_from(self.width.max(height)).map_err(|_| Error::TooLarge)?;
        let tiles = (height.div_ceil(TILE_HEIGHT) + 2).checked_mul(self.stride());
        Ok(tiles.ok_or(Error::TooLarge)? + 1)
    }

    fn grow_to(&mut self, height: usize) -> Result<(), Error> {
        let tiles = self.tiles_for(height)?;
        let more = tiles - self.tiles.len();
        memory::reserve(&mut self.tiles, more)?;
        self.tiles.resize(tiles, Tile::default());
        self.height = height;
        Ok(())
    }
}

/// Writes one line for each row, with `#` for object and `.` for background.
impl fmt::Display for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for y in 0..self.height {
            for x in 0..self.width {
                f.write_char(if self.get(x, y) { '#' } else { '.' })?;
            }
            f.write_char('\n')?;
        }
        Ok(())
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}\n{self}", self.width, self.height)
    }
}

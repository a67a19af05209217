//! Converts between a bitmap and arrays that hold one value for each pixel.

use fearless_simd::prelude::*;
use fearless_simd::{Level, mask8x64, u8x64};

use super::{Bitmap, TILE_HEIGHT, TILE_WIDTH};
use crate::Error;
use crate::vectorised;

impl Bitmap {
    /// Makes an image from one byte for each pixel, row after row. Any byte but 0 is object.
    ///
    /// ```
    /// let bitmap = thinning::Bitmap::from_bytes(3, 2, &[0, 9, 0, 1, 1, 0])?;
    /// assert_eq!(bitmap.to_string(), ".#.\n##.\n");
    /// assert_eq!(bitmap.to_bytes(255)?, [0, 255, 0, 255, 255, 0]);
    /// # Ok::<(), thinning::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    ///
    /// # Panics
    /// If there are not `width` times `height` bytes.
    pub fn from_bytes(width: usize, height: usize, bytes: &[u8]) -> Result<Self, Error> {
        assert_eq!(width.checked_mul(height), Some(bytes.len()), "one byte for each pixel");
        let mut bitmap = Self::new(width, height)?;
        vectorised!(Level::new(), simd => for y in 0..height {
            bitmap.pack_row(simd, y, &bytes[y * width..], |byte| byte != 0);
        });
        Ok(bitmap)
    }

    /// Adds a row at the bottom, whose object pixels are the values that pass `test`.
    /// Missing values are background, and those past the width are dropped.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn push_row_where<T: Copy>(
        &mut self,
        values: &[T],
        test: impl Fn(T) -> bool,
    ) -> Result<(), Error> {
        let y = self.height;
        self.grow_to(y + 1)?;
        vectorised!(Level::new(), simd => self.pack_row(simd, y, values, test));
        Ok(())
    }

    /// Values past the width spare the last word a slow partial read, and are then dropped.
    #[inline(always)]
    fn pack_row<S: Simd, T: Copy>(
        &mut self,
        simd: S,
        y: usize,
        values: &[T],
        test: impl Fn(T) -> bool,
    ) {
        let (whole, tail) = values.as_chunks::<TILE_WIDTH>();
        let in_last_tile = self.columns_in_last_tile();
        let row = self.tiles_of_row(y);
        let tiles = &mut self.tiles[row];
        let line = y % TILE_HEIGHT;
        for (tile, chunk) in tiles.iter_mut().zip(whole) {
            tile.0[line] = pack(simd, chunk, &test);
        }
        if let Some(tile) = tiles.get_mut(whole.len()) {
            tile.0[line] = pack(simd, tail, &test);
        }
        if let Some(last) = tiles.last_mut() {
            last.0[line] &= in_last_tile;
        }
    }

    /// Returns one byte for each pixel, row after row: `object` for an object pixel, and 0 for the
    /// background.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn to_bytes(&self, object: u8) -> Result<Vec<u8>, Error> {
        let mut bytes = crate::support::memory::zeroed(self.width * self.height)?;
        self.unpack(object, &mut bytes);
        Ok(bytes)
    }

    /// Fills `bytes` with what [`to_bytes`](Self::to_bytes) returns.
    ///
    /// # Panics
    /// If there is not one byte for each pixel.
    pub fn unpack(&self, object: u8, bytes: &mut [u8]) {
        assert_eq!(bytes.len(), self.width * self.height, "one byte for each pixel");
        vectorised!(Level::new(), simd => for y in 0..self.height {
            self.unpack_from(simd, y, object, &mut bytes[y * self.width..]);
        });
    }

    /// Fills `bytes` with row `y`: `object` for an object pixel, and 0 for the background.
    ///
    /// # Panics
    /// If the row is outside the image, or `bytes` is not as long as the image is wide.
    pub fn unpack_row(&self, y: usize, object: u8, bytes: &mut [u8]) {
        assert_eq!(bytes.len(), self.width, "one byte for each pixel");
        vectorised!(Level::new(), simd => self.unpack_from(simd, y, object, bytes));
    }

    /// Bytes past the width spare the last word a slow partial write, and may be set to 0.
    #[inline(always)]
    fn unpack_from<S: Simd>(&self, simd: S, y: usize, object: u8, bytes: &mut [u8]) {
        let tiles = &self.tiles[self.tiles_of_row(y)];
        let (whole, tail) = bytes.as_chunks_mut::<TILE_WIDTH>();
        for (tile, chunk) in tiles.iter().zip(whole.iter_mut()) {
            unpack(simd, tile.0[y % TILE_HEIGHT], object).store_array(chunk);
        }
        if let Some(last) = tiles.get(whole.len()) {
            let unpacked = unpack(simd, last.0[y % TILE_HEIGHT], object);
            tail.copy_from_slice(&unpacked.as_slice()[..tail.len()]);
        }
    }
}

#[inline(always)]
fn pack<S: Simd, T: Copy>(simd: S, values: &[T], test: impl Fn(T) -> bool) -> u64 {
    let mut flags = [0; TILE_WIDTH];
    for (flag, &value) in flags.iter_mut().zip(values) {
        *flag = u8::from(test(value));
    }
    u8x64::load_array_ref(simd, &flags).simd_ne(0).to_bitmask()
}

#[inline(always)]
fn unpack<S: Simd>(simd: S, word: u64, object: u8) -> u8x64<S> {
    mask8x64::from_bitmask(simd, word).select(u8x64::splat(simd, object), u8x64::splat(simd, 0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_come_back_at_every_width_round_a_word() {
        let mut rng = fastrand::Rng::with_seed(2);
        for width in [0, 1, 63, 64, 65, 128, 131] {
            let bytes: Vec<u8> = (0..width * 11).map(|_| 7 * rng.u8(..2)).collect();
            let bitmap = Bitmap::from_bytes(width, 11, &bytes).unwrap();
            assert_eq!(
                bitmap,
                Bitmap::from_fn(width, 11, |x, y| bytes[y * width + x] != 0).unwrap()
            );
            assert_eq!(bitmap.to_bytes(7).unwrap(), bytes);
        }
    }
}

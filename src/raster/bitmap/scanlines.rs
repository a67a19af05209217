//! A copy of a bitmap in which each row follows the one above it.
//!
//! Tiles suit work on many pixels at once. Here the 3x3 neighbourhood of a single pixel takes only
//! three loads, wherever it lies, which suits visits to scattered pixels.

use super::neighbours::{REMOVABLE, RINGS, pack_neighbourhood};
use super::{Bitmap, TILE_HEIGHT, TILE_WIDTH};
use crate::Error;
use crate::support::memory;

const BYTES_IN_A_WORD: usize = TILE_WIDTH / 8;

/// A pixel is given by its *place*: the index of the bit of its north-west neighbour.
pub struct Scanlines {
    /// A blank word starts each row, and a blank row lies above and below the image.
    bytes: Vec<u8>,
    /// The number of bytes in a row.
    stride: usize,
    removable: &'static [bool; 512],
}

impl Scanlines {
    pub fn of(bitmap: &Bitmap) -> Result<Self, Error> {
        let stride = bitmap.stride() * BYTES_IN_A_WORD;
        let mut bytes = memory::zeroed((bitmap.height + 2) * stride + BYTES_IN_A_WORD)?;
        for y in 0..bitmap.height {
            let words = bytes[(y + 1) * stride + BYTES_IN_A_WORD..].as_chunks_mut().0;
            for (to, word) in words.iter_mut().zip(bitmap.row(y)) {
                *to = word.to_le_bytes();
            }
        }
        Ok(Self { bytes, stride, removable: &REMOVABLE })
    }

    /// `bitmap` must have the size of the one that this is a copy of.
    pub fn copy_to(&self, bitmap: &mut Bitmap) {
        for y in 0..bitmap.height {
            let words = self.bytes[(y + 1) * self.stride + BYTES_IN_A_WORD..].as_chunks().0;
            let tiles = bitmap.tiles_of_row(y);
            for (tile, &word) in bitmap.tiles[tiles].iter_mut().zip(words) {
                tile.0[y % TILE_HEIGHT] = u64::from_le_bytes(word);
            }
        }
    }

    #[inline(always)]
    pub fn place(&self, x: usize, y: usize) -> usize {
        y * self.stride * 8 + TILE_WIDTH - 1 + x
    }

    /// The neighbours of a pixel, as [`Bitmap::neighbours`] gives them.
    #[inline(always)]
    pub fn neighbours(&self, place: usize) -> u8 {
        RINGS[neighbourhood(&self.bytes, self.stride, place)]
    }

    /// Writes the neighbours of each of these pixels to `rings`.
    #[inline(always)]
    pub fn find_neighbours(&self, places: &[usize], rings: &mut [u8]) {
        let bytes = &self.bytes[..];
        let stride = self.stride;
        for (ring, &place) in rings.iter_mut().zip(places) {
            *ring = RINGS[neighbourhood(bytes, stride, place)];
        }
    }

    /// Visits these object pixels in order, and deletes each that is removable at that moment.
    /// Returns whether any was deleted.
    #[inline(always)]
    pub fn remove_sequentially(&mut self, places: impl Iterator<Item = usize>) -> bool {
        let bytes = &mut self.bytes[..];
        let stride = self.stride;
        let mut altered = false;
        for place in places {
            let goes = self.removable[neighbourhood(bytes, stride, place)];
            // The next pixel often loads the same two bytes, and would have to wait if only one
            // were stored.
            let middle = place / 8 + stride;
            let left = pair(bytes, middle) ^ u16::from(goes) << (place % 8 + 1);
            bytes[middle..middle + 2].copy_from_slice(&left.to_le_bytes());
            altered |= goes;
        }
        altered
    }
}

#[inline(always)]
fn neighbourhood(bytes: &[u8], stride: usize, place: usize) -> usize {
    // Three slices of one length need only one check of their bounds.
    let count = bytes.len() - 2 * stride;
    let row =
        |row: usize| u64::from(pair(&bytes[row * stride..][..count], place / 8)) >> (place % 8);
    pack_neighbourhood(row(0), row(1), row(2))
}

#[inline(always)]
fn pair(bytes: &[u8], first: usize) -> u16 {
    u16::from_le_bytes(bytes[first..first + 2].as_chunks().0[0])
}

//! Fast access to the 3x3 neighbourhoods of many scattered pixels.

use std::hint::select_unpredictable;
use std::sync::LazyLock;

use super::{Bitmap, TILE_HEIGHT, TILE_WIDTH, Tile};
use crate::raster::window::Window;

/// For each 3x3 neighbourhood, the ring of neighbours, as [`Bitmap::neighbours`] gives it.
pub(super) static RINGS: [u8; 512] = {
    // The index of each neighbour among the nine bits, clockwise from the north.
    const PLACES: [usize; 8] = [1, 2, 5, 8, 7, 6, 3, 0];
    let mut rings = [0; 512];
    let mut count = 0;
    while count < 512 * 8 {
        let neighbourhood = count / 8;
        let direction = count % 8;
        rings[neighbourhood] |= ((neighbourhood >> PLACES[direction] & 1) << direction) as u8;
        count += 1;
    }
    rings
};

/// For each 3x3 neighbourhood, whether the pixel in the middle is removable.
pub(super) static REMOVABLE: LazyLock<[bool; 512]> =
    LazyLock::new(|| RINGS.map(|ring| Window::from_ring(ring).removable()));

/// A pixel, given as the index of its bit among the bits of all tiles.
#[derive(Clone, Copy)]
pub struct BitIndex(pub usize);

impl Bitmap {
    #[inline(always)]
    pub(crate) fn bit_index(&self, x: usize, y: usize) -> BitIndex {
        BitIndex(
            (self.tile_index(x, y) * TILE_HEIGHT + y % TILE_HEIGHT) * TILE_WIDTH + x % TILE_WIDTH,
        )
    }

    /// Calls `visit(pixel, neighbours)` for each of the pixels.
    #[inline(always)]
    pub(crate) fn for_each_ring(
        &self,
        pixels: impl Iterator<Item = BitIndex>,
        mut visit: impl FnMut(BitIndex, u8),
    ) {
        let tiles = &self.tiles[..];
        let stride = self.stride();
        for pixel in pixels {
            visit(pixel, RINGS[pixel.neighbourhood(tiles, stride)]);
        }
    }

    /// Visits these object pixels in order, and deletes each that is removable at that moment.
    /// Returns whether any was deleted.
    #[inline(always)]
    pub(crate) fn remove_sequentially(&mut self, pixels: &[BitIndex]) -> bool {
        let stride = self.stride();
        let tiles = &mut self.tiles[..];
        let removable = &*REMOVABLE;
        let mut altered = false;
        for &pixel in pixels {
            let goes = removable[pixel.neighbourhood(tiles, stride)];
            let word = pixel.0 / TILE_WIDTH;
            tiles[word / TILE_HEIGHT].0[word % TILE_HEIGHT] ^=
                u64::from(goes) << (pixel.0 % TILE_WIDTH);
            altered |= goes;
        }
        altered
    }
}

impl BitIndex {
    /// The 3x3 neighbourhood of this pixel, as nine bits in reading order.
    #[inline(always)]
    pub(super) fn neighbourhood(self, tiles: &[Tile], stride: usize) -> usize {
        let middle = self.0 / TILE_WIDTH;
        let bit = self.0 % TILE_WIDTH;
        let to_next_tile = (stride - 1) * TILE_HEIGHT;
        let is_top_line = middle.is_multiple_of(TILE_HEIGHT);
        let is_bottom_line = (middle + 1).is_multiple_of(TILE_HEIGHT);
        let above = middle - 1 - select_unpredictable(is_top_line, to_next_tile, 0);
        let below = middle + 1 + select_unpredictable(is_bottom_line, to_next_tile, 0);
        let word = |index: usize| tiles[index / TILE_HEIGHT].0[index % TILE_HEIGHT];
        if (1..TILE_WIDTH - 1).contains(&bit) {
            return pack_neighbourhood(
                word(above) >> (bit - 1),
                word(middle) >> (bit - 1),
                word(below) >> (bit - 1),
            );
        }
        let trio = |index: usize| match bit {
            0 => word(index) << 1 | word(index - TILE_HEIGHT) >> 63,
            _ => word(index) >> 62 | word(index + TILE_HEIGHT) << 2,
        };
        pack_neighbourhood(trio(above), trio(middle), trio(below))
    }
}

/// Packs a 3x3 neighbourhood into nine bits. Each of the three rows has its west pixel in bit 0.
#[inline(always)]
pub(super) fn pack_neighbourhood(above: u64, middle: u64, below: u64) -> usize {
    (above % 8 + middle % 8 * 8 + below % 8 * 64) as usize
}

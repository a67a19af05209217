//! How far the object goes on from a pixel of the image, along its row or its column.

use fearless_simd::prelude::*;

use super::{Bitmap, TILE_HEIGHT, TILE_WIDTH, Tile};

/// Background within this many columns is found in one word.
pub const NEAR: usize = TILE_WIDTH / 2;

impl Bitmap {
    /// The distance to the nearest background pixel in the same row, but at most [`NEAR`].
    #[inline(always)]
    pub(super) fn to_near_background(&self, x: usize, y: usize) -> u32 {
        let west_tile = self.tile_index(x + NEAR, y) - 1;
        let pair = &self.tiles[west_tile..west_tile + 2];
        let word = |tile: usize| u128::from(pair[tile].0[y % TILE_HEIGHT]);
        // The pixel itself comes to lie in bit 32.
        let around = ((word(1) << 64 | word(0)) >> ((x + NEAR) % TILE_WIDTH)) as u64;
        ((around >> NEAR) as u32).trailing_ones().min(((around >> 1) as u32).leading_ones())
    }

    /// The numbers of consecutive object pixels to the west and to the east. Both count the pixel
    /// itself.
    #[inline(always)]
    pub(crate) fn reach_in_row(&self, x: usize, y: usize) -> [usize; 2] {
        let home = self.tile_index(x, y);
        reach(home, x % TILE_WIDTH, usize::MAX, |tile| self.tiles[tile].0[y % TILE_HEIGHT])
    }

    /// The least such numbers among two rows of two bitmaps of one size. Neither number goes on
    /// far beyond `enough`.
    #[inline(always)]
    pub(crate) fn reach_in_rows(
        [first, second]: [&Self; 2],
        x: usize,
        [y, other_y]: [usize; 2],
        enough: usize,
    ) -> [usize; 2] {
        let home = first.tile_index(x, y);
        let other_home = first.tile_index(x, other_y);
        let in_both = |tile: usize, y: usize| {
            first.tiles[tile].0[y % TILE_HEIGHT] & second.tiles[tile].0[y % TILE_HEIGHT]
        };
        let in_all = |tile: usize| in_both(tile, y) & in_both(tile + other_home - home, other_y);
        reach(home, x % TILE_WIDTH, enough, in_all)
    }

    /// The numbers of consecutive object pixels to the north and to the south. Both count the pixel
    /// itself.
    #[inline(always)]
    pub(crate) fn reach_in_column<S: Simd>(&self, simd: S, x: usize, y: usize) -> [usize; 2] {
        let home = self.tile_index(x, y);
        let stride = self.stride();
        let line = y % TILE_HEIGHT;
        let own = self.tiles[home].column(simd, x);
        let mut north = (own << (7 - line)).leading_ones() as usize;
        let mut tiles = 0;
        while north == line + 1 + tiles * TILE_HEIGHT {
            tiles += 1;
            north += self.tiles[home - tiles * stride].column(simd, x).leading_ones() as usize;
        }
        let mut south = (own >> line).trailing_ones() as usize;
        let mut tiles = 1;
        while line + south == tiles * TILE_HEIGHT {
            south += self.tiles[home + tiles * stride].column(simd, x).trailing_ones() as usize;
            tiles += 1;
        }
        [north, south]
    }
}

/// Counts the set bits that follow one another to either side from one bit of the tile `home`.
#[inline(always)]
fn reach(home: usize, bit: usize, enough: usize, word: impl Fn(usize) -> u64) -> [usize; 2] {
    // The blank tile between two rows ends both searches.
    let own = word(home);
    let mut west = (own << (63 - bit)).leading_ones() as usize;
    let mut tile = home;
    while west < enough && west == bit + 1 + (home - tile) * TILE_WIDTH {
        tile -= 1;
        west += word(tile).leading_ones() as usize;
    }
    let mut east = (own >> bit).trailing_ones() as usize;
    let mut tile = home;
    while east < enough && bit + east == (tile + 1 - home) * TILE_WIDTH {
        tile += 1;
        east += word(tile).trailing_ones() as usize;
    }
    [west, east]
}

impl Tile {
    /// One column of the tile, with the northmost pixel in bit 0.
    #[inline(always)]
    fn column<S: Simd>(&self, simd: S, x: usize) -> u8 {
        (self.load(simd) & (1 << (x % TILE_WIDTH))).simd_ne(0).to_bitmask() as u8
    }
}

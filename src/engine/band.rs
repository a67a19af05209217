//! A range of tiles, with the schedule that says which of them still need judging.

use std::ops::Range;

use fearless_simd::Level;
use fearless_simd::prelude::*;

use crate::raster::bitmap::{TILE_HEIGHT, TILE_WIDTH, Tile};
use crate::{Bitmap, Border, vectorised};

/// The whole image, or one thread's share of it. Its first and last rows of tiles are a halo, which
/// is only read. The rows between them are its [`interior`](Self::interior).
pub struct Band<'a> {
    pub tiles: &'a mut [Tile],
    /// For each tile, the number of steps that must still judge it. A deletion within a rule's
    /// reach of a tile wakes it: the count is set to a whole iteration. Once every step has left
    /// the tile unchanged, the count is 0 and the tile sleeps.
    pub due: &'a mut [u8],
    /// The distance in `tiles` from a tile to the one below it.
    pub stride: usize,
    /// The index in the whole image of this band's first tile.
    pub origin: usize,
    /// The image's width and height, if its border must be kept.
    pub kept_border: Option<(usize, usize)>,
}

/// Which lines of a tile lost a pixel, with one bit for each line: anywhere in the line, near its
/// west end, and near its east end. "Near" means within the rule's reach of the next tile.
#[derive(Clone, Copy)]
pub struct DeletedLines {
    pub anywhere: u64,
    pub west: u64,
    pub east: u64,
}

impl<'a> Band<'a> {
    pub fn whole(bitmap: &'a mut Bitmap, due: &'a mut [u8], border: Border) -> Self {
        Self {
            stride: bitmap.stride(),
            kept_border: (border == Border::Keep).then_some((bitmap.width(), bitmap.height())),
            origin: 0,
            tiles: &mut bitmap.tiles,
            due,
        }
    }

    /// The size of the halo: the distance in `tiles` from a tile to its farthest neighbour.
    pub fn halo(&self) -> usize {
        self.stride + 1
    }

    /// The tiles that have all eight neighbours within the band.
    pub fn interior(&self) -> Range<usize> {
        self.halo()..self.tiles.len() - self.halo()
    }

    /// Cuts the band before each of the ascending indices `cuts`.
    pub fn split(&mut self, cuts: &[usize]) -> impl Iterator<Item = Band<'_>> {
        let Self { stride, kept_border, .. } = *self;
        let mut tiles = &mut *self.tiles;
        let mut due = &mut *self.due;
        let mut origin = 0;
        cuts.iter().copied().chain([tiles.len()]).map(move |end| Band {
            tiles: tiles.split_off_mut(..end - origin).unwrap_or_default(),
            due: due.split_off_mut(..end - origin).unwrap_or_default(),
            origin: std::mem::replace(&mut origin, end),
            stride,
            kept_border,
        })
    }

    /// Makes every tile with an object pixel due for `steps` steps.
    pub fn wake_objects(&mut self, steps: u8, level: Level) {
        vectorised!(level, simd => for (due, tile) in self.due.iter_mut().zip(&*self.tiles) {
            *due = if tile.load(simd).simd_ne(0).any_true() { steps } else { 0 };
        });
    }

    /// Makes a tile due for `steps` steps, along with the neighbours that can see its deletions.
    #[inline(always)]
    pub fn wake(&mut self, index: usize, deleted: DeletedLines, reach: u32, steps: u8) {
        let north = (1 << reach) - 1;
        let south = north << (TILE_HEIGHT as u32 - reach);
        // If a neighbour need not wake, the middle tile's entry is written again. That is faster
        // than a branch that is hard to predict.
        let mut wake_column = |middle: usize, lines: u64| {
            self.due[middle - usize::from(lines & north != 0) * self.stride] = steps;
            self.due[middle + usize::from(lines & south != 0) * self.stride] = steps;
        };
        wake_column(index, deleted.anywhere);
        if (deleted.west | deleted.east) & (north | south) != 0 {
            wake_column(index - 1, deleted.west);
            wake_column(index + 1, deleted.east);
        }
        let trio = &mut self.due[index - 1..][..3];
        trio[usize::from(deleted.west == 0)] = steps;
        trio[1] = steps;
        trio[1 + usize::from(deleted.east != 0)] = steps;
    }

    /// A mask of the pixels in one line of a tile that may be deleted.
    #[inline]
    pub fn deletable(&self, index: usize, line: usize) -> u64 {
        let Some((width, height)) = self.kept_border else {
            return u64::MAX;
        };
        let place = self.origin + index - self.halo();
        let x = place % self.stride * TILE_WIDTH;
        let y = place / self.stride * TILE_HEIGHT + line;
        if y == 0 || y + 1 == height {
            return 0;
        }
        let east_edge = if width - x <= TILE_WIDTH { 1 << (width - x - 1) } else { 0 };
        !(u64::from(x == 0) | east_edge)
    }
}

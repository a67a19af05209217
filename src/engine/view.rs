//! What a rule sees: a tile, shifted so that each pixel's neighbours lie in that pixel's own lane.

use fearless_simd::prelude::*;
use fearless_simd::{u64x4, u64x8};

use crate::raster::bitmap::Tile;
use crate::raster::window::Window;

/// The neighbours whose own windows some rule looks into.
#[derive(Clone, Copy)]
pub enum Neighbour {
    East,
    SouthEast,
    South,
    West,
}

/// The columns of a tile whose view must be right.
#[derive(Clone, Copy)]
pub(super) enum Columns {
    All,
    /// Those that cannot see the tiles to the west and the east, which then need no loading.
    Inner,
}

/// The 5x5 pixels round each pixel of a tile. The compiler drops those that a rule does not use.
pub struct View<L>([[L; 5]; 5]);

impl<L: Copy> View<L> {
    /// The window round the pixel being judged.
    #[inline(always)]
    pub fn here(&self) -> Window<L> {
        self.window(2, 2)
    }

    /// The window round a neighbour of the pixel being judged.
    #[inline(always)]
    pub fn at(&self, neighbour: Neighbour) -> Window<L> {
        let (x, y) = match neighbour {
            Neighbour::East => (3, 2),
            Neighbour::SouthEast => (3, 3),
            Neighbour::South => (2, 3),
            Neighbour::West => (1, 2),
        };
        self.window(x, y)
    }

    #[inline(always)]
    #[rustfmt::skip]
    fn window(&self, x: usize, y: usize) -> Window<L> {
        let (above, middle, below) = (&self.0[y - 1], &self.0[y], &self.0[y + 1]);
        Window {
            nw: above[x - 1], n: above[x], ne: above[x + 1],
             w: middle[x - 1], c: middle[x],  e: middle[x + 1],
            sw: below[x - 1], s: below[x], se: below[x + 1],
        }
    }
}

impl<S: Simd> View<u64x8<S>> {
    #[inline(always)]
    pub(super) fn of_tile(
        simd: S,
        tiles: &[Tile],
        index: usize,
        stride: usize,
        columns: Columns,
    ) -> Self {
        let block = &tiles[index - stride - 1..index + stride + 2];
        let rows = [&block[..3], &block[stride..stride + 3], &block[block.len() - 3..]];
        let middle = shifted_vertically(simd, rows, 1);
        let [west, east] = match columns {
            Columns::All => [shifted_vertically(simd, rows, 0), shifted_vertically(simd, rows, 2)],
            Columns::Inner => [[u64x8::splat(simd, 0); 5]; 2],
        };
        Self([
            shifted_horizontally(west[0], middle[0], east[0]),
            shifted_horizontally(west[1], middle[1], east[1]),
            shifted_horizontally(west[2], middle[2], east[2]),
            shifted_horizontally(west[3], middle[3], east[3]),
            shifted_horizontally(west[4], middle[4], east[4]),
        ])
    }
}

/// Whether one of the processor's vectors holds half a tile, as with AVX2.
pub(super) const fn holds_half_a_tile<S: Simd>() -> bool {
    2 * size_of::<S::u64s>() == size_of::<Tile>()
}

/// Five copies of the middle tile of a column, shifted to show the pixels from two lines further
/// north to two lines further south.
#[inline(always)]
fn shifted_vertically<S: Simd>(simd: S, rows: [&[Tile]; 3], column: usize) -> [u64x8<S>; 5] {
    let (above, below) = (&rows[0][column].0, &rows[2][column].0);
    let middle = rows[1][column].load(simd);
    let mut north = u64x8::splat(simd, above[7]).slide::<7>(middle);
    let mut south = middle.slide::<1>(u64x8::splat(simd, below[0]));
    if const { holds_half_a_tile::<S>() } {
        // The halves that lie within the tile are loaded again, which is faster than a slide.
        let lines = &rows[1][column].0;
        north = north.split().0.combine(u64x4::from_slice(simd, &lines[3..7]));
        south = u64x4::from_slice(simd, &lines[1..5]).combine(south.split().1);
    }
    [
        u64x8::splat(simd, above[6]).slide::<7>(north),
        north,
        middle,
        south,
        south.slide::<1>(u64x8::splat(simd, below[1])),
    ]
}

/// Five copies of the middle tile, shifted to show the pixels from two columns further west to two
/// columns further east.
#[inline(always)]
fn shifted_horizontally<S: Simd>(
    west: u64x8<S>,
    middle: u64x8<S>,
    east: u64x8<S>,
) -> [u64x8<S>; 5] {
    [
        (middle << 2) | (west >> 62),
        (middle << 1) | (west >> 63),
        middle,
        (middle >> 1) | (east << 63),
        (middle >> 2) | (east << 62),
    ]
}

//! The exact Euclidean distance transform, in linear time and a few rows of memory.
//!
//! First comes the distance within each column, then the least sum of squares along the row. Both
//! visit object pixels only, since the background at a run's ends hides every column beyond.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u16x32, u32x8};

use super::envelope::Envelope;
use super::{Bitmap, TILE_WIDTH};
use crate::support::bits::set_bits;
use crate::vectorised;

/// Below this distance from the background, in pixels, the squares fit in 16 bits, and trying every
/// column is quicker than building the lower envelope.
const SHALLOW: usize = 1 + 63 * COLUMNS_AT_A_TIME;

/// Tuned: this many columns are tried before the next look at whether more can help. With fewer,
/// thick shapes spend their time on looking. With more, thin ones try too many.
const COLUMNS_AT_A_TIME: usize = 4;

/// How many values of 16 and of 32 bits are taken at a time.
const LANES: usize = 32;
const WIDE_LANES: usize = 8;

/// A vector is filled faster from memory than from a product.
static SQUARES: [u16; SHALLOW + 1] = {
    let mut squares = [0; _];
    let mut root = 0;
    while root <= SHALLOW {
        squares[root] = (root * root) as u16;
        root += 1;
    }
    squares
};

impl Bitmap {
    /// Calls `visit(x, y, squared_distance)` for every object pixel, row by row, with the square
    /// of its distance to the nearest background pixel.
    ///
    /// ```
    /// let mut middle_row = Vec::new();
    /// thinning::Bitmap::from_fn(5, 3, |_, _| true)?.for_each_distance(|_, y, squared| {
    ///     if y == 1 {
    ///         middle_row.push(squared);
    ///     }
    /// });
    /// assert_eq!(middle_row, [1, 4, 4, 4, 1]);
    /// # Ok::<(), thinning::Error>(())
    /// ```
    pub fn for_each_distance(&self, mut visit: impl FnMut(usize, usize, u64)) {
        let mut distances = Distances::new(self);
        for y in 0..self.height {
            for (columns, squares) in distances.next_row() {
                for (x, &squared) in columns.zip(squares) {
                    visit(x, y, squared);
                }
            }
        }
    }
}

/// Transforms a shape row by row, from the top.
///
/// A row is a list of *cells*: the object pixels, and one background pixel after each run.
pub struct Distances<'a> {
    shape: &'a Bitmap,
    y: usize,
    /// For each column, the first row of the vertical run that was met last, and the row after it.
    tops: Vec<u32>,
    bottoms: Vec<u32>,
    runs: Vec<Range<usize>>,
    /// Each cell's distance to the background in its own column. A vector fits in after the last.
    verticals: Vec<u32>,
    cells: usize,
    /// The squares of the `verticals` in 16 bits, with a margin of zeros at either end.
    narrow: Vec<u16>,
    envelope: Envelope,
    /// Each cell's squared distance to the background.
    squares: Vec<u64>,
}

impl<'a> Distances<'a> {
    pub fn new(shape: &'a Bitmap) -> Self {
        let zeros = || vec![0; shape.width + WIDE_LANES];
        Self {
            shape,
            y: 0,
            tops: zeros(),
            bottoms: zeros(),
            runs: Vec::new(),
            verticals: zeros(),
            cells: 0,
            narrow: Vec::new(),
            envelope: Envelope::default(),
            squares: Vec::new(),
        }
    }

    /// The columns of each run in the next row, with the squared distances of its pixels.
    pub fn next_row(&mut self) -> impl Iterator<Item = (Range<usize>, &[u64])> {
        self.transform_a_row();
        let mut rest = &self.squares[..];
        self.runs.iter().map(move |run| {
            let squares = &rest[..run.len()];
            rest = &rest[run.len() + 1..];
            (run.clone(), squares)
        })
    }

    fn transform_a_row(&mut self) {
        let is_shallow = vectorised!(Level::new(), simd => {
            self.start_vertical_runs(simd);
            self.find_verticals(simd);
            self.try_every_column(simd)
        });
        if !is_shallow {
            self.envelope.restart();
            for &vertical in &self.verticals[..self.cells] {
                self.envelope.add(vertical);
            }
            self.squares.clear();
            self.squares.extend(self.envelope.values().take(self.cells));
        }
        self.y += 1;
    }

    #[inline(always)]
    fn start_vertical_runs<S: Simd>(&mut self, simd: S) {
        let Self { shape, y, .. } = *self;
        for (index, word) in shape.row(y).enumerate().filter(|&(_, word)| word != 0) {
            let first_x = index * TILE_WIDTH;
            let above = if y == 0 { 0 } else { shape.word(first_x, y - 1) };
            for x in set_bits(word & !above).map(|bit| first_x + bit) {
                self.tops[x] = y as u32;
                self.bottoms[x] = (y + shape.reach_in_column(simd, x, y)[1]) as u32;
            }
        }
    }

    #[inline(always)]
    fn find_verticals<S: Simd>(&mut self, simd: S) {
        let row = u32x8::splat(simd, self.y as u32);
        self.runs.clear();
        self.runs.extend(self.shape.runs(self.y));
        let mut cells = 0;
        for run in &self.runs {
            // What is written beyond the run's end is overwritten by the next.
            for offset in (0..run.len()).step_by(WIDE_LANES) {
                let x = run.start + offset;
                let tops = u32x8::from_slice(simd, &self.tops[x..][..WIDE_LANES]);
                let bottoms = u32x8::from_slice(simd, &self.bottoms[x..][..WIDE_LANES]);
                let verticals = (row + 1 - tops).min(bottoms - row);
                verticals.store_slice(&mut self.verticals[cells + offset..][..WIDE_LANES]);
            }
            cells += run.len() + 1;
            self.verticals[cells - 1] = 0;
        }
        self.cells = cells;
    }

    /// Fills `squares` by trying the columns on both sides of each cell. Returns whether the row is
    /// shallow. If it is not, `squares` is incomplete.
    #[inline(always)]
    fn try_every_column<S: Simd>(&mut self, simd: S) -> bool {
        self.narrow.clear();
        self.narrow.resize(self.cells + 2 * SHALLOW + LANES, 0);
        for (square, &vertical) in
            self.narrow[SHALLOW..].iter_mut().zip(&self.verticals[..self.cells])
        {
            *square = vertical.min(SHALLOW as u32).pow(2) as u16;
        }
        self.squares.resize(self.cells.next_multiple_of(LANES), 0);
        for (group, squares) in self.squares.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let best = least_sums(simd, &self.narrow[group * LANES..][..2 * SHALLOW + LANES]);
            if best.simd_ge(SQUARES[SHALLOW]).any_true() {
                return false;
            }
            for (square, &best) in squares.iter_mut().zip(best.as_slice()) {
                *square = best.into();
            }
        }
        true
    }
}

/// The least sum of squares for each of the cells in the middle of `around`, as far as it is shallow.
#[inline(always)]
fn least_sums<S: Simd>(simd: S, around: &[u16]) -> u16x32<S> {
    let mut best = u16x32::from_slice(simd, &around[SHALLOW..][..LANES]);
    for nearest in (1..SHALLOW).step_by(COLUMNS_AT_A_TIME) {
        if !best.simd_gt(SQUARES[nearest]).any_true() {
            break;
        }
        let farthest = nearest + COLUMNS_AT_A_TIME - 1;
        let to_the_west = &around[SHALLOW - farthest..][..LANES + COLUMNS_AT_A_TIME];
        let to_the_east = &around[SHALLOW + nearest..][..LANES + COLUMNS_AT_A_TIME];
        for (more, &square) in SQUARES[nearest..][..COLUMNS_AT_A_TIME].iter().enumerate() {
            let west = &to_the_west[COLUMNS_AT_A_TIME - 1 - more..][..LANES];
            let east = &to_the_east[more..][..LANES];
            let nearer = u16x32::from_slice(simd, west).min(u16x32::from_slice(simd, east));
            best = best.min(nearer.saturating_add(square));
        }
    }
    best
}

//! The exact Euclidean distance transform, in linear time and a few rows of memory.
//!
//! First comes the distance within each column, then the least sum of squares along the row. Both
//! visit object pixels only, since the background at a run's ends hides every column beyond.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u16x32};

use super::envelope::Envelope;
use super::{Bitmap, TILE_WIDTH};
use crate::support::bits::set_bits;
use crate::vectorised;

/// Up to this distance from the background, in pixels, the squares fit in 16 bits, and trying every
/// column is quicker than building the lower envelope.
const SHALLOW: usize = 255;

/// How many 16-bit values one vector holds.
const LANES: usize = 32;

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
        let mut row = Row::new(self.width);
        let mut envelope = Envelope::default();
        for y in 0..self.height {
            let is_shallow = vectorised!(Level::new(), simd => {
                row.load(simd, self, y);
                row.try_every_column(simd)
            });
            if is_shallow {
                let squares = row.nearest.iter().map(|&squared| squared.into());
                vectorised!(row.visit_object_pixels(y, squares, &mut visit));
            } else {
                envelope.restart();
                for cell in &row.cells {
                    envelope.add(cell.vertical);
                }
                envelope.add(0);
                row.visit_object_pixels(y, envelope.values(), &mut visit);
            }
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Cell {
    x: u32,
    /// The distance to the nearest background pixel in the same column.
    vertical: u32,
}

/// The buffers for the row that is being transformed.
struct Row {
    /// For each column, the rows of the vertical run that was met last.
    columns: Vec<Range<u32>>,
    /// The object pixels, with one cell of background for each gap between them.
    cells: Vec<Cell>,
    /// The square of each cell's vertical distance, with a margin of zeros at either end.
    squares: Vec<u16>,
    /// The squared distance from each cell to the background, if the row is shallow.
    nearest: Vec<u16>,
}

impl Row {
    fn new(width: usize) -> Self {
        Self {
            columns: vec![0..0; width],
            cells: Vec::new(),
            squares: Vec::new(),
            nearest: Vec::new(),
        }
    }

    /// Fills `cells` from row `y`. The rows must be loaded in order, from the top.
    #[inline(always)]
    fn load<S: Simd>(&mut self, simd: S, shape: &Bitmap, y: usize) {
        self.cells.clear();
        let row = y as u32;
        let mut next_x = 0;
        for (index, word) in shape.row(y).enumerate().filter(|&(_, word)| word != 0) {
            let first_x = index * TILE_WIDTH;
            let above = if y == 0 { 0 } else { shape.word(first_x, y - 1) };
            for x in set_bits(word & !above).map(|bit| first_x + bit) {
                self.columns[x] = row..row + shape.reach_in_column(simd, x, y)[1] as u32;
            }
            let mut filled = self.cells.len();
            self.cells.resize(filled + TILE_WIDTH + 1, Cell::default());
            for x in set_bits(word).map(|bit| first_x + bit) {
                let Range { start, end } = self.columns[x];
                filled += usize::from(x != next_x);
                self.cells[filled] =
                    Cell { x: x as u32, vertical: (row + 1 - start).min(end - row) };
                filled += 1;
                next_x = x + 1;
            }
            self.cells.truncate(filled);
        }
    }

    #[inline(always)]
    fn visit_object_pixels(
        &self,
        y: usize,
        squares: impl Iterator<Item = u64>,
        visit: &mut impl FnMut(usize, usize, u64),
    ) {
        for (cell, squared) in self.cells.iter().zip(squares) {
            if cell.vertical > 0 {
                visit(cell.x as usize, y, squared);
            }
        }
    }

    /// Fills `nearest` by trying the columns on both sides of each cell. Returns whether the row is
    /// shallow. If it is not, `nearest` is incomplete.
    #[inline(always)]
    fn try_every_column<S: Simd>(&mut self, simd: S) -> bool {
        self.squares.clear();
        self.squares.resize(self.cells.len() + 2 * SHALLOW + LANES, 0);
        for (square, cell) in self.squares[SHALLOW..].iter_mut().zip(&self.cells) {
            *square = cell.vertical.min(SHALLOW as u32).pow(2) as u16;
        }
        self.nearest.resize(self.cells.len().next_multiple_of(LANES), 0);
        for (group, nearest) in self.nearest.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let around = &self.squares[group * LANES..][..2 * SHALLOW + LANES];
            let mut best = u16x32::from_slice(simd, &around[SHALLOW..][..LANES]);
            let mut away = 1;
            while best.simd_gt((away * away) as u16).any_true() {
                let west = u16x32::from_slice(simd, &around[SHALLOW - away..][..LANES]);
                let east = u16x32::from_slice(simd, &around[SHALLOW + away..][..LANES]);
                best = best.min(west.min(east).saturating_add((away * away) as u16));
                away += 1;
            }
            if away == SHALLOW {
                return false;
            }
            best.store_array(nearest);
        }
        true
    }
}

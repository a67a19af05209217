//! Measures the noise of the paper, in squares that may hold lines too.

use std::ops::Range;

use super::depth::Patch;
use super::field::{Field, median, quantile, radius};
use super::tiles::{Photo, Tile};

/// The side of a square, in edge widths. Tuned: in smaller ones noise seems to have a direction, and
/// in larger ones curved lines seem to have none.
const SQUARE: f32 = 3.0;

/// Measured on white noise: its usual gradient over its weaker slope in a square.
const GRADIENT_PER_SLOPE: f32 = 1.5;

/// If all is noise, the calmest tenth of the squares has at least this share of the median.
/// White noise has 0.8. Tuned: less loses dense, small print, and more keeps show-through.
const CALM_SHARE: f32 = 0.45;

/// The noise of bare paper is at least the median over this. Tuned: less loses dense, small print.
/// With more, a flat margin hides the noise of the rest.
const MOST_CORRECTION: f32 = 3.0;

/// Nor is it corrected below this, which a camera's noise can reach and dense print exceeds.
/// Tuned: less lets a highlight or a shadow's rim hide the noise, and more loses paler print.
const CAMERA_NOISE: f32 = 0.012;

/// The side of a cell that has a noise of its own, in squares. Tuned: a word fills a smaller cell,
/// and a larger one misses a patch of grain.
const CELL: usize = 6;

/// A cell's noise is that of its calmest quarter. Measured on white noise: that is this share of
/// the median.
const QUARTER_SHARE: f32 = 0.89;

/// The noise in the square round a pixel.
pub struct Square {
    x: usize,
    y: usize,
    noise: f32,
}

/// The usual gradient of noise, in full light.
pub struct Noise {
    /// That of bare paper. Where most squares hold the corners of small print, it is below `usual`.
    pub bare: f32,
    /// The median, which includes show-through and other texture.
    usual: f32,
    /// The side of a cell in pixels, and the noise of each cell.
    cell: usize,
    cells: Field,
}

impl Noise {
    pub fn of(squares: &[Square], edge_width: f32, (width, height): (usize, usize)) -> Self {
        let noises = || squares.iter().map(|square| square.noise);
        let usual = median(noises()).unwrap_or(0.0);
        let calm = quantile(noises(), 0.1).unwrap_or(0.0);
        let bare = (calm / CALM_SHARE).max(usual / MOST_CORRECTION).max(CAMERA_NOISE).min(usual);

        let cell = CELL * radius(SQUARE * edge_width);
        let (columns, rows) = (width.div_ceil(cell), height.div_ceil(cell));
        let mut in_cells = vec![Vec::new(); columns * rows];
        for square in squares {
            in_cells[square.y / cell * columns + square.x / cell].push(square.noise);
        }
        let cells = Field::from_fn(columns, rows, |x, y| {
            let calm = quantile(in_cells[y * columns + x].iter().copied(), 0.25);
            calm.map_or(usual, |calm| calm / QUARTER_SHARE)
        });
        // The opening drops the cells that only some dense strokes make noisy.
        Self { bare, usual, cell, cells: cells.eroded(1).dilated(1) }
    }

    /// The noise of the paper round a pixel.
    pub fn at(&self, x: usize, y: usize) -> f32 {
        self.cells.at(x / self.cell, y / self.cell)
    }

    /// The same for each pixel of a tile, but no less than the usual noise.
    pub fn under(&self, tile: &Tile) -> Field {
        let mut field = Field::new(tile.columns.len(), tile.rows.len());
        let first_in_a_cell = |x: usize| x.saturating_sub(tile.columns.start);
        for (row, y) in field.rows_mut().zip(tile.rows.clone()) {
            for x in
                (tile.columns.start / self.cell * self.cell..tile.columns.end).step_by(self.cell)
            {
                let end = first_in_a_cell(x + self.cell).min(row.len());
                row[first_in_a_cell(x)..end].fill(self.at(x, y).max(self.usual));
            }
        }
        field
    }
}

/// Measures those squares of a patch that count.
pub fn squares(patch: &Patch, edge_width: f32, photo: &Photo<'_>) -> Vec<Square> {
    let Patch { area, depth, light } = patch;
    let side = radius(SQUARE * edge_width);
    let middles = |range: &Range<usize>| {
        let last = range.end - 1;
        range.clone().step_by(side).map(move |start| last.min(start + side / 2))
    };
    let places = middles(&area.rows).flat_map(|y| middles(&area.columns).map(move |x| (x, y)));
    let square = |((x, y), slope)| Square { x, y, noise: GRADIENT_PER_SLOPE * slope };
    let squares = places.zip(weaker_slopes(depth, light, side)).map(square);
    squares.filter(|square| photo.counts(square.x, square.y)).collect()
}

/// For each square, the root mean square of the slope in the direction where that is least. It is
/// the smaller eigenvalue of the structure tensor. Noise has slopes in every direction, but lines
/// have none along themselves, so even a page full of lines shows its noise.
fn weaker_slopes(depth: &Field, light: &Field, side: usize) -> Vec<f32> {
    let [east, south] = depth.slopes().map(|mut slope| {
        slope.combine(light, |slope, light| slope * light);
        slope
    });
    let products = [(&east, &east), (&south, &south), (&east, &south)].map(|(one, other)| {
        let mut product = one.clone();
        product.combine(other, |one, other| one * other);
        product.block_means(side).values
    });
    let weaker = |square: usize| {
        let [across, down, mixed] = products.each_ref().map(|means| means[square]);
        let half_difference = (across - down) / 2.0;
        let spread = (half_difference * half_difference + mixed * mixed).sqrt();
        ((across + down) / 2.0 - spread).max(0.0).sqrt()
    };
    (0..products[0].len()).map(weaker).collect()
}

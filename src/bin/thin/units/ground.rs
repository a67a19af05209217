//! The size of a map's pixels in metres on the ground. In most projections it changes from place to
//! place.
//!
//! Measuring one pixel takes microseconds, so pixels are measured at the corners of cells and
//! interpolated between them. A cell in which that is not exact enough is quartered, when a line
//! first enters it.

use std::sync::OnceLock;

use anyhow::{Context, Result, ensure};
use thinning::{PixelShape, Point};

use crate::geo::{Affine, GeoTags, System};

/// The number of cells along each side of the image, before any is quartered. Tuned: more cells
/// take longer to set up, and fewer are quartered more often.
const CELLS: usize = 32;

/// The error that interpolation may have in the middle of a cell or of its sides, as a share of a
/// pixel's side. Tuned: a smaller value measures more pixels, and a larger one gives worse lengths.
const TOLERANCE: f64 = 0.003;

/// A cell of this size, in pixels, is not quartered again. At a pole, quartering would never end.
const SMALLEST_CELL: f64 = 0.5;

/// The shape on the ground of every pixel of a map.
pub struct Ground {
    to_map: Affine,
    system: System,
    /// The size of the first cells, in pixels.
    cell_size: Point,
    cells: Vec<Cell>,
}

struct Cell {
    /// The pixel shapes at the top left, top right, bottom left and bottom right. A corner that is
    /// off the globe has the shape of a pixel nearby.
    corners: [PixelShape; 4],
    /// The four quarters, in the order of the corners. They are made on first use, and are `None`
    /// if the corners are exact enough.
    quarters: OnceLock<Option<Box<[Cell; 4]>>>,
}

impl Ground {
    pub fn under(geo: &GeoTags, (width, height): (usize, usize)) -> Result<Self> {
        let to_map = geo.transform().context("the image has only control points")?;
        let cell_size = Point::new((width - 1) as f64, (height - 1) as f64) / CELLS as f64;
        let mut ground = Self { to_map, system: System::of(geo)?, cell_size, cells: Vec::new() };
        let places = grid(Point::default(), cell_size, CELLS);
        let pixels = ground.measure_all(&places);
        let known = pixels.iter().flatten().count();
        ensure!(4 * known > CELLS * CELLS, "the image lies outside its coordinate system");
        ground.cells = cells(&filled(&places, &pixels), CELLS);
        Ok(ground)
    }

    /// The shape of the pixel at a point of the image, in metres.
    pub fn at(&self, point: Point) -> PixelShape {
        let locate = |at: f64, side: f64| {
            let cells = if side > 0.0 { (at / side).clamp(0.0, CELLS as f64) } else { 0.0 };
            let index = (cells as usize).min(CELLS - 1);
            (index, cells - index as f64)
        };
        let (column, mut east) = locate(point.x, self.cell_size.x);
        let (row, mut south) = locate(point.y, self.cell_size.y);
        let mut cell = &self.cells[row * CELLS + column];
        let mut size = self.cell_size;
        let mut corner = Point::new(column as f64 * size.x, row as f64 * size.y);
        while let Some(quarters) = cell.quarters.get_or_init(|| self.quarter(cell, corner, size)) {
            let (is_east, is_south) = (east >= 0.5, south >= 0.5);
            cell = &quarters[2 * usize::from(is_south) + usize::from(is_east)];
            size = size / 2.0;
            corner += Point::new(f64::from(is_east) * size.x, f64::from(is_south) * size.y);
            east = 2.0 * east - f64::from(is_east);
            south = 2.0 * south - f64::from(is_south);
        }
        cell.interpolate(east, south)
    }

    /// Splits a cell in four, unless interpolation is exact enough in it or it is too small.
    fn quarter(&self, cell: &Cell, corner: Point, size: Point) -> Option<Box<[Cell; 4]>> {
        let places = grid(corner, size / 2.0, 2);
        let pixels = self.measure_all(&places);
        let shares = grid(Point::default(), Point::new(0.5, 0.5), 2);
        let misses = |(share, pixel): (&Point, &Option<PixelShape>)| {
            pixel.is_some_and(|pixel| !is_close(cell.interpolate(share.x, share.y), pixel))
        };
        let is_on_the_rim =
            pixels.iter().any(Option::is_none) && pixels.iter().any(Option::is_some);
        let is_exact_enough = !is_on_the_rim && !shares.iter().zip(&pixels).any(misses);
        if is_exact_enough || size.x.max(size.y) <= SMALLEST_CELL {
            return None;
        }
        cells(&filled(&places, &pixels), 2).try_into().ok()
    }

    fn measure_all(&self, places: &[Point]) -> Vec<Option<PixelShape>> {
        places.iter().map(|&place| self.measure(place)).collect()
    }

    /// Measures the shape of one pixel. Returns `None` if the pixel is off the globe.
    fn measure(&self, at: Point) -> Option<PixelShape> {
        // The steps are half a pixel long, since a whole one could reach over a pole.
        let length = |step: Point| {
            let [from, to] = [at - step / 2.0, at + step / 2.0].map(|end| self.to_map.place(end));
            Some(2.0 * self.system.distance(from, to).filter(|&metres| metres > 0.0)?)
        };
        let across = length(Point::new(0.5, 0.0))?;
        let down = length(Point::new(0.0, 0.5))?;
        let slanted = length(Point::new(0.5, 0.5))?;
        // The law of cosines gives the angle between the pixel's sides.
        let down_x = (slanted * slanted - across * across - down * down) / (2.0 * across);
        let down_x = down_x.clamp(-down, down);
        let down_y = (down * down - down_x * down_x).sqrt();
        // The sides are rounded to `f32`, since the last digits of a sine differ between platforms.
        let [across, down_x, down_y] = [across, down_x, down_y].map(|side| f64::from(side as f32));
        Some(PixelShape { across: Point::new(across, 0.0), down: Point::new(down_x, down_y) })
    }
}

impl Cell {
    /// Interpolates bilinearly. `east` and `south` are shares of the way across and down the cell.
    fn interpolate(&self, east: f64, south: f64) -> PixelShape {
        let blend = |a: PixelShape, b: PixelShape, share: f64| PixelShape {
            across: a.across + (b.across - a.across) * share,
            down: a.down + (b.down - a.down) * share,
        };
        let [a, b, c, d] = self.corners;
        blend(blend(a, b, east), blend(c, d, east), south)
    }
}

fn is_close(guess: PixelShape, truth: PixelShape) -> bool {
    let is_near = |a: Point, b: Point| a.distance(b) <= TOLERANCE * b.distance(Point::default());
    is_near(guess.across, truth.across) && is_near(guess.down, truth.down)
}

/// The corners of `count` by `count` cells, in reading order.
fn grid(first: Point, step: Point, count: usize) -> Vec<Point> {
    let place = |column, row| first + Point::new(column as f64 * step.x, row as f64 * step.y);
    (0..=count).flat_map(|row| (0..=count).map(move |column| place(column, row))).collect()
}

/// Gives each place that is off the globe the shape of the nearest measured pixel. The corners of a
/// world map are such places.
fn filled(places: &[Point], pixels: &[Option<PixelShape>]) -> Vec<PixelShape> {
    let known = || places.iter().zip(pixels).filter_map(|(&at, &pixel)| Some((at, pixel?)));
    let nearest = |to: Point| known().min_by(|a, b| a.0.distance(to).total_cmp(&b.0.distance(to)));
    let own_or_nearest =
        |(&at, &pixel): (&Point, &Option<_>)| pixel.or_else(|| Some(nearest(at)?.1));
    places.iter().zip(pixels).filter_map(own_or_nearest).collect()
}

/// Makes `count` by `count` cells from the pixel shapes at the corners that [`grid`] returns.
fn cells(pixels: &[PixelShape], count: usize) -> Vec<Cell> {
    let cell = |index: usize| {
        let first = index / count * (count + 1) + index % count;
        let corners = [0, 1, count + 1, count + 2].map(|offset| pixels[first + offset]);
        Cell { corners, quarters: OnceLock::new() }
    };
    (0..count * count).map(cell).collect()
}

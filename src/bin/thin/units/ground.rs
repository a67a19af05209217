//! A map's pixels in metres on the ground, which change with the place in most projections.

use anyhow::{Context, Result, ensure};
use thinning::{PixelShape, Point};

use crate::geo::{GeoTags, System};

/// Pixels are measured at the corners of so many cells each way. Even over the whole Earth, what
/// lies between is then right to a few thousandths.
const CELLS: usize = 32;

pub struct Ground {
    /// In pixels.
    cell: Point,
    pixels: Vec<PixelShape>,
}

impl Ground {
    pub fn under(geo: &GeoTags, (width, height): (usize, usize)) -> Result<Self> {
        let to_map = geo.transform().context("the image has only control points")?;
        let system = System::of(geo)?;
        let metres = |at: Point, step: Point| -> Option<f64> {
            let [from, to] = [at - step / 2.0, at + step / 2.0].map(|point| to_map.place(point));
            system.distance(from, to).filter(|&metres| metres > 0.0)
        };
        let pixel_at = |at: Point| {
            // Less than a whole pixel, which could reach over a pole.
            let [across, down, slanted] = [(0.5, 0.0), (0.0, 0.5), (0.5, 0.5)]
                .map(|(x, y)| Some(2.0 * metres(at, Point::new(x, y))?));
            let (across, down, slanted) = (across?, down?, slanted?);
            let lean = ((slanted * slanted - across * across - down * down) / (2.0 * across))
                .clamp(-down, down);
            // The last digits of sines differ between systems.
            let [across, lean, rise] = [across, lean, (down * down - lean * lean).sqrt()]
                .map(|side| f64::from(side as f32));
            Some(PixelShape { across: Point::new(across, 0.0), down: Point::new(lean, rise) })
        };
        let cell = Point::new((width - 1) as f64, (height - 1) as f64) / CELLS as f64;
        let corners = || {
            (0..=CELLS).flat_map(|row| {
                (0..=CELLS)
                    .map(move |column| Point::new(column as f64 * cell.x, row as f64 * cell.y))
            })
        };
        let known: Vec<_> = corners().filter_map(|at| Some((at, pixel_at(at)?))).collect();
        ensure!(4 * known.len() > CELLS * CELLS, "the image lies outside its coordinate system");
        // The corners of a world map are off the globe.
        let nearest =
            |at: Point| known.iter().min_by(|a, b| a.0.distance(at).total_cmp(&b.0.distance(at)));
        let pixels = match known.len() == corners().count() {
            true => known.iter().map(|&(_, pixel)| pixel).collect(),
            false => corners().filter_map(nearest).map(|&(_, pixel)| pixel).collect(),
        };
        Ok(Self { cell, pixels })
    }

    pub fn at(&self, point: Point) -> PixelShape {
        let locate = |at: f64, cell: f64| {
            let cells = if cell > 0.0 { (at / cell).clamp(0.0, CELLS as f64) } else { 0.0 };
            let index = (cells as usize).min(CELLS - 1);
            (index, cells - index as f64)
        };
        let blend = |a: PixelShape, b: PixelShape, share: f64| PixelShape {
            across: a.across + (b.across - a.across) * share,
            down: a.down + (b.down - a.down) * share,
        };
        let ((column, east), (row, south)) =
            (locate(point.x, self.cell.x), locate(point.y, self.cell.y));
        let in_row = |row: usize| {
            blend(
                self.pixels[row * (CELLS + 1) + column],
                self.pixels[row * (CELLS + 1) + column + 1],
                east,
            )
        };
        blend(in_row(row), in_row(row + 1), south)
    }
}

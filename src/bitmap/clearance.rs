//! The exact distance to the background at chosen pixels, without a transform of the whole image.

use super::{Bitmap, TILE_WIDTH};
use crate::geometry::Point;

/// Under this radius it is quicker to scan a row than to work out how much of it can be skipped.
const WORTH_SKIPPING: f64 = 64.0;

/// Quickest when each pixel that it is asked about lies near the one before.
pub struct Clearance<'a> {
    shape: &'a Bitmap,
    last_pixel: (usize, usize),
    last_radius: f64,
}

impl<'a> Clearance<'a> {
    pub fn in_shape(shape: &'a Bitmap) -> Self {
        Self { shape, last_pixel: (0, 0), last_radius: 0.0 }
    }

    /// The width of the largest disc of pixels round this one that fits in the shape.
    pub fn disc_width(&mut self, pixel: (usize, usize)) -> f64 {
        2.0 * self.radius(pixel) - 1.0
    }

    /// The distance from the nearest pixel's centre to the outline.
    pub fn disc_radius(&mut self, point: Point) -> f64 {
        (self.radius(point.pixel()) - 0.5).max(0.5)
    }

    /// The distance to the nearest background pixel, to the precision of the released tables.
    pub fn radius(&mut self, pixel: (usize, usize)) -> f64 {
        let moved = pixel.0.abs_diff(self.last_pixel.0) + pixel.1.abs_diff(self.last_pixel.1);
        let at_least = self.last_radius - moved as f64 - 1.0;
        let radius = (self.squared(pixel, at_least) as f32).sqrt().into();
        (self.last_pixel, self.last_radius) = (pixel, radius);
        radius
    }

    /// Looks at the rows above and below, nearest first, until they are too far to matter.
    fn squared(&self, (x, y): (usize, usize), at_least: f64) -> u64 {
        if !self.shape.get(x, y) {
            return 0;
        }
        let to_the_edge = (y + 1).min(self.shape.height - y) as u64;
        let mut best = to_the_edge.pow(2);
        let mut rows = 0;
        while (rows as u64).pow(2) < best {
            let known = match at_least > WORTH_SKIPPING {
                true => (at_least * at_least - (rows as f64).powi(2)).max(0.0).sqrt() as usize,
                false => 0,
            };
            let room = best - (rows as u64).pow(2);
            let above = self.shape.to_background(x, y - rows, known, room);
            let below = self.shape.to_background(x, y + rows, known, room);
            best = best.min((rows as u64).pow(2) + (above.min(below) as u64).pow(2));
            rows += 1;
        }
        best
    }
}

impl Bitmap {
    /// How many columns it is from `x` to the nearest background in row `y`, given that it is at
    /// least `known`. The search may give up once the square of that reaches `room`.
    #[inline]
    fn to_background(&self, x: usize, y: usize, known: usize, room: u64) -> usize {
        let is_worth_going_on = |columns: usize| (columns as u64).pow(2) < room;
        let mut east = known;
        loop {
            // The blank tile at the start of the next row ends the search at the image's edge.
            let bit = (x + east) % TILE_WIDTH;
            let run = (self.word(x + east, y) >> bit).trailing_ones() as usize;
            east += run;
            if bit + run < TILE_WIDTH || !is_worth_going_on(east) {
                break;
            }
        }
        let mut west = known;
        while west <= x {
            let bit = (x - west) % TILE_WIDTH;
            let run = (self.word(x - west, y) << (TILE_WIDTH - 1 - bit)).leading_ones() as usize;
            west += run;
            if run <= bit || !is_worth_going_on(west) {
                break;
            }
        }
        east.min(west)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_transform_of_the_whole_image() {
        let mut rng = fastrand::Rng::with_seed(9);
        for (width, height, density) in
            [(1, 1, 1.0), (64, 9, 0.9), (130, 70, 0.995), (256, 300, 1.0), (420, 380, 0.99997)]
        {
            let shape = Bitmap::from_fn(width, height, |_, _| rng.f64() < density).unwrap();
            let mut clearance = Clearance::in_shape(&shape);
            shape.for_each_distance(|x, y, squared| {
                assert_eq!(clearance.radius((x, y)), (squared as f32).sqrt().into(), "({x}, {y})");
            });
        }
    }
}

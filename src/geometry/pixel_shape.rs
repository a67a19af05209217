//! A pixel that need not be a unit square.

use super::Point;

/// The size and shape of one pixel, as a parallelogram in the unit that lengths are wanted in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelShape {
    /// The vector from a pixel to the one in the next column.
    pub across: Point,
    /// The vector from a pixel to the one in the next row.
    pub down: Point,
}

impl PixelShape {
    /// Makes a rectangular pixel that is `across` wide and `down` high.
    pub fn new(across: f64, down: f64) -> Self {
        Self { across: Point::new(across, 0.0), down: Point::new(0.0, down) }
    }

    pub(crate) fn of_step(self, step: Point) -> Point {
        self.across * step.x + self.down * step.y
    }

    pub(crate) fn length_of(self, step: Point) -> f64 {
        self.of_step(step).length()
    }

    pub(crate) fn area(self) -> f64 {
        self.across.cross(self.down).abs()
    }
}

//! Where each pixel lies on a map.

use thinning::Point;

/// An affine transform from an image's columns and rows to a map's coordinates.
#[derive(Clone, Copy, PartialEq)]
pub struct Affine {
    /// The map coordinates of column 0 and row 0.
    pub origin: Point,
    /// The step on the map from one column to the next.
    pub across: Point,
    /// The step on the map from one row to the next.
    pub down: Point,
    /// The column and row of the first pixel's centre: 0.5 if the origin is its corner.
    pub centre: f64,
}

impl Affine {
    /// Returns `None` unless all numbers are finite and the pixels have an area.
    pub fn new(corner: Point, across: Point, down: Point) -> Option<Self> {
        let affine = Self { origin: corner, across, down, centre: 0.5 };
        (affine.is_finite() && across.x * down.y != across.y * down.x).then_some(affine)
    }

    pub fn from_gdal([x, across_x, down_x, y, across_y, down_y]: [f64; 6]) -> Option<Self> {
        Self::new(Point::new(x, y), Point::new(across_x, across_y), Point::new(down_x, down_y))
    }

    pub fn to_gdal(self) -> [f64; 6] {
        let corner = self.place(Point::new(-0.5, -0.5));
        [corner.x, self.across.x, self.down.x, corner.y, self.across.y, self.down.y]
    }

    pub fn is_finite(self) -> bool {
        [self.origin, self.across, self.down]
            .iter()
            .all(|term| term.x.is_finite() && term.y.is_finite())
    }

    /// The map coordinates of a point in the image.
    pub fn place(self, point: Point) -> Point {
        self.across * (point.x + self.centre) + self.down * (point.y + self.centre) + self.origin
    }
}

//! Where each pixel lies on a map.

use thinning::Point;

#[derive(Clone, Copy, PartialEq)]
pub struct Affine {
    /// The place of column 0 and row 0.
    pub origin: Point,
    /// What one column, and one row, adds to that.
    pub across: Point,
    pub down: Point,
    /// The column and row of the first pixel's centre: 0.5 if the origin is its corner.
    pub centre: f64,
}

impl Affine {
    /// `None` unless the pixels have a place and an area.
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

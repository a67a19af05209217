//! A volume from three sides, in one flat picture.
//!
//! The view along z is at the top left. The view along x is to its right, and shares its rows. The
//! view along y is below it, and shares its columns.

use std::ops::Range;

use thinning::{Bitmap, Error, Point, Volume};

use super::fill;

/// The blank pixels between two views.
const GAP: usize = 8;

/// A slice is drawn at most this many pixels thick, so that a wrong spacing cannot make a huge
/// picture.
const THICKEST_SLICE: f64 = 10.0;

/// All slices together are drawn at most this many pixels deep, since the picture's blank corner
/// grows with the square of that. Tuned: less shrinks ordinary scans, and more is slow to draw.
const GREATEST_DEPTH: f64 = 8192.0;

pub struct Projections {
    size: [usize; 3],
    /// The thickness of a slice, in pixels.
    thickness: f64,
}

impl Projections {
    /// Slices that lie far apart are drawn thick, so that the side views have the true shape.
    pub fn new(size: [usize; 3], voxel: [f64; 3]) -> Self {
        let thickness = (voxel[2] / voxel[0]).clamp(1.0, THICKEST_SLICE);
        Self { size, thickness: thickness.min(GREATEST_DEPTH / size[2] as f64) }
    }

    pub fn of(&self, volume: &Volume) -> Result<Bitmap, Error> {
        let [width, height, depth] = self.size;
        let beside = self.span(depth.saturating_sub(1)).end;
        let mut picture = Bitmap::new(width + beside, height + beside)?;
        volume.for_each_run(|columns, y, z| {
            picture.fill(y, columns.clone(), true);
            let span = self.span(z);
            fill(&mut picture, width + span.start..width + span.end, y..y + 1);
            for row in span {
                picture.fill(height + row, columns.clone(), true);
            }
        });
        Ok(picture)
    }

    /// Where a place in the volume is seen in each view.
    pub fn places(&self, [x, y, z]: [f64; 3]) -> [Point; 3] {
        let [width, height, _] = self.size.map(|side| side as f64);
        let beside = GAP as f64 + (z + 0.5) * self.thickness - 0.5;
        [Point::new(x, y), Point::new(width + beside, y), Point::new(x, height + beside)]
    }

    /// The columns or rows of slice `z`, counted from the edge of the first view.
    fn span(&self, z: usize) -> Range<usize> {
        let start = |z: usize| GAP + (z as f64 * self.thickness).round() as usize;
        // Slices that are thinner than a pixel share one.
        start(z)..start(z + 1).max(start(z) + 1)
    }
}

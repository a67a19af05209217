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

/// Tuned: a box is enlarged until the picture has about this many pixels a side. In a smaller one,
/// lines cannot be told apart. A larger one does not fit on a screen.
const ENLARGED_SIDE: f64 = 1000.0;

pub struct Projections {
    /// The first voxel of the box that is shown, and the size of that box.
    corner: [usize; 3],
    size: [usize; 3],
    /// The side of a voxel along x and y, in pixels.
    zoom: usize,
    /// The thickness of a slice, in pixels.
    thickness: f64,
}

impl Projections {
    /// Slices that lie far apart are drawn thick, so that the side views have the true shape.
    pub fn new(size: [usize; 3], voxel: [f64; 3]) -> Self {
        let thickness = (voxel[2] / voxel[0]).clamp(1.0, THICKEST_SLICE);
        let thickness = thickness.min(GREATEST_DEPTH / size[2] as f64);
        Self { corner: [0; 3], size, zoom: 1, thickness }
    }

    /// Shows only the box round an object, and enlarges it if it is small.
    pub fn round(object: &Volume, voxel: [f64; 3]) -> Self {
        if object.is_blank() {
            return Self::new(object.size(), voxel);
        }
        let mut corner = object.size();
        let mut end = [0; 3];
        object.for_each_run(|columns, y, z| {
            corner = [corner[0].min(columns.start), corner[1].min(y), corner[2].min(z)];
            end = [end[0].max(columns.end), end[1].max(y + 1), end[2].max(z + 1)];
        });
        let plain = Self::new([0, 1, 2].map(|axis| end[axis] - corner[axis]), voxel);
        let [width, height, depth] = plain.size;
        let side = width.max(height) as f64 + depth as f64 * plain.thickness;
        let zoom = (ENLARGED_SIDE / side).round().max(1.0);
        Self { corner, zoom: zoom as usize, thickness: plain.thickness * zoom, ..plain }
    }

    /// The object of `volume` must lie within the box.
    pub fn of(&self, volume: &Volume) -> Result<Bitmap, Error> {
        let [width, height] = self.first_view();
        let beside = self.span(self.size[2].saturating_sub(1)).end;
        let mut picture = Bitmap::new(width + beside, height + beside)?;
        let [left, top, front] = self.corner;
        volume.for_each_run(|columns, y, z| {
            let columns = (columns.start - left) * self.zoom..(columns.end - left) * self.zoom;
            let rows = (y - top) * self.zoom..(y - top + 1) * self.zoom;
            let span = self.span(z - front);
            fill(&mut picture, width + span.start..width + span.end, rows.clone());
            for row in rows.chain(height + span.start..height + span.end) {
                picture.fill(row, columns.clone(), true);
            }
        });
        Ok(picture)
    }

    /// Where a place in the volume is seen in each view.
    pub fn places(&self, place: [f64; 3]) -> [Point; 3] {
        let [width, height] = self.first_view().map(|side| side as f64);
        let [x, y, z] = [0, 1, 2].map(|axis| place[axis] - self.corner[axis] as f64);
        let zoom = self.zoom as f64;
        let [x, y] = [x, y].map(|at| at * zoom + (zoom - 1.0) / 2.0);
        let beside = GAP as f64 + (z + 0.5) * self.thickness - 0.5;
        [Point::new(x, y), Point::new(width + beside, y), Point::new(x, height + beside)]
    }

    /// The width and the height of the view along z.
    fn first_view(&self) -> [usize; 2] {
        [self.size[0] * self.zoom, self.size[1] * self.zoom]
    }

    /// The columns or rows of slice `z`, counted from the edge of the first view.
    fn span(&self, z: usize) -> Range<usize> {
        let start = |z: usize| GAP + (z as f64 * self.thickness).round() as usize;
        // Slices that are thinner than a pixel share one.
        start(z)..start(z + 1).max(start(z) + 1)
    }
}

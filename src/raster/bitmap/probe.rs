//! A shape between its pixels' centres: what lies within the ink, and how far the ink reaches.

use super::Bitmap;
use crate::geometry::Point;

/// Between two pixels that touch only at a corner the cover is a half, and a line must pass there.
const LEAST_COVER: f64 = 0.4;

/// In pixels. A line is sampled this often, so that it cannot step over a pixel.
const STEP: f64 = 0.5;

/// In pixels. The search for the nearest ink goes this far.
const NEARBY: usize = 3;

impl Bitmap {
    /// Whether a point lies within the ink.
    #[inline]
    pub(crate) fn holds(&self, point: Point) -> bool {
        let (x, y) = point.pixel();
        (point.x >= -0.5 && point.y >= -0.5 && self.get(x, y)) || self.cover(point) >= LEAST_COVER
    }

    /// Whether a straight line lies within the ink, given that its start does.
    pub(crate) fn holds_line(&self, from: Point, to: Point) -> bool {
        let steps = (from.distance(to) / STEP) as usize + 1;
        (1..=steps).all(|step| self.holds(from.towards(to, step as f64 / steps as f64)))
    }

    /// The centre of the nearest object pixel, or of the point's own if there is none close by.
    pub(crate) fn nearest_ink(&self, point: Point) -> Point {
        let (x, y) = point.pixel();
        if self.get(x, y) {
            return Point::of_pixel((x, y));
        }
        let span = |at: usize| at.saturating_sub(NEARBY)..=at + NEARBY;
        let around = span(y).flat_map(|y| span(x).map(move |x| (x, y)));
        let ink = around.filter(|&(x, y)| self.get(x, y)).map(Point::of_pixel);
        ink.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
            .unwrap_or(Point::of_pixel((x, y)))
    }

    /// How far it is to the outline along a direction of length 1, or `most` if that is nearer.
    pub(crate) fn reach(&self, from: Point, direction: Point, most: f64) -> f64 {
        let mut distance = 0.0;
        let mut cover = self.cover(from).max(0.5);
        while distance < most {
            let next = self.cover(from + direction * (distance + STEP));
            if next < 0.5 {
                return most.min(distance + STEP * (cover - 0.5) / (cover - next));
            }
            distance += STEP;
            cover = next;
        }
        most
    }

    /// The share of ink at a point, by bilinear interpolation between the four nearest pixels.
    fn cover(&self, point: Point) -> f64 {
        if !(point.x > -1.0 && point.y > -1.0) {
            return 0.0;
        }
        let (east, south) = ((point.x + 1.0) as usize, (point.y + 1.0) as usize);
        let (across, down) = (point.x + 1.0 - east as f64, point.y + 1.0 - south as f64);
        let row = |y: usize| {
            f64::from(self.get(east.wrapping_sub(1), y)) * (1.0 - across)
                + f64::from(self.get(east, y)) * across
        };
        row(south.wrapping_sub(1)) * (1.0 - down) + row(south) * down
    }
}

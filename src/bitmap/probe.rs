//! A shape between its pixels' centres: what lies within the ink, and how far the ink reaches.

use super::Bitmap;
use crate::geometry::Point;

const STEP: f64 = 0.5;

impl Bitmap {
    /// How far it is to the outline along a direction of length 1, or `most` if that is nearer.
    pub(crate) fn reach(&self, from: Point, direction: Point, most: f64) -> f64 {
        let (mut distance, mut cover) = (0.0, self.cover(from).max(0.5));
        while distance < most {
            let next = self.cover(from + direction * (distance + STEP));
            if next < 0.5 {
                return most.min(distance + STEP * (cover - 0.5) / (cover - next));
            }
            (distance, cover) = (distance + STEP, next);
        }
        most
    }

    /// From 0 to 1, interpolated between the four nearest pixels.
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

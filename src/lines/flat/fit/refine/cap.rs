//! Whether a free end is round or cut square.

use super::matching::Projection;
use crate::geometry::Point;
use crate::lines::flat::fit::normal_equations::NormalEquations;
use crate::lines::flat::fit::outline::OutlinePoint;

/// Tuned, in pixels. Points this near to the stroke's edge are left out, since the grid rounds the
/// corners of a square end. With more, a thin stroke has too few points.
const CORNER_MARGIN: f64 = 0.4;

/// Tuned: the least cosine between a point's outward step and the stroke's direction. Points below
/// it lie across a gap. At 0, the steps of a slanted cap would be lost.
const FACING_BACK: f64 = -0.3;

/// Tuned. An end is flat if it has this many points, and they scatter about a line by less than this
/// share of their scatter about an arc. With a larger share, round ends pass for flat and stop short.
const FEWEST_POINTS: f64 = 4.0;
const FLATTER_BY: f64 = 0.6;

/// The outline's points straight ahead of a free end.
#[derive(Clone, Copy, Default)]
pub struct Cap {
    /// How far the points lie beyond a flat cap.
    flat: Moments,
    /// How far they lie beyond a round cap.
    round: Moments,
}

#[derive(Clone, Copy, Default)]
struct Moments {
    count: f64,
    sum: f64,
    squares: f64,
}

impl Moments {
    fn add(&mut self, value: f64) {
        self.count += 1.0;
        self.sum += value;
        self.squares += value * value;
    }

    /// The sum of the squared differences from the mean.
    fn scatter(self) -> f64 {
        self.squares - self.sum * self.sum / self.count
    }
}

impl Cap {
    /// Takes in one point. `forward` is the direction out of the stroke.
    pub fn add(&mut self, projection: &Projection, forward: Point, point: &OutlinePoint) {
        let (ahead, aside) = (projection.offset.dot(forward), projection.offset.cross(forward));
        let radius = projection.radius;
        if aside.abs() < radius - CORNER_MARGIN && point.outward.dot(forward) > FACING_BACK {
            self.flat.add(ahead - radius);
            self.round.add(ahead - (radius * radius - aside * aside).sqrt());
        }
    }

    /// If the cap is clearly flat, asks for the move that puts the end one radius behind it.
    pub fn flat(&self, forward: Point, roughness: f64) -> Option<NormalEquations> {
        let Moments { count, sum, .. } = self.flat;
        let is_flat = count >= FEWEST_POINTS
            && self.flat.scatter() + roughness * count < FLATTER_BY * self.round.scatter();
        is_flat.then(|| {
            let mut equations = NormalEquations::default();
            equations.add(forward, sum / count, count);
            equations
        })
    }
}

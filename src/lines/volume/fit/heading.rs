//! Where a line would go, if it ran straight on.

use crate::geometry::Point3;
use crate::lines::shared::network::Ball;

/// Tuned: a direction is taken over this length, and this many radii more. Over less the grid makes
/// it noisy, and over more a curve changes it.
const BASELINE: [f64; 2] = [6.0, 1.5];

#[derive(Clone, Copy)]
pub struct Heading {
    pub ball: Ball,
    /// The direction, with a length of 1.
    pub way: Point3,
}

impl Heading {
    /// The heading at the first of some balls, away from the others. There is none if they all lie
    /// within the first.
    pub fn of(mut balls: impl Iterator<Item = Ball>) -> Option<Self> {
        let ball = balls.next()?;
        let mut behind = Point3::default();
        for other in balls {
            behind = other.centre - ball.centre;
            if behind.length() >= BASELINE[0] + BASELINE[1] * ball.radius {
                break;
            }
        }
        (behind.length() > ball.radius).then(|| Self { ball, way: -behind.unit() })
    }

    /// The point that lies this far straight on.
    pub fn ahead(self, length: f64) -> Point3 {
        self.ball.centre + self.way * length
    }

    /// The shortest step from a point to the straight line.
    pub fn offset_from(self, point: Point3) -> Point3 {
        self.ahead((point - self.ball.centre).dot(self.way)) - point
    }
}

//! Least squares for the move of one point.

use std::ops::AddAssign;

use crate::geometry::Point;

#[derive(Clone, Copy, Default)]
pub struct Pull {
    xx: f64,
    xy: f64,
    yy: f64,
    force: Point,
    /// The force that a distance of 1 in every term would make.
    spread: Point,
}

impl Pull {
    /// Asks for a move of `distance` in `direction`, and leaves the other direction free.
    #[inline]
    pub fn add(&mut self, direction: Point, distance: f64, weight: f64) {
        let weighted = direction * weight;
        self.xx += weighted.x * direction.x;
        self.xy += weighted.x * direction.y;
        self.yy += weighted.y * direction.y;
        self.force += weighted * distance;
        self.spread += weighted;
    }

    /// With this much taken off every distance that was asked for.
    pub fn shortened(self, by: f64) -> Self {
        Self { force: self.force - self.spread * by, ..self }
    }

    /// The weight and the force of what is asked in one direction, whatever the move in the other.
    pub fn towards(&self, way: Point) -> (f64, f64) {
        let other = way.turned();
        let product = |a: Point, b: Point| {
            a.dot(Point::new(self.xx * b.x + self.xy * b.y, self.xy * b.x + self.yy * b.y))
        };
        let share = product(way, other) / (product(other, other) + 0.1);
        (
            product(way, way) - share * product(way, other),
            self.force.dot(way) - share * self.force.dot(other),
        )
    }

    /// `damping` is the weight of the wish not to move at all.
    pub fn step(&self, damping: f64) -> Point {
        let (xx, xy, yy, Point { x, y }) =
            (self.xx + damping, self.xy, self.yy + damping, self.force);
        Point::new(yy * x - xy * y, xx * y - xy * x) / (xx * yy - xy * xy)
    }
}

impl AddAssign for Pull {
    fn add_assign(&mut self, other: Self) {
        (self.xx, self.xy, self.yy) = (self.xx + other.xx, self.xy + other.xy, self.yy + other.yy);
        self.force += other.force;
        self.spread += other.spread;
    }
}

//! Weighted least squares for two unknowns, such as the move of one point.

use std::ops::AddAssign;

use crate::geometry::Point;

/// Tuned, in outline points. It keeps [`NormalEquations::marginal`] finite where nothing is known
/// of the other direction. Much more would hide that the point is free to slide.
const MARGINAL_DAMPING: f64 = 0.1;

/// A symmetric 2x2 matrix, and the right-hand side.
#[derive(Clone, Copy, Default)]
pub struct NormalEquations {
    xx: f64,
    xy: f64,
    yy: f64,
    right: Point,
    /// What the right-hand side would be if every distance were 1.
    right_for_unit_distances: Point,
}

impl NormalEquations {
    /// Asks for a move of `distance` in `direction`, and leaves the other direction free.
    #[inline]
    pub fn add(&mut self, direction: Point, distance: f64, weight: f64) {
        let weighted = direction * weight;
        self.xx += weighted.x * direction.x;
        self.xy += weighted.x * direction.y;
        self.yy += weighted.y * direction.y;
        self.right += weighted * distance;
        self.right_for_unit_distances += weighted;
    }

    /// The same equations, with `by` taken off every distance that was asked for.
    pub fn shortened(self, by: f64) -> Self {
        Self { right: self.right - self.right_for_unit_distances * by, ..self }
    }

    /// The one equation for the move along `way`, whatever the move across it (the Schur
    /// complement). Returns its weight and its right-hand side.
    pub fn marginal(&self, way: Point) -> (f64, f64) {
        let other = way.turned();
        let product = |a: Point, b: Point| {
            a.dot(Point::new(self.xx * b.x + self.xy * b.y, self.xy * b.x + self.yy * b.y))
        };
        let share = product(way, other) / (product(other, other) + MARGINAL_DAMPING);
        let weight = product(way, way) - share * product(way, other);
        (weight, self.right.dot(way) - share * self.right.dot(other))
    }

    /// Solves for the move. `damping` is the weight of a prior that it is 0 (Tikhonov's method).
    pub fn solve(&self, damping: f64) -> Point {
        let (xx, xy, yy) = (self.xx + damping, self.xy, self.yy + damping);
        let Point { x, y } = self.right;
        Point::new(yy * x - xy * y, xx * y - xy * x) / (xx * yy - xy * xy)
    }
}

impl AddAssign for NormalEquations {
    fn add_assign(&mut self, other: Self) {
        self.xx += other.xx;
        self.xy += other.xy;
        self.yy += other.yy;
        self.right += other.right;
        self.right_for_unit_distances += other.right_for_unit_distances;
    }
}

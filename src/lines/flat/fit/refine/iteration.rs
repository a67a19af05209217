//! What holds for all of a component's strokes in one iteration.

use crate::Bitmap;
use crate::geometry::Point;
use crate::lines::flat::fit::pen::Pen;

/// It keeps a divisor from being 0, and is too small to matter otherwise.
pub const TINY: f64 = 1e-9;

/// Derived, in square pixels. A move of under half a pixel cannot jump over background.
const SHORT_MOVE_SQUARED: f64 = 0.25;

/// Tuned. The smoothness priors have half of their weight at a temperature of 1 over this. With
/// less they flatten bends before those have shown. With more they come too late to straighten lines.
const FIRMING: f64 = 50.0;

/// Tuned, for each square pixel of roughness: how much the smoothness priors grow. With less, lines
/// follow a rough outline. With more, they cut true curves.
const PRIOR_PER_ROUGHNESS: f64 = 45.0;

/// Tuned, in squares of the radius. A thin stroke has no room for more roughness than this, so its
/// residuals come from tight curves. With less, thin rough strokes wobble.
const MOST_RELATIVE_ROUGHNESS: f64 = 0.025;

/// The shape, as it is in the pen's plane.
#[derive(Clone, Copy)]
pub struct Ink<'a> {
    pub shape: &'a Bitmap,
    pub pen: Pen,
}

impl Ink<'_> {
    /// Whether a point can move without leaving the ink.
    #[inline]
    pub fn allows(&self, from: Point, to: Point) -> bool {
        let (from, to) = (self.pen.to_image(from), self.pen.to_image(to));
        let is_short = (to - from).dot(to - from) < SHORT_MOVE_SQUARED;
        if is_short { self.shape.holds(to) } else { self.shape.holds_line(from, to) }
    }
}

#[derive(Clone, Copy)]
pub struct Iteration<'a> {
    pub ink: Ink<'a>,
    /// Counted from 0.
    pub number: usize,
    /// The annealing's temperature, which falls from 1 towards 0. It says how far off the lines
    /// may still be.
    pub temperature: f64,
    /// The variance of the outline about the pen's, in square pixels, beyond what the grid causes.
    pub roughness: f64,
}

impl Iteration<'_> {
    /// The share of their full weight that the priors have. It rises from near 0 towards 1, so that
    /// every bend can show at first.
    pub fn firmness(&self) -> f64 {
        1.0 / (1.0 + FIRMING * self.temperature)
    }

    /// The factor on the smoothness priors that the outline's roughness calls for.
    pub fn noise_factor(&self, radius: f64) -> f64 {
        1.0 + PRIOR_PER_ROUGHNESS * self.roughness.min(radius * radius * MOST_RELATIVE_ROUGHNESS)
    }
}

//! What holds for all of a component's strokes in one round.

use crate::Bitmap;
use crate::fit::pen::Pen;
use crate::geometry::Point;

/// The shape, as it is in the plane where the pen is round.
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
        let is_short = (to - from).dot(to - from) < 0.25;
        if is_short { self.shape.holds(to) } else { self.shape.holds_line(from, to) }
    }
}

#[derive(Clone, Copy)]
pub struct Round<'a> {
    pub ink: Ink<'a>,
    /// From 0.
    pub number: usize,
    /// From 1 in the first round towards 0: how far off the lines may still be.
    pub doubt: f64,
    /// The variance of the outline about the pen's, beyond what the grid accounts for.
    pub roughness: f64,
    /// Whether the shape has turned out to be no pen's work. Its lines then keep close to the
    /// skeleton, and do not go out of their way to explain a bulge.
    pub is_freeform: bool,
}

impl Round<'_> {
    /// From near 0 towards 1. At first every bend is allowed to show.
    pub fn firmness(&self) -> f64 {
        1.0 / (1.0 + 50.0 * self.doubt)
    }

    /// How much more than a clean outline's this one's errors add up to along a stroke. A thin
    /// stroke has no room for a very rough one.
    pub fn noise(&self, radius: f64) -> f64 {
        1.0 + 45.0 * self.roughness.min(radius * radius * 0.025)
    }
}

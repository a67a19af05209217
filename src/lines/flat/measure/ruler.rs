//! What a graph is measured against.

use crate::Bitmap;
use crate::geometry::{PixelShape, Point};
use crate::support::debug_with;

/// Measures a [`Graph`](crate::Graph) against the shape that it came from. Lengths and widths
/// follow the [`scale`](Self::scale), but positions are always in pixels.
///
/// ```
/// use thinning::{Bitmap, Graph, PixelShape, Ruler};
///
/// let shape = Bitmap::from_text("#######/#######/#######")?;
/// let graph = Graph::of(&Bitmap::from_text("......./.#####./.......")?)?;
/// let mut ruler = Ruler::new(&shape);
/// ruler.scale = Some(&|_| PixelShape::new(0.5, 0.25));
/// let line = ruler.branches(&graph)[0];
/// assert_eq!((line.length, line.mean_width), (2.0, 0.75));
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Ruler<'a> {
    /// The shape that was thinned.
    pub shape: &'a Bitmap,
    /// A function that gives the size of the pixel at each position. Without it, lengths are in
    /// pixels.
    pub scale: Option<&'a dyn Fn(Point) -> PixelShape>,
    /// The width in pixels of the margin that [`extend`](crate::extend) added round the image.
    pub margin: usize,
    /// Tells the outermost pixels of the region that the shape was clipped to, if there is one.
    pub(crate) is_on_the_rim: Option<&'a dyn Fn(Point) -> bool>,
}

debug_with!(Ruler<'a> { margin });

impl<'a> Ruler<'a> {
    /// Makes a ruler for `shape` that measures in pixels and has no margin.
    pub fn new(shape: &'a Bitmap) -> Self {
        Self { shape, scale: None, margin: 0, is_on_the_rim: None }
    }

    #[inline]
    pub(super) fn distance(&self, from: Point, to: Point) -> f64 {
        match self.scale {
            None => from.distance(to),
            Some(scale) => scale(from.towards(to, 0.5)).length_of(to - from),
        }
    }

    /// Converts a step at a point from pixels to the ruler's unit.
    pub(crate) fn in_unit(&self, step: Point, at: Point) -> Point {
        self.scale.map_or(step, |scale| scale(at).of_step(step))
    }

    pub(super) fn length(&self, line: &[Point]) -> f64 {
        line.windows(2).fold(0.0, |sum, pair| sum + self.distance(pair[0], pair[1]))
    }

    /// Converts a width from pixels to the ruler's unit, for a stroke with the direction `along`.
    /// This uses that a stroke's area is its length times its width in any unit. For a dot, `along`
    /// is zero.
    #[inline]
    pub(crate) fn width(&self, pixels: f64, at: Point, along: Point) -> f64 {
        match self.scale.map(|scale| scale(at)) {
            None => pixels,
            Some(pixel) if along == Point::default() => pixels * pixel.area().sqrt(),
            Some(pixel) => pixels * pixel.area() / pixel.length_of(along.unit()),
        }
    }

    /// How far it is from a point to the image's outermost pixels.
    pub(super) fn inset_of(&self, point: Point) -> f64 {
        let last = |side: usize| (side - 1 - self.margin) as f64;
        let nearer = |at: f64, side: usize| (at - self.margin as f64).min(last(side) - at);
        nearer(point.x, self.shape.width()).min(nearer(point.y, self.shape.height()))
    }
}

//! What the stages leave of a mask, or of one label.

use std::borrow::Cow;
use std::sync::OnceLock;

use crate::lines::shared::tree::Forest;
use crate::raster::bitmap::Compact;
use crate::recipe::removed::Tally;
use crate::support::debug_with;
use crate::support::once::once;
use crate::{Bitmap, Error, Graph, Point};

/// Where a part belongs in its image.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    /// The part's label, or `None` for a mask.
    pub label: Option<i64>,
    /// The top left corner of the box that was cut out of the image.
    pub corner: (usize, usize),
    /// The width of the margin that was added round that box, for strokes that run on beyond the
    /// image.
    pub margin: usize,
}

impl Frame {
    /// What must be added to the part's coordinates to get the image's.
    pub fn offset(self) -> (isize, isize) {
        let less_margin = |at: usize| at as isize - self.margin as isize;
        (less_margin(self.corner.0), less_margin(self.corner.1))
    }

    pub fn place(self, point: Point) -> Point {
        let (x, y) = self.offset();
        point + Point::new(x as f64, y as f64)
    }

    /// Stores a bitmap for later. Only a label's is worth packing, since there can be thousands of
    /// those.
    pub fn store(self, bitmap: Bitmap) -> Compact {
        if self.label.is_some() { Compact::of(bitmap) } else { Compact::Whole(bitmap) }
    }
}

/// The share of a [`Thinned`](super::Thinned) result that belongs to a whole mask, or to one label.
/// A label whose pixels lie far apart has several parts.
///
/// A part's bitmaps and its graph have coordinates of their own. [`place`](Self::place) turns them
/// into the image's coordinates.
pub struct Part {
    pub(crate) frame: Frame,
    pub(crate) shape: Option<Compact>,
    /// The pixels that closing gaps added to the shape, without the margin.
    pub(crate) bridges: Option<Compact>,
    pub(crate) lines: Skeleton,
    pub(crate) forest: Option<Forest>,
    pub(crate) iterations: usize,
    /// What the fit has taken out of the skeleton.
    pub(super) removed: Tally,
}

debug_with!(Part { frame, iterations });

/// A part's lines, as pixels and as a graph. One form is the result of the stages, and the other is
/// made from it when it is first asked for.
pub(crate) enum Skeleton {
    Pixels(Compact, OnceLock<Graph>),
    Fitted(Graph, OnceLock<Compact>),
}

impl Part {
    /// The part's label, or `None` if the input was a mask.
    pub fn label(&self) -> Option<i64> {
        self.frame.label
    }

    /// The `x` and `y` in the image of the top left pixel of the part's bitmaps. They can be
    /// negative if the shape was [extended](crate::extend).
    pub fn offset(&self) -> (isize, isize) {
        self.frame.offset()
    }

    /// Converts a point from the part's coordinates to the image's.
    pub fn place(&self, point: Point) -> Point {
        self.frame.place(point)
    }

    /// The shape that was thinned: the part's object after cleaning.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory, and [`Error::ShapeNotKept`] if the recipe
    /// discarded the shape.
    pub fn shape(&self) -> Result<Cow<'_, Bitmap>, Error> {
        self.shape.as_ref().ok_or(Error::ShapeNotKept)?.get()
    }

    /// The shape without the margin.
    pub(crate) fn object(&self) -> Result<Cow<'_, Bitmap>, Error> {
        let shape = self.shape()?;
        let margin = self.frame.margin;
        if margin == 0 {
            return Ok(shape);
        }
        let mut object = Bitmap::new(shape.width() - 2 * margin, shape.height() - 2 * margin)?;
        object.paste(&shape, -(margin as isize), -(margin as isize));
        Ok(Cow::Owned(object))
    }

    /// The part's lines as pixels.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn skeleton(&self) -> Result<Cow<'_, Bitmap>, Error> {
        match &self.lines {
            Skeleton::Pixels(skeleton, _) => skeleton.get(),
            Skeleton::Fitted(graph, drawn) => {
                let draw = || {
                    let mut skeleton = graph.draw(&*self.shape()?)?;
                    skeleton.clear_margin(self.frame.margin);
                    Ok(self.frame.store(skeleton))
                };
                once(drawn, draw)?.get()
            }
        }
    }

    /// The part's lines as nodes and branches.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn graph(&self) -> Result<&Graph, Error> {
        match &self.lines {
            Skeleton::Pixels(skeleton, traced) => once(traced, || Graph::of(&*skeleton.get()?)),
            Skeleton::Fitted(graph, _) => Ok(graph),
        }
    }
}

//! What the stages leave of a page, or of one label on it. It has a frame of its own.

use std::borrow::Cow;
use std::cell::OnceCell;

use anyhow::{Context, Result};
use thinning::{Bitmap, Graph, Point};

/// Where a piece belongs.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub label: Option<i64>,
    /// Of its part of the image.
    pub corner: (usize, usize),
    /// Round that part, for strokes that run on beyond the image.
    pub margin: usize,
}

impl Frame {
    /// What the image's coordinates are more than the piece's.
    pub fn offset(self) -> (isize, isize) {
        let less_margin = |at: usize| at as isize - self.margin as isize;
        (less_margin(self.corner.0), less_margin(self.corner.1))
    }

    pub fn place(self, point: Point) -> Point {
        let (x, y) = self.offset();
        point + Point::new(x as f64, y as f64)
    }

    /// To a thousandth of a pixel, as the tables have it.
    pub fn rounded_place(self, point: Point) -> Point {
        let Point { x, y } = self.place(point) * 1e3;
        Point::new(x.round(), y.round()) / 1e3
    }
}

pub struct Piece {
    pub frame: Frame,
    /// What was thinned, after cleaning, if anything needs it.
    pub(super) shape: Option<Bitmap>,
    /// What `--close-gaps` added to that, without the margin.
    pub bridges: Option<Bitmap>,
    pub(super) lines: Lines,
    /// Those of the algorithm itself.
    pub iterations: usize,
}

/// One form is the result, and the other is made from it when it is first asked for.
pub(super) enum Lines {
    Pixels(Bitmap, OnceCell<Graph>),
    Fitted(Graph, OnceCell<Bitmap>),
}

impl Piece {
    /// It is kept only for a writer that says that it needs it.
    pub fn shape(&self) -> Result<&Bitmap> {
        self.shape.as_ref().context("internal error: the shape was not kept")
    }

    /// The shape without the margin.
    pub fn object(&self) -> Result<Cow<'_, Bitmap>> {
        let (shape, margin) = (self.shape()?, self.frame.margin);
        if margin == 0 {
            return Ok(Cow::Borrowed(shape));
        }
        let mut object = Bitmap::new(shape.width() - 2 * margin, shape.height() - 2 * margin)?;
        object.paste(shape, -(margin as isize), -(margin as isize));
        Ok(Cow::Owned(object))
    }

    pub fn skeleton(&self) -> Result<&Bitmap> {
        match &self.lines {
            Lines::Pixels(skeleton, _) => Ok(skeleton),
            Lines::Fitted(graph, drawn) => once(drawn, || {
                let mut skeleton = graph.draw(self.shape()?)?;
                skeleton.clear_margin(self.frame.margin);
                Ok(skeleton)
            }),
        }
    }

    pub fn graph(&self) -> Result<&Graph> {
        match &self.lines {
            Lines::Pixels(skeleton, traced) => once(traced, || Ok(Graph::of(skeleton)?)),
            Lines::Fitted(graph, _) => Ok(graph),
        }
    }
}

/// One bitmap of each piece, put back in its place in an image of this size.
pub fn assembled<'a>(
    pieces: &'a [Piece],
    (width, height): (usize, usize),
    part: fn(&'a Piece) -> Result<&'a Bitmap>,
) -> Result<Cow<'a, Bitmap>> {
    if let [whole] = pieces
        && let bitmap = part(whole)?
        && (whole.frame.offset(), bitmap.width(), bitmap.height()) == ((0, 0), width, height)
    {
        return Ok(Cow::Borrowed(bitmap));
    }
    let mut image = Bitmap::new(width, height)?;
    for piece in pieces {
        let (x, y) = piece.frame.offset();
        image.paste(part(piece)?, x, y);
    }
    Ok(Cow::Owned(image))
}

pub fn once<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    let made = make()?;
    Ok(cell.get_or_init(|| made))
}

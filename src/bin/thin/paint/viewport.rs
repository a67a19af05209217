//! Chooses which area of an image a panel shows, and at what scale.

use std::ops::Range;

use thinning::{Bitmap, Error};

use super::fill;

/// The longest side of a panel, in pixels.
const SIDE: usize = 400;

/// Strokes are not shrunk to fewer pixels across than this. Tuned: narrower strokes are hidden by
/// their skeletons, and a higher limit crops more images.
const NARROWEST_STROKE: usize = 4;

#[derive(Clone, PartialEq)]
pub struct Viewport {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    /// Each square of `shrink` image pixels becomes a square of `zoom` panel pixels.
    shrink: usize,
    zoom: usize,
}

impl Viewport {
    pub fn whole(image: &Bitmap) -> Self {
        let longest = image.width().max(image.height());
        let shrink = longest.div_ceil(SIDE);
        let zoom = (SIDE / longest).max(1);
        Self { columns: 0..image.width(), rows: 0..image.height(), shrink, zoom }
    }

    /// Shows the whole image, shrunk so that no side is longer than `side`.
    pub fn shrunk_to(image: &Bitmap, side: usize) -> Self {
        Self {
            shrink: image.width().max(image.height()).div_ceil(side),
            zoom: 1,
            ..Self::whole(image)
        }
    }

    /// Shows the whole image, enlarged so that each pixel can be seen.
    pub fn enlarged(image: &Bitmap) -> Self {
        Self {
            shrink: 1,
            zoom: (2 * SIDE / image.width().max(image.height())).clamp(2, 24),
            ..Self::whole(image)
        }
    }

    /// Shows a square around `(x, y)`, without scaling. The square is moved to lie within an image
    /// of the given width and height.
    pub fn around((x, y): (usize, usize), side: usize, (width, height): (usize, usize)) -> Self {
        let span = |middle: usize, length: usize| {
            let end = length.min(middle.saturating_sub(side / 2) + side);
            end.saturating_sub(side)..end
        };
        Self { columns: span(x, width), rows: span(y, height), shrink: 1, zoom: 1 }
    }

    pub fn show(&self, image: &Bitmap) -> Result<Bitmap, Error> {
        let mut canvas = Bitmap::new(self.size().0, self.size().1)?;
        self.draw(image, &mut canvas, (0, 0));
        Ok(canvas)
    }

    /// Shows the whole image if its strokes stay wide enough to see, and otherwise the square that
    /// has the most skeleton pixels.
    pub fn legible(shape: &Bitmap, skeleton: &Bitmap) -> Self {
        let whole = Self::whole(shape);
        // The shape's area divided by the skeleton's length is the mean width of a stroke.
        let stroke = (shape.count() / skeleton.count().max(1)) as usize;
        if whole.shrink == 1 || stroke == 0 || stroke / whole.shrink >= NARROWEST_STROKE {
            return whole;
        }
        let shrink = (stroke / (2 * NARROWEST_STROKE)).max(1);
        let zoom = if stroke < 2 * NARROWEST_STROKE { 2 } else { 1 };
        let side = SIDE * shrink / zoom;
        let across = shape.width().div_ceil(side);
        let mut counts = vec![0_usize; across * shape.height().div_ceil(side)];
        // `pixels` is a `flat_map`, over which `for_each` is faster than a `for` loop.
        skeleton.pixels().for_each(|(x, y)| counts[y / side * across + x / side] += 1);
        let busiest = (0..counts.len()).max_by_key(|&square| counts[square]).unwrap_or(0);
        let span = |square: usize, length: usize| {
            let end = length.min((square + 1) * side);
            end.saturating_sub(side)..end
        };
        let columns = span(busiest % across, shape.width());
        let rows = span(busiest / across, shape.height());
        Self { columns, rows, shrink, zoom }
    }

    /// The panel's width and height.
    pub fn size(&self) -> (usize, usize) {
        let scaled = |range: &Range<usize>| range.len().div_ceil(self.shrink) * self.zoom;
        (scaled(&self.columns), scaled(&self.rows))
    }

    /// Where an image pixel lands in the panel.
    pub fn place(&self, x: usize, y: usize) -> (usize, usize) {
        let scaled = |offset: usize| offset / self.shrink * self.zoom;
        (scaled(x - self.columns.start), scaled(y - self.rows.start))
    }

    /// Draws `image` on `canvas`. A panel pixel is set if any of its image pixels is set, so that
    /// no line breaks up.
    pub fn draw(&self, image: &Bitmap, canvas: &mut Bitmap, (left, top): (usize, usize)) {
        for y in self.rows.clone() {
            for run in image.runs(y) {
                let start = run.start.max(self.columns.start);
                let end = run.end.min(self.columns.end);
                if start < end {
                    let (first, row) = self.place(start, y);
                    let (last, _) = self.place(end - 1, y);
                    fill(
                        canvas,
                        left + first..left + last + self.zoom,
                        top + row..top + row + self.zoom,
                    );
                }
            }
        }
    }
}

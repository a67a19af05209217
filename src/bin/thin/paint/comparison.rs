//! One picture with a labelled panel for the input and for each algorithm.

use thinning::{Bitmap, Error};

use super::lettering::{self, LETTER};
use super::viewport::Viewport;
use super::{BLACK, BLUE, FADED, GREY, Painting, VERMILION, fill};

/// The number of panels in each row of the comparison.
const COLUMNS: usize = 4;
/// The space between panels, in pixels.
const GAP: usize = 16;

const LABEL_HEIGHT: usize = LETTER + 6;
/// Each panel is wide enough for a label of this many letters.
const LONGEST_LABEL: usize = 20;

pub struct Comparison<'a> {
    shape: &'a Bitmap,
    viewport: Viewport,
    /// The width and height that each panel takes up, with its label and the gap.
    cell: (usize, usize),
    panels: usize,
    shapes: Bitmap,
    skeletons: Bitmap,
    outlines: Bitmap,
    detail: Bitmap,
    labels: Bitmap,
}

impl<'a> Comparison<'a> {
    /// Makes a comparison with the input in its first panel, and room for `more` panels. `skeleton` is a
    /// typical result, which decides the scale.
    pub fn new(shape: &'a Bitmap, skeleton: &Bitmap, more: usize) -> Result<Self, Error> {
        let whole = Viewport::whole(shape);
        let viewport = Viewport::legible(shape, skeleton);
        let width = whole.size().0.max(viewport.size().0).max(LONGEST_LABEL * LETTER);
        let cell = (width + GAP, whole.size().1.max(viewport.size().1) + LABEL_HEIGHT + GAP);
        let blank =
            Bitmap::new(GAP + COLUMNS * cell.0, GAP + (more + 1).div_ceil(COLUMNS) * cell.1)?;
        let [shapes, skeletons, outlines, detail, labels] = std::array::from_fn(|_| blank.clone());
        let mut comparison =
            Self { shape, viewport, cell, panels: 0, shapes, skeletons, outlines, detail, labels };

        let cropped = comparison.viewport != whole;
        let (left, top) =
            comparison.start_panel(if cropped { "input, and detail" } else { "input" }, &whole);
        whole.draw(shape, &mut comparison.outlines, (left, top));
        if cropped {
            let Viewport { columns, rows, .. } = &comparison.viewport;
            let (x0, y0) = whole.place(columns.start, rows.start);
            let (x1, y1) = whole.place(columns.end - 1, rows.end - 1);
            frame(&mut comparison.detail, (left + x0, top + y0), (x1 - x0 + 1, y1 - y0 + 1), 2);
        }
        Ok(comparison)
    }

    pub fn add(&mut self, label: &str, skeleton: &Bitmap) {
        let corner = self.start_panel(label, &self.viewport.clone());
        self.viewport.draw(self.shape, &mut self.shapes, corner);
        self.viewport.draw(skeleton, &mut self.skeletons, corner);
    }

    pub fn into_painting(self) -> Painting {
        Painting::of([
            (self.shapes, FADED),
            (self.outlines, GREY),
            (self.skeletons, BLUE),
            (self.detail, VERMILION),
            (self.labels, BLACK),
        ])
    }

    /// Draws the next panel's label and frame, and returns the corner of its picture.
    fn start_panel(&mut self, label: &str, viewport: &Viewport) -> (usize, usize) {
        let left = GAP + self.panels % COLUMNS * self.cell.0;
        let top = GAP + self.panels / COLUMNS * self.cell.1;
        self.panels += 1;
        lettering::write(&mut self.labels, label, (left, top));
        let corner = (left, top + LABEL_HEIGHT);
        frame(&mut self.outlines, corner, viewport.size(), 1);
        corner
    }
}

/// Draws a border, `line` pixels thick, round the outside of a rectangle.
fn frame(
    canvas: &mut Bitmap,
    (x, y): (usize, usize),
    (width, height): (usize, usize),
    line: usize,
) {
    let across = x - line..x + width + line;
    let down = y - line..y + height + line;
    fill(canvas, across.clone(), y - line..y);
    fill(canvas, across, y + height..y + height + line);
    fill(canvas, x - line..x, down.clone());
    fill(canvas, x + width..x + width + line, down);
}

//! Draws rooted trees over their faded shape: each branch in the colour of its order, and a ring
//! round each root.

use thinning::{Bitmap, Error, Point};

use super::{BLACK, BLUE, FADED, GREEN, Layer, Painting, Rgb, VERMILION, fill};

/// The colours of the orders from 1 on. The last is for all higher ones too. They are from Okabe
/// and Ito's palette.
const ORDERS: [Rgb; 6] = [BLUE, GREEN, [230, 159, 0], VERMILION, [204, 121, 167], BLACK];

/// The colour of a branch that closes a loop.
const LOOPS: Rgb = [130, 130, 130];

/// Tuned: marks and lines grow by one pixel for this many pixels of the picture's mean side. With fewer
/// they hide the shape, and with more they vanish when the picture is shown whole.
const PIXELS_FOR_A_STEP: usize = 800;

pub struct TreeOverlay {
    shape: Bitmap,
    /// The lines of loops, and then those of each order.
    lines: Vec<Bitmap>,
    roots: Bitmap,
    /// The width of a line, in pixels.
    pen: usize,
}

impl TreeOverlay {
    pub fn new(shape: Bitmap) -> Result<Self, Error> {
        let blank = || Bitmap::new(shape.width(), shape.height());
        Ok(Self {
            lines: (0..=ORDERS.len()).map(|_| blank()).collect::<Result<_, _>>()?,
            roots: blank()?,
            pen: 1 + (shape.width() * shape.height()).isqrt() / PIXELS_FOR_A_STEP,
            shape,
        })
    }

    /// A branch that closes a loop has no `order`.
    pub fn add_branch(&mut self, points: &[Point], order: Option<usize>, starts_at_the_root: bool) {
        let order = order.unwrap_or(0).min(ORDERS.len());
        let mut before = points[0];
        for &point in points {
            let steps = before.distance(point).ceil().max(1.0);
            for step in 1..=steps as usize {
                let (x, y) = (before + (point - before) * (step as f64 / steps)).pixel();
                let span = |at: usize| at.saturating_sub(self.pen / 2)..at + self.pen.div_ceil(2);
                fill(&mut self.lines[order], span(x), span(y));
            }
            before = point;
        }
        if starts_at_the_root {
            // The ring grows with the order, so that a tree's root stands out from those of specks.
            self.add_ring(points[0], (1 + 2 * order.max(1)) * self.pen);
        }
    }

    fn add_ring(&mut self, centre: Point, radius: usize) {
        let (middle_x, middle_y) = centre.pixel();
        let span = |middle: usize, side: usize| {
            middle.saturating_sub(radius + self.pen)..side.min(middle + radius + self.pen + 1)
        };
        let ring = radius.pow(2)..(radius + self.pen + 1).pow(2);
        let columns = span(middle_x, self.roots.width());
        for y in span(middle_y, self.roots.height()) {
            for x in columns.clone() {
                if ring.contains(&(x.abs_diff(middle_x).pow(2) + y.abs_diff(middle_y).pow(2))) {
                    self.roots.set(x, y, true);
                }
            }
        }
    }

    pub fn into_painting(self) -> Painting {
        let colours = [FADED, LOOPS].into_iter().chain(ORDERS).chain([BLACK]);
        let bitmaps = [self.shape].into_iter().chain(self.lines).chain([self.roots]);
        Painting(bitmaps.zip(colours).map(|(pixels, colour)| Layer { pixels, colour }).collect())
    }
}

//! Continues the strokes that the image's edge cuts, in their own direction.

use std::ops::Range;

use crate::geometry::Point;
use crate::{Bitmap, Error};

/// Tuned: a stroke's slant is measured over as many rows as half its width, within these bounds.
/// Over fewer rows the grid makes the slant noisy, and over more a curve changes it.
const FEWEST_ROWS: usize = 6;
const MOST_ROWS: usize = 40;

/// Tuned: ink that widens by more than this many pixels per row only grazes the edge, and is not
/// extended. A lower value would also leave out real strokes that widen.
const MOST_WIDENING: f64 = 2.0;

/// Tuned: the margin is at most this many pixels plus half the image's shorter side. The limit
/// saves memory where a very large area, such as a sea, meets the edge.
const BASE_MARGIN_LIMIT: usize = 128;

/// One of the image's sides, seen as the top one.
#[derive(Clone, Copy)]
struct Side<'a> {
    shape: &'a Bitmap,
    /// Whether this is the left or the right side.
    is_vertical: bool,
    /// Whether this is the right or the bottom side.
    is_far: bool,
}

/// Where a stroke leaves the image.
struct Cut<'a> {
    side: Side<'a>,
    run: Range<usize>,
    /// How far the stroke moves along the side for each row inward.
    slant: f64,
    width: f64,
}

/// Adds a margin round a shape, and continues into it every stroke that the image's edge cuts.
/// Returns the larger bitmap, and the margin's width in pixels.
///
/// When that bitmap is thinned, the lines of those strokes reach the edge of the original image.
/// Ink that only runs along the edge is not extended.
///
/// ```
/// use thinning::{Algorithm, Bitmap, Options, extend, thin};
///
/// let road = Bitmap::from_fn(30, 11, |_, y| (3..8).contains(&y))?;
/// let (mut lines, margin) = extend(&road)?;
/// thin(&mut lines, Algorithm::default(), &Options::default())?;
/// assert!((0..30).all(|x| lines.get(margin + x, margin + 5)));
/// # Ok::<(), thinning::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`] if there is not enough memory.
pub fn extend(shape: &Bitmap) -> Result<(Bitmap, usize), Error> {
    let sides = [false, true]
        .into_iter()
        .flat_map(|is_vertical| [false, true].map(|is_far| Side { shape, is_vertical, is_far }));
    let cuts: Vec<_> =
        sides.flat_map(|side| side.runs().filter_map(move |run| side.cut(run))).collect();
    // A line stops short of its stroke's end, and may fork there, so that end must be far enough
    // out.
    let room = cuts.iter().map(|cut| (2.0 * cut.width) as usize + 4).max().unwrap_or(0);
    let margin = room.min(BASE_MARGIN_LIMIT + shape.width().min(shape.height()) / 2);
    let mut extended = Bitmap::new(shape.width() + 2 * margin, shape.height() + 2 * margin)?;
    extended.paste(shape, margin as isize, margin as isize);
    for cut in &cuts {
        cut.run_on(&mut extended, margin);
    }
    Ok((extended, margin))
}

impl Side<'_> {
    /// The image's size along this side, and inward from it.
    fn size(self) -> (usize, usize) {
        let (width, height) = (self.shape.width(), self.shape.height());
        if self.is_vertical { (height, width) } else { (width, height) }
    }

    fn pixel(self, along: isize, inward: isize) -> (isize, isize) {
        let across = if self.is_far { self.size().1 as isize - 1 - inward } else { inward };
        if self.is_vertical { (across, along) } else { (along, across) }
    }

    fn get(self, along: usize, inward: usize) -> bool {
        let (x, y) = self.pixel(along as isize, inward as isize);
        self.shape.get(x as usize, y as usize)
    }

    fn run_at(self, along: usize, inward: usize) -> Range<usize> {
        let before = (0..along).rev().take_while(|&at| self.get(at, inward)).count();
        along - before..along + (along..).take_while(|&at| self.get(at, inward)).count()
    }

    fn runs(self) -> impl Iterator<Item = Range<usize>> {
        let is_start = move |&at: &usize| self.get(at, 0) && !self.get(at.wrapping_sub(1), 0);
        (0..self.size().0).filter(is_start).map(move |at| self.run_at(at, 0))
    }
}

impl<'a> Side<'a> {
    /// The stroke that leaves the image through a run on this side, unless the ink only grazes the
    /// edge.
    fn cut(self, run: Range<usize>) -> Option<Cut<'a>> {
        let rows = self.follow(&run);
        // An end of the run that is hidden by the image's corner tells nothing about the slant.
        let slope = |end: fn(&Range<usize>) -> usize, hidden: usize| {
            slope_of(rows.iter().map(end).take_while(|&at| at != hidden))
        };
        let slant = match (slope(|row| row.start, 0), slope(|row| row.end, self.size().0)) {
            (Some(start), Some(end)) if end - start > MOST_WIDENING => return None,
            (Some(start), Some(end)) => start.midpoint(end),
            (Some(only), None) | (None, Some(only)) => only,
            (None, None) if rows.len() > 1 => 0.0,
            (None, None) => return None,
        };
        let step = Point::new(slant, 1.0).length();
        let width = run.len() as f64 / step;
        let middle = (run.start + run.end) as f64 / 2.0;
        let runs_inward = (0..=(width / 2.0 / step) as usize)
            .all(|row| self.get((middle + slant * row as f64) as usize, row));
        runs_inward.then_some(Cut { side: self, run, slant, width })
    }

    /// The run in each row inward, for as long as it is the same stroke's.
    fn follow(self, run: &Range<usize>) -> Vec<Range<usize>> {
        let mut rows = vec![run.clone()];
        for inward in 1..(run.len() / 2).clamp(FEWEST_ROWS, MOST_ROWS) {
            let before = &rows[inward - 1];
            let touching =
                (before.start.saturating_sub(1)..=before.end).find(|&at| self.get(at, inward));
            match touching.map(|at| self.run_at(at, inward)) {
                Some(next) if next.len().abs_diff(run.len()) <= run.len() / 2 + 2 => {
                    rows.push(next)
                }
                _ => break,
            }
        }
        rows
    }
}

/// The least-squares slope of evenly spaced values, if there are two or more.
fn slope_of(values: impl Iterator<Item = usize>) -> Option<f64> {
    let values: Vec<_> = values.collect();
    let offset = |i: usize| i as f64 - (values.len() as f64 - 1.0) / 2.0;
    let sum =
        |term: &dyn Fn(usize) -> f64| (0..values.len()).map(|i| offset(i) * term(i)).sum::<f64>();
    (values.len() > 1).then(|| sum(&|i| values[i] as f64) / sum(&offset))
}

impl Cut<'_> {
    /// Draws the stroke's continuation into the margin.
    fn run_on(&self, extended: &mut Bitmap, margin: usize) {
        let (start, end) = (self.run.start as isize, self.run.end as isize);
        let margin = margin as isize;
        let shift = |row: isize| (-self.slant * row as f64).round() as isize;
        // The margin suits the widest stroke. A narrower one needs fewer rows.
        for row in 1..=margin.min((2.0 * self.width) as isize + 4) {
            // Each row touches the one before, however flat the stroke.
            let from = (start + shift(row)).min(end + shift(row - 1));
            let to = (end + shift(row)).max(start + shift(row - 1));
            for (x, y) in (from..to).map(|along| self.side.pixel(along, -row)) {
                let (x, y) = ((x + margin) as usize, (y + margin) as usize);
                if x < extended.width() && y < extended.height() {
                    extended.set(x, y, true);
                }
            }
        }
    }
}

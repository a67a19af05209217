//! An image in which each value is an object of its own.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::geometry::{Bounds, BoxTree, Point};
use crate::support::memory::{self, NO_MEMORY};
use crate::{Bitmap, Error};

/// Tuned: a label's box is split only if it has more than this many pixels for each pixel of the
/// label. A lower value makes many small cutouts, and a higher one spends time on empty space.
const SPARSE: usize = 64;

/// Tuned: a label counts as this many pixels larger than it is, so that a small box is never split.
const EXTRA_PIXELS: usize = 64;

/// A label image: objects that may touch, each with a number of its own, its *label*.
///
/// The objects are stored as runs of pixels, so the memory depends on them and not on the size of
/// the image.
///
/// ```
/// let mut labels = thinning::Labels::new(4, 2);
/// labels.add(7, 0, 0..3);
/// labels.add(9, 1, 1..4);
/// let cutouts = labels.cut_out(0)?;
/// assert_eq!((cutouts[1].label, cutouts[1].shape.to_string()), (9, "....\n.###\n".into()));
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Labels {
    width: usize,
    height: usize,
    runs: BTreeMap<i64, Vec<Run>>,
}

/// One label as a bitmap of its own, from [`Labels::cut_out`]. A label whose pixels lie far apart
/// has several cutouts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cutout {
    /// The label that the pixels belong to.
    pub label: i64,
    /// The `x` and `y` in the image of the top left pixel of `shape`.
    pub corner: (usize, usize),
    /// The label's pixels. They touch a side of this bitmap only where that side is the image's
    /// edge.
    pub shape: Bitmap,
}

/// A run of pixels in one row, as its range of columns and its range of rows. Both are ranges so
/// that the same code serves either axis.
#[derive(Clone, Debug, PartialEq)]
struct Run([Range<u32>; 2]);

impl Run {
    fn bounds(&self) -> Bounds {
        let Self([xs, ys]) = self;
        let pixel = |x: u32| Point::new(x.into(), ys.start.into());
        Bounds { low: pixel(xs.start), high: pixel(xs.end - 1) }
    }
}

impl Labels {
    /// Makes a label image of this size, with no objects yet.
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, runs: BTreeMap::new() }
    }

    /// Gives the pixels in these columns of row `y` to `label`.
    ///
    /// # Panics
    /// If the row or any of the columns is outside the image, or there is not enough memory.
    pub fn add(&mut self, label: i64, y: usize, columns: Range<usize>) {
        self.try_add(label, y, columns).expect(NO_MEMORY);
    }

    /// Like [`add`](Self::add), but a lack of memory is [`Error::TooLarge`].
    pub fn try_add(&mut self, label: i64, y: usize, columns: Range<usize>) -> Result<(), Error> {
        assert!(y < self.height && columns.end <= self.width, "pixel outside the image");
        if columns.is_empty() {
            return Ok(());
        }
        let run = Run([columns.start as u32..columns.end as u32, y as u32..y as u32 + 1]);
        memory::push(self.runs.entry(label).or_default(), run)
    }

    /// The image's width and height.
    pub fn size(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    /// The labels that have pixels, in rising order.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = i64> + ExactSizeIterator {
        self.runs.keys().copied()
    }

    /// Cuts each label out as a bitmap of its own, in rising order of the labels.
    ///
    /// Each cutout thins just as it would alone in the image. A label may be split into several
    /// cutouts, but pixels that lie within `reach` pixels of each other stay together. So pass the
    /// longest gap if [`close_gaps`](crate::close_gaps) follows.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn cut_out(self, reach: usize) -> Result<Vec<Cutout>, Error> {
        self.into_groups(reach)?.iter().map(RunGroup::cutout).collect()
    }

    /// Splits the labels as [`cut_out`](Self::cut_out) does, but keeps them as runs.
    pub(crate) fn into_groups(self, reach: usize) -> Result<Vec<RunGroup>, Error> {
        let framed = |runs: &[Run], axis: usize, side: usize| {
            let Range { start, end } = extent(runs, axis);
            start.saturating_sub(1)..side.min(end + 1)
        };
        let mut groups = Vec::new();
        for (label, mut all_runs) in self.runs {
            let mut unsplit = vec![&mut all_runs[..]];
            while let Some(runs) = unsplit.pop() {
                if let Some(cuts) = cuts(runs, reach)? {
                    memory::ensure_room(unsplit.len() + cuts.len(), 4 * size_of::<&[Run]>())?;
                    unsplit.extend(split_at_all(runs, &cuts));
                    continue;
                }
                let columns = framed(runs, 0, self.width);
                let rows = framed(runs, 1, self.height);
                let mut own = memory::with_capacity(runs.len())?;
                own.extend_from_slice(runs);
                memory::push(&mut groups, RunGroup { label, columns, rows, runs: own })?;
            }
        }
        Ok(groups)
    }

    /// Makes a label image from one value for each pixel, row after row. 0 is the background.
    ///
    /// # Panics
    /// If there are not `width` times `height` values, or there is not enough memory.
    pub fn from_values<T: Copy + PartialEq + Into<i64>>(
        width: usize,
        height: usize,
        values: &[T],
    ) -> Self {
        Self::try_from_values(width, height, values).expect(NO_MEMORY)
    }

    /// Like [`from_values`](Self::from_values), but a lack of memory is [`Error::TooLarge`].
    pub fn try_from_values<T: Copy + PartialEq + Into<i64>>(
        width: usize,
        height: usize,
        values: &[T],
    ) -> Result<Self, Error> {
        assert_eq!(width.checked_mul(height), Some(values.len()), "one value for each pixel");
        let mut labels = Self::new(width, height);
        for_each_run(values, width, |label, y, columns| labels.try_add(label, y, columns))?;
        Ok(labels)
    }

    /// Makes a label image in which all object pixels of `bitmap` have the label 1.
    pub fn of(bitmap: &Bitmap) -> Self {
        let mut labels = Self::new(bitmap.width(), bitmap.height());
        for y in 0..bitmap.height() {
            for run in bitmap.runs(y) {
                labels.add(1, y, run);
            }
        }
        labels
    }

    /// The directed Hausdorff distance: the farthest that any labelled pixel is from the nearest
    /// pixel with the same label in `other`. It is infinite if `other` lacks one of the labels.
    ///
    /// ```
    /// use thinning::{Bitmap, Labels};
    ///
    /// let [line, dot] = [Bitmap::from_text("####")?, Bitmap::from_text(".#..")?].map(|b| Labels::of(&b));
    /// assert_eq!((line.farthest_from(&dot), dot.farthest_from(&line)), (2.0, 0.0));
    /// # Ok::<(), thinning::Error>(())
    /// ```
    pub fn farthest_from(&self, other: &Self) -> f64 {
        let mut farthest = 0.0_f64;
        for (label, runs) in &self.runs {
            if other.runs.get(label) == Some(runs) {
                continue;
            }
            let boxes: Vec<_> =
                other.runs.get(label).into_iter().flatten().map(Run::bounds).collect();
            let tree = BoxTree::of(&boxes);
            for Run([xs, ys]) in runs {
                for x in xs.clone() {
                    let pixel = Point::new(x.into(), ys.start.into());
                    let nearest = tree.nearest(pixel).map(|run| boxes[run].squared_distance(pixel));
                    farthest = farthest.max(nearest.unwrap_or(f64::INFINITY));
                }
            }
        }
        farthest.sqrt()
    }
}

/// Calls `visit(label, row, columns)` for each run of one value other than 0, in rows of `width`.
pub(super) fn for_each_run<T: Copy + PartialEq + Into<i64>>(
    values: &[T],
    width: usize,
    mut visit: impl FnMut(i64, usize, Range<usize>) -> Result<(), Error>,
) -> Result<(), Error> {
    for (y, row) in values.chunks(width.max(1)).enumerate() {
        let mut x = 0;
        for run in row.chunk_by(|a, b| a == b) {
            if run[0].into() != 0 {
                visit(run[0].into(), y, x..x + run.len())?;
            }
            x += run.len();
        }
    }
    Ok(())
}

/// The runs of a label that lie close together, and their bounding box with a margin of one pixel.
pub(crate) struct RunGroup {
    label: i64,
    columns: Range<usize>,
    rows: Range<usize>,
    runs: Vec<Run>,
}

impl RunGroup {
    pub fn box_area(&self) -> u64 {
        self.columns.len() as u64 * self.rows.len() as u64
    }

    pub fn cutout(&self) -> Result<Cutout, Error> {
        let (left, top) = (self.columns.start, self.rows.start);
        let mut shape = Bitmap::new(self.columns.len(), self.rows.len())?;
        for Run([xs, ys]) in &self.runs {
            let columns = xs.start as usize - left..xs.end as usize - left;
            shape.fill(ys.start as usize - top, columns, true);
        }
        Ok(Cutout { label: self.label, corner: (left, top), shape })
    }
}

/// The columns (axis 0) or the rows (axis 1) that the runs span.
fn extent(runs: &[Run], axis: usize) -> Range<usize> {
    let (start, end) = runs.iter().fold((u32::MAX, 0), |(start, end), run| {
        (start.min(run.0[axis].start), end.max(run.0[axis].end))
    });
    start as usize..end as usize
}

/// Sorts sparse runs, and returns the indices at which a gap of empty rows, or else of empty
/// columns, separates them. Returns `None` if the runs are dense or have no such gap.
fn cuts(runs: &mut [Run], reach: usize) -> Result<Option<Vec<usize>>, Error> {
    let pixels: usize = runs.iter().map(|run| run.0[0].len()).sum();
    if extent(runs, 0).len() * extent(runs, 1).len() <= SPARSE * (pixels + EXTRA_PIXELS) {
        return Ok(None);
    }
    // The sort needs a copy of the runs, and each run may be a cut.
    memory::ensure_room(runs.len(), 2 * size_of::<Run>())?;
    Ok([1, 0].into_iter().find_map(|axis| {
        runs.sort_by_key(|run| run.0[axis].start);
        let mut covered = runs[0].0[axis].end;
        let is_cut = |&i: &usize| {
            let gap = runs[i].0[axis].start.saturating_sub(covered);
            covered = covered.max(runs[i].0[axis].end);
            gap as usize > reach.saturating_add(1)
        };
        Some((1..runs.len()).filter(is_cut).collect::<Vec<_>>()).filter(|cuts| !cuts.is_empty())
    }))
}

/// Splits the runs before each of the indices `cuts`, and returns the last slice first.
fn split_at_all<'a>(mut runs: &'a mut [Run], cuts: &[usize]) -> Vec<&'a mut [Run]> {
    cuts.iter().rev().chain(&[0]).filter_map(|&cut| runs.split_off_mut(cut..)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Algorithm, Border, Options, thin};

    #[test]
    fn each_label_thins_as_it_would_alone() {
        let mut rng = fastrand::Rng::with_seed(5);
        let side = 300;
        let mut values = vec![0; side * side];
        for _ in 0..40 {
            let label = rng.i64(1..12);
            let (left, top) = (rng.usize(..side), rng.usize(..side));
            let size = rng.usize(1..25);
            for i in 0..size * size {
                let (x, y) = ((left + i % size) % side, (top + i / size) % side);
                values[y * side + x] = if rng.u8(..20) > 0 { label } else { 0 };
            }
        }
        let mut labels = Labels::new(side, side);
        for (i, &label) in values.iter().enumerate() {
            labels.add(label, i / side, i % side..i % side + usize::from(label > 0));
        }
        let cutouts = labels.clone().cut_out(0).unwrap();
        assert!(cutouts.len() > labels.values().len());
        for (&algorithm, border) in Algorithm::all()
            .iter()
            .flat_map(|algorithm| [(algorithm, Border::Background), (algorithm, Border::Keep)])
        {
            let thinned = |mut shape: Bitmap| {
                thin(&mut shape, algorithm, &Options { border, ..Default::default() })
                    .map(|_| shape)
                    .unwrap()
            };
            for own in cutouts.chunk_by(|a, b| a.label == b.label) {
                let mut assembled = Bitmap::new(side, side).unwrap();
                for cutout in own {
                    let (x, y) = cutout.corner;
                    assembled.paste(&thinned(cutout.shape.clone()), x as isize, y as isize);
                }
                let alone =
                    Bitmap::from_fn(side, side, |x, y| values[y * side + x] == own[0].label);
                assert!(assembled == thinned(alone.unwrap()), "{algorithm}");
            }
        }
    }
}

//! Running sums of the tones in a square window, which slides down and along an image.

use std::ops::Range;

use crate::vectorised;

/// The number of visible pixels in a window, the sum of their tones, and the sum of the squares of
/// their tones.
#[derive(Clone, Copy)]
pub struct Window {
    pub count: f64,
    pub sum: f64,
    pub squares: f64,
}

/// The three numbers of a [`Window`] for each column. Each has its own vector, so that loops over
/// them can be vectorised.
pub struct Sums([Vec<f64>; 3]);

impl Sums {
    fn zeros(columns: usize) -> Self {
        Self([(); 3].map(|()| vec![0.0; columns]))
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = Window> {
        let [counts, sums, squares] = &self.0;
        let all = counts.iter().zip(sums).zip(squares);
        all.map(|((&count, &sum), &squares)| Window { count, sum, squares })
    }

    #[inline(always)]
    fn iter_mut_from(
        &mut self,
        first: usize,
    ) -> impl Iterator<Item = ((&mut f64, &mut f64), &mut f64)> {
        let [counts, sums, squares] = &mut self.0;
        counts[first..].iter_mut().zip(&mut sums[first..]).zip(&mut squares[first..])
    }
}

pub struct WindowSums {
    radius: usize,
    /// Whether no sum is ever rounded, so that the order of the terms cannot change a pixel.
    is_exact: bool,
    /// The sums of each column over the window's rows, with a margin of zeros on either side.
    columns: Sums,
    /// The sums of the window round each pixel of the current row.
    windows: Sums,
    /// Whether the windows' counts are out of date.
    needs_counting: bool,
}

impl WindowSums {
    /// `whole_up_to` is the highest tone, if all are whole numbers.
    pub fn new(width: usize, radius: usize, whole_up_to: Option<f64>) -> Self {
        let side = 2 * radius + 2;
        // Then a sum of squares is below 2^52, and an `f64` holds it exactly.
        let is_exact = whole_up_to.is_some_and(|most| most * (side as f64) < (1 << 26).into());
        Self {
            radius,
            is_exact,
            columns: Sums::zeros(width + side),
            windows: Sums::zeros(width),
            needs_counting: true,
        }
    }

    /// Adds some columns of a row to the window if `sign` is 1, or removes them if it is -1.
    pub fn add(&mut self, row: &[f64], columns: Range<usize>, sign: f64) {
        let first = self.radius + 1 + columns.start;
        self.needs_counting = true;
        vectorised!(for (((count, sum), squares), &tone) in
            self.columns.iter_mut_from(first).zip(&row[columns])
        {
            *count += sign;
            *sum += sign * tone;
            *squares += sign * (tone * tone);
        });
    }

    /// Adds one whole row to the window and removes another. The counts do not change.
    pub fn exchange(&mut self, entering: &[f64], leaving: &[f64]) {
        let columns = self.columns.iter_mut_from(self.radius + 1);
        vectorised!(for (((_, sum), squares), (entering, leaving)) in
            columns.zip(entering.iter().zip(leaving))
        {
            *sum = *sum + entering - leaving;
            *squares = *squares + entering * entering - leaving * leaving;
        });
    }

    /// Returns the sums of the window round each pixel of the current row.
    pub fn along_the_row(&mut self) -> &Sums {
        let side = 2 * self.radius + 1;
        let [counts, sums, squares] = &self.columns.0;
        let [in_counts, in_sums, in_squares] = &mut self.windows.0;
        // This order is twice as fast, since each step waits for only one addition of the step
        // before.
        let in_any_order = |total: f64, entering: f64, leaving: f64| total + (entering - leaving);
        let in_order = |total: f64, entering: f64, leaving: f64| total + entering - leaving;
        if std::mem::take(&mut self.needs_counting) {
            slide([counts], [in_counts], side, in_any_order);
        }
        if self.is_exact {
            slide([sums, squares], [in_sums, in_squares], side, in_any_order);
        } else {
            slide([sums, squares], [in_sums, in_squares], side, in_order);
        }
        &self.windows
    }
}

/// Fills each of `windows` with the running totals of `side` neighbouring columns. `step` makes the
/// next total from the last total, the column that enters and the column that leaves.
fn slide<const N: usize>(
    columns: [&[f64]; N],
    windows: [&mut [f64]; N],
    side: usize,
    step: impl Fn(f64, f64, f64) -> f64,
) {
    let width = windows[0].len();
    let mut totals =
        columns.map(|all| all[..side].iter().fold(0.0, |total, column| total + column));
    let entering = columns.map(|all| &all[side..][..width]);
    let leaving = columns.map(|all| &all[..width]);
    let windows = windows.map(|all| &mut all[..width]);
    for x in 0..width {
        for kind in 0..N {
            totals[kind] = step(totals[kind], entering[kind][x], leaving[kind][x]);
            windows[kind][x] = totals[kind];
        }
    }
}

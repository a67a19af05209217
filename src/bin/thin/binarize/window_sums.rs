//! The sums of the tones in a square round each pixel, as it slides down and along an image.

use std::ops::Range;

use crate::support::vectorised::vectorised;

/// The visible pixels round one, the sum of their tones, and the sum of the squares.
#[derive(Clone, Copy)]
pub struct Window {
    pub count: f64,
    pub sum: f64,
    pub squares: f64,
}

/// Those for each column, kept apart so that many can be worked on at once.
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
    /// Of the window's rows, with a margin of zeros on either side.
    columns: Sums,
    windows: Sums,
    /// Whether the windows' counts are out of date.
    needs_counting: bool,
}

impl WindowSums {
    /// `whole_up_to` is the highest tone, if all are whole numbers.
    pub fn new(width: usize, radius: usize, whole_up_to: Option<f64>) -> Self {
        let side = 2 * radius + 2;
        let is_exact = whole_up_to.is_some_and(|most| most * (side as f64) < (1 << 26).into());
        Self {
            radius,
            is_exact,
            columns: Sums::zeros(width + side),
            windows: Sums::zeros(width),
            needs_counting: true,
        }
    }

    /// Takes part of a row into the window, or with a `sign` of -1 out of it.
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

    /// Takes one whole row in and another out.
    pub fn exchange(&mut self, entering: &[f64], leaving: &[f64]) {
        let columns = self.columns.iter_mut_from(self.radius + 1);
        vectorised!(for (((_, sum), squares), (entering, leaving)) in
            columns.zip(entering.iter().zip(leaving))
        {
            *sum = *sum + entering - leaving;
            *squares = *squares + entering * entering - leaving * leaving;
        });
    }

    pub fn along_the_row(&mut self) -> &Sums {
        let side = 2 * self.radius + 1;
        let [counts, sums, squares] = &self.columns.0;
        let [in_counts, in_sums, in_squares] = &mut self.windows.0;
        // It is twice as fast, as it leaves one addition to wait for.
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

//! A small image of real numbers, and the filters on it. Beyond its edge, a field repeats its
//! outermost values.

use crate::vectorised;

#[derive(Clone)]
pub struct Field {
    pub width: usize,
    pub height: usize,
    pub values: Vec<f32>,
}

/// How many standard deviations a blur reaches. Derived: the bell `(1 - x²)⁴` has a variance of
/// 1/11. It is close to Gauss's bell, whose exponential would differ from machine to machine.
const BELL_REACH: f32 = 3.3166;

/// The number of pixels on each side that a blur with this standard deviation looks at.
pub fn blur_radius(deviation: f32) -> usize {
    (BELL_REACH * deviation) as usize
}

/// A length as the radius of a window, which is at least one pixel.
pub fn radius(length: f32) -> usize {
    ((length + 0.5) as usize).max(1)
}

impl Field {
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, values: vec![0.0; width * height] }
    }

    pub fn from_fn(width: usize, height: usize, value: impl Fn(usize, usize) -> f32) -> Self {
        let mut values = Vec::with_capacity(width * height);
        for y in 0..height {
            values.extend((0..width).map(|x| value(x, y)));
        }
        Self { width, height, values }
    }

    pub fn at(&self, x: usize, y: usize) -> f32 {
        self.values[y * self.width + x]
    }

    /// The value at an offset from a pixel.
    pub fn near(&self, (x, y): (usize, usize), east: isize, south: isize) -> f32 {
        self.row(y.saturating_add_signed(south))[x.saturating_add_signed(east).min(self.width - 1)]
    }

    pub fn row(&self, y: usize) -> &[f32] {
        &self.values[y.min(self.height - 1) * self.width..][..self.width]
    }

    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [f32]> {
        self.values.chunks_mut(self.width)
    }

    /// Copies a smaller field into this one, with its corner at a place.
    pub fn paste(&mut self, part: &Self, left: usize, top: usize) {
        for (row, values) in self.rows_mut().skip(top).zip(part.values.chunks(part.width)) {
            row[left..][..part.width].copy_from_slice(values);
        }
    }

    /// Replaces each value with `new` of that value and the one at the same place in `other`.
    pub fn combine(&mut self, other: &Self, new: impl Fn(f32, f32) -> f32) {
        vectorised!(fold(&mut self.values, &other.values, &new));
    }

    pub fn blurred(&self, deviation: f32) -> Self {
        let reach = blur_radius(deviation) as isize;
        let bell = |offset: isize| {
            let share = offset as f32 / (BELL_REACH * deviation);
            let parabola = 1.0 - share * share;
            (parabola * parabola) * (parabola * parabola)
        };
        let total: f32 = (-reach..=reach).map(bell).sum();
        let weights = Vec::from_iter((0..=reach).map(|offset| bell(offset) / total));
        self.filtered(
            reach as usize,
            #[inline(always)]
            |_, shifted, row| {
                let middle = weights[0];
                fold(row, shifted(0), &|_, value| middle * value);
                for (offset, &weight) in (1..).zip(&weights[1..]) {
                    let pairs = shifted(-offset).iter().zip(shifted(offset));
                    for (sum, (before, after)) in row.iter_mut().zip(pairs) {
                        *sum += weight * (before + after);
                    }
                }
            },
        )
    }

    /// The highest value in a square round each pixel.
    pub fn dilated(&self, radius: usize) -> Self {
        self.extremes(radius, |most, value| if value > most { value } else { most })
    }

    /// The lowest value in a square round each pixel.
    pub fn eroded(&self, radius: usize) -> Self {
        self.extremes(radius, |least, value| if value < least { value } else { least })
    }

    /// Fills the valleys that are narrower than a square. A valley along the edge is taken to go on
    /// beyond it, so the rim of a shadow or of a desk is not filled.
    pub fn closed(&self, radius: usize) -> Self {
        let inside = |at: usize, side: usize| at.saturating_sub(radius).min(side - 1);
        let padded = Self::from_fn(self.width + 2 * radius, self.height + 2 * radius, |x, y| {
            self.at(inside(x, self.width), inside(y, self.height))
        });
        let dilated = padded.dilated(radius);
        drop(padded);
        let closed = dilated.eroded(radius);
        Self::from_fn(self.width, self.height, |x, y| closed.at(x + radius, y + radius))
    }

    /// The slopes towards the east and the south, by Sobel's operator.
    pub fn slopes(&self) -> [Self; 2] {
        let difference = |before: f32, _, after: f32| (after - before) / 2.0;
        let mean = |before: f32, own: f32, after: f32| (before + after) / 4.0 + own / 2.0;
        [self.by_threes(1, difference, mean), self.by_threes(1, mean, difference)]
    }

    /// The steepest slope at each pixel.
    pub fn gradient(&self) -> Self {
        let [mut gradient, south] = self.slopes();
        gradient.combine(&south, |east, south| (east * east + south * south).sqrt());
        gradient
    }

    /// The mean of each square block. Blocks at the far edges may be smaller.
    pub fn block_means(&self, side: usize) -> Self {
        let mut means = Self::new(self.width.div_ceil(side), self.height.div_ceil(side));
        for (means, rows) in means.rows_mut().zip(self.values.chunks(side * self.width)) {
            let mut sums = vec![0.0; self.width];
            for row in rows.chunks(self.width) {
                vectorised!(fold(&mut sums, row, &|sum, value| sum + value));
            }
            for (mean, sums) in means.iter_mut().zip(sums.chunks(side)) {
                *mean = sums.iter().sum::<f32>() / (sums.len() * rows.len() / self.width) as f32;
            }
        }
        means
    }

    /// Each step triples the square's side, so a large square needs few steps.
    fn extremes(&self, radius: usize, pick: impl Fn(f32, f32) -> f32) -> Self {
        let of_three = |before, own, after| pick(pick(before, own), after);
        let mut covered = 1;
        let mut field = self.by_threes(covered, of_three, of_three);
        while covered < radius {
            let step = (2 * covered + 1).min(radius - covered);
            field = field.by_threes(step, of_three, of_three);
            covered += step;
        }
        field
    }

    /// Applies a separable filter of each value and of the two that lie one step from it.
    fn by_threes(
        &self,
        step: usize,
        across: impl Fn(f32, f32, f32) -> f32,
        down: impl Fn(f32, f32, f32) -> f32,
    ) -> Self {
        let offset = step as isize;
        self.filtered(
            step,
            #[inline(always)]
            |axis, shifted, row| {
                let threes = shifted(-offset).iter().zip(shifted(0)).zip(shifted(offset));
                for (result, ((&before, &own), &after)) in row.iter_mut().zip(threes) {
                    *result = match axis {
                        Axis::Down => down(before, own, after),
                        Axis::Across => across(before, own, after),
                    };
                }
            },
        )
    }

    /// Applies a separable filter that looks `reach` pixels each way. `filter` fills one row, given
    /// a function that returns the values at any offset along the axis.
    fn filtered(
        &self,
        reach: usize,
        filter: impl for<'a> Fn(Axis, &dyn Fn(isize) -> &'a [f32], &mut [f32]),
    ) -> Self {
        let width = self.width;
        let mut result = Self::new(width, self.height);
        let mut padded = vec![0.0; width + 2 * reach];
        vectorised!(for (y, row) in result.rows_mut().enumerate() {
            let above_or_below = |offset| self.row(y.saturating_add_signed(offset));
            filter(Axis::Down, &above_or_below, &mut padded[reach..reach + width]);
            let (first, last) = (padded[reach], padded[reach + width - 1]);
            padded[..reach].fill(first);
            padded[reach + width..].fill(last);
            filter(Axis::Across, &|offset| &padded[reach.saturating_add_signed(offset)..], row);
        });
        result
    }
}

#[derive(Clone, Copy)]
enum Axis {
    Down,
    Across,
}

#[inline(always)]
fn fold(results: &mut [f32], values: &[f32], add: &impl Fn(f32, f32) -> f32) {
    for (result, &value) in results.iter_mut().zip(values) {
        *result = add(*result, value);
    }
}

/// The middle one of some values, or `None` if there are none.
pub fn median(values: impl IntoIterator<Item = f32>) -> Option<f32> {
    quantile(values, 0.5)
}

/// The value that has this share of the others below it, or `None` if there are none.
pub fn quantile(values: impl IntoIterator<Item = f32>, share: f64) -> Option<f32> {
    let mut values = Vec::from_iter(values);
    let place = (share * values.len().checked_sub(1)? as f64) as usize;
    Some(*values.select_nth_unstable_by(place, f32::total_cmp).1)
}

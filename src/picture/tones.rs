//! One finished channel, and the three things that thresholding asks of it.

use thinning::{Bitmap, Error};

use super::sample::Sample;
use crate::packed::{combined, words_where};

/// Floating-point tones are counted in this many equal bins.
const BINS: usize = 1 << 16;

/// A tone that occurs in the image (the highest in its bin), and how often.
#[derive(Clone, Copy)]
pub struct Level {
    pub value: f64,
    pub count: u64,
}

/// Which tones are light.
#[derive(Clone, Copy, PartialEq)]
pub enum Split {
    Above(f64),
    NonZero,
}

impl Split {
    pub fn is_light(self, value: f64) -> bool {
        match self {
            Self::Above(threshold) => value > threshold,
            Self::NonZero => value != 0.0,
        }
    }
}

pub trait Tones {
    /// The histogram of the visible pixels, in ascending order and without empty levels.
    fn levels(&self, visible: Option<&Bitmap>) -> Result<Vec<Level>, Error>;

    /// The light pixels. It can be asked only once, so that a packed image need not be copied.
    fn take_light(&mut self, split: Split) -> Result<Bitmap, Error>;

    /// Replaces `row` with the tones of row `y`.
    fn copy_row(&self, y: usize, row: &mut Vec<f64>);
}

pub struct TwoValued {
    pub values: [f64; 2],
    pub is_second: Bitmap,
}

impl Tones for TwoValued {
    fn levels(&self, visible: Option<&Bitmap>) -> Result<Vec<Level>, Error> {
        let bits = &self.is_second;
        let (total, seconds) = match visible {
            Some(visible) => (visible.count(), combined(bits, visible, |a, b| a & b)?.count()),
            None => (bits.width() as u64 * bits.height() as u64, bits.count()),
        };
        let counts = self.values.into_iter().zip([total - seconds, seconds]);
        let mut levels: Vec<_> = counts.map(|(value, count)| Level { value, count }).collect();
        levels.retain(|level| level.count > 0);
        levels.sort_by(|a, b| a.value.total_cmp(&b.value));
        Ok(levels)
    }

    fn take_light(&mut self, split: Split) -> Result<Bitmap, Error> {
        let mut light = std::mem::replace(&mut self.is_second, Bitmap::new(0, 0)?);
        let [first, second] = self.values.map(|value| split.is_light(value));
        if first == second {
            light = Bitmap::new(light.width(), light.height())?;
        }
        if first {
            light.invert();
        }
        Ok(light)
    }

    fn copy_row(&self, y: usize, row: &mut Vec<f64>) {
        row.clear();
        row.resize(self.is_second.width(), self.values[0]);
        self.is_second.runs(y).for_each(|run| row[run].fill(self.values[1]));
    }
}

pub struct Grid<T> {
    pub width: usize,
    pub values: Vec<T>,
}

impl<T: Sample> Grid<T> {
    fn for_each_visible(&self, visible: Option<&Bitmap>, mut visit: impl FnMut(T)) {
        let mut visit_all = |values: &[T]| values.iter().for_each(|&value| visit(value));
        let Some(visible) = visible else {
            return visit_all(&self.values);
        };
        for (y, row) in self.values.chunks(self.width).enumerate() {
            visible.runs(y).for_each(|run| visit_all(&row[run]));
        }
    }
}

impl<T: Sample> Tones for Grid<T> {
    fn levels(&self, visible: Option<&Bitmap>) -> Result<Vec<Level>, Error> {
        let mut levels = vec![Level { value: f64::MIN, count: 0 }; T::VALUES.unwrap_or(BINS)];
        if T::VALUES.is_some() {
            self.for_each_visible(visible, |value| levels[value.index()].count += 1);
            levels.iter_mut().zip(0..).for_each(|(level, value)| level.value = value.into());
        } else {
            let (mut low, mut high) = (f64::MAX, f64::MIN);
            self.for_each_visible(visible, |value| {
                (low, high) = (low.min(value.into()), high.max(value.into()))
            });
            self.for_each_visible(visible, |value| {
                let value: f64 = value.into();
                let level =
                    &mut levels[((value - low) / (high - low) * (BINS - 1) as f64) as usize];
                *level = Level { value: level.value.max(value), count: level.count + 1 };
            });
        }
        levels.retain(|level| level.count > 0);
        Ok(levels)
    }

    fn take_light(&mut self, split: Split) -> Result<Bitmap, Error> {
        let mut light = Bitmap::with_capacity(self.width, self.values.len() / self.width)?;
        for row in self.values.chunks(self.width) {
            match split {
                // Comparing in the samples' own type judges many more of them at once.
                Split::Above(threshold) if threshold >= 0.0 => {
                    let threshold = T::from_f64(threshold);
                    light.push_row(words_where(row, |value| value > threshold))?;
                }
                _ => light.push_row(words_where(row, |value| split.is_light(value.into())))?,
            }
        }
        Ok(light)
    }

    fn copy_row(&self, y: usize, row: &mut Vec<f64>) {
        row.clear();
        row.extend(self.values[y * self.width..][..self.width].iter().map(|&value| value.into()));
    }
}

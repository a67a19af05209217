//! One finished channel, and what thresholding asks of it.

use thinning::{Bitmap, Error};

use super::sample::Sample;
use crate::packed::{clear_and_set, words_where};
use crate::zeros::Zeros;

/// Tones with too many possible values to count each are counted in this many equal bins.
const BINS: usize = 1 << 16;

/// A tone that occurs in the image, and how many pixels have it or lie between it and the last.
#[derive(Clone, Copy)]
pub struct Level {
    pub value: f64,
    pub count: u64,
}

impl Level {
    const EMPTY: Self = Self { value: f64::MIN, count: 0 };

    fn merge(&mut self, other: Self) {
        *self = Self { value: self.value.max(other.value), count: self.count + other.count };
    }
}

/// Infinities are held as the ends of `f32`'s range, which GIS programs also fill gaps with.
fn is_extreme(tone: f64) -> bool {
    tone.abs() >= f32::MAX.into()
}

/// Without the extreme levels, which would swamp any sum, unless the rest has nothing to divide.
pub fn measurable(levels: &[Level]) -> &[Level] {
    let start = usize::from(levels.first().is_some_and(|level| is_extreme(level.value)));
    let end =
        levels.len() - usize::from(levels.last().is_some_and(|level| is_extreme(level.value)));
    if start + 2 <= end { &levels[start..end] } else { levels }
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

pub type Shades = Box<dyn Fn(usize, usize) -> f64 + Send + Sync>;

pub trait Tones {
    /// The width and the height.
    fn size(&self) -> (usize, usize);

    /// The histogram of the visible pixels, in ascending order and without empty levels.
    fn levels(&self, visible: Option<&Bitmap>) -> Result<Vec<Level>, Error>;

    /// The light pixels. It can be asked only once, so that a packed image need not be copied.
    fn take_light(&mut self, split: Split) -> Result<Bitmap, Error>;

    /// Replaces `row` with the tones of row `y`.
    fn copy_row(&self, y: usize, row: &mut Vec<f64>);

    /// Each pixel's tone less `level`, unless there are only two tones.
    fn into_shades(self: Box<Self>, level: f64) -> Option<Shades>;
}

pub struct TwoValued {
    pub values: [f64; 2],
    pub is_second: Bitmap,
}

impl Tones for TwoValued {
    fn size(&self) -> (usize, usize) {
        (self.is_second.width(), self.is_second.height())
    }

    fn levels(&self, visible: Option<&Bitmap>) -> Result<Vec<Level>, Error> {
        let counts = self.values.into_iter().zip(clear_and_set(&self.is_second, visible)?);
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

    fn into_shades(self: Box<Self>, _: f64) -> Option<Shades> {
        None
    }
}

pub struct Grid<T> {
    pub width: usize,
    pub values: Zeros<T>,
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

    /// A bin counts its lowest tone apart from the rest, so that one outlier cannot merge a mask's
    /// 0 and 1. The extremes have a bin each.
    fn binned(&self, visible: Option<&Bitmap>) -> Vec<Level> {
        let (mut low, mut high) = (f64::MAX, f64::MIN);
        self.for_each_visible(visible, |value| {
            if !is_extreme(value.into()) {
                (low, high) = (low.min(value.into()), high.max(value.into()));
            }
        });
        let mut bins = vec![[Level::EMPTY; 2]; BINS + 2];
        self.for_each_visible(visible, |value| {
            let pixel = Level { value: value.into(), count: 1 };
            let [lowest, rest] = &mut bins[match is_extreme(pixel.value) {
                true if pixel.value < 0.0 => 0,
                true => BINS + 1,
                false => 1 + ((pixel.value - low) / (high - low) * (BINS - 1) as f64) as usize,
            }];
            if lowest.count == 0 || pixel.value < lowest.value {
                rest.merge(std::mem::replace(lowest, pixel));
            } else {
                if pixel.value == lowest.value { lowest } else { rest }.merge(pixel);
            }
        });
        bins.into_flattened()
    }
}

impl<T: Sample> Tones for Grid<T> {
    fn size(&self) -> (usize, usize) {
        (self.width, self.values.len() / self.width)
    }

    fn levels(&self, visible: Option<&Bitmap>) -> Result<Vec<Level>, Error> {
        let mut levels = match T::VALUES {
            Some(values) => {
                let mut levels = vec![Level::EMPTY; values];
                self.for_each_visible(visible, |value| levels[value.index()].count += 1);
                levels.iter_mut().zip(0..).for_each(|(level, value)| level.value = value.into());
                levels
            }
            None => self.binned(visible),
        };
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

    fn into_shades(self: Box<Self>, level: f64) -> Option<Shades> {
        Some(Box::new(move |x, y| self.values[y * self.width + x].into() - level))
    }
}

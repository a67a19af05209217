//! One finished channel, with the operations that thresholding needs.

use super::histogram::{Level, histogram, lowest_and_highest};
use super::tone::Tone;
use crate::raster::bitmap::Rectangle;
use crate::support::zeros::Zeros;
use crate::{Bitmap, Error, vectorised};

/// The rule that says which tones are light.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Split {
    /// The tones above this one.
    Above(f64),
    /// Every tone but 0.
    NonZero,
}

impl Split {
    /// The highest dark tone, as the tables give it.
    pub fn threshold(self) -> f64 {
        match self {
            Self::Above(threshold) => threshold,
            Self::NonZero => 0.0,
        }
    }

    fn is_light(self, value: f64) -> bool {
        match self {
            Self::Above(threshold) => value > threshold,
            Self::NonZero => value != 0.0,
        }
    }
}

/// A function from a pixel's `x` and `y` to its tone minus the threshold. With it, a fit places the
/// outline to a fraction of a pixel.
pub type Shades = PerPixel<f64>;

/// A function from a pixel's `x` and `y` to some value.
pub type PerPixel<T> = Box<dyn Fn(usize, usize) -> T + Send + Sync>;

/// One number for each pixel of an image.
pub trait Tones: Send + Sync {
    /// The width and the height.
    fn size(&self) -> (usize, usize);

    /// Whether the tones are of a type that has no fractions and no sign.
    fn are_whole(&self) -> bool {
        false
    }

    /// The histogram of the visible pixels, in ascending order and without empty levels.
    fn levels(&self, visible: Option<&Bitmap>) -> Result<Vec<Level>, Error>;

    /// Like [`levels`](Self::levels), but only the lowest and the highest value can be relied on. For
    /// floats that is many times as fast.
    fn range(&self, visible: Option<&Bitmap>) -> Result<Vec<Level>, Error> {
        self.levels(visible)
    }

    /// Returns the light pixels. Call it only once: a packed image gives its bitmap away, to avoid
    /// a copy.
    fn take_light(&mut self, split: Split) -> Result<Bitmap, Error>;

    /// Replaces `row` with the tones of row `y`.
    fn copy_row(&self, y: usize, row: &mut Vec<f64>);

    /// Fills `span` with the tones from `(x, y)` eastwards, each times `gain` plus `offset`.
    fn copy_span(&self, x: usize, y: usize, gain: f64, offset: f64, span: &mut [f32]);

    /// Copies the tones of a rectangle.
    fn cropped(&self, part: Rectangle) -> Result<Box<dyn Tones>, Error>;

    /// Returns each pixel's tone minus `level`, or `None` if there are only two tones.
    fn into_shades(self: Box<Self>, level: f64) -> Option<Shades>;
}

/// A channel with at most two values, stored as one bit per pixel.
#[derive(Debug)]
pub struct TwoValued {
    /// The two values.
    pub values: [f64; 2],
    /// The pixels that have the second value.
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
        for run in self.is_second.runs(y) {
            row[run].fill(self.values[1]);
        }
    }

    fn copy_span(&self, x: usize, y: usize, gain: f64, offset: f64, span: &mut [f32]) {
        for (tone, x) in span.iter_mut().zip(x..) {
            *tone = (self.values[usize::from(self.is_second.get(x, y))] * gain + offset) as f32;
        }
    }

    fn cropped(&self, part: Rectangle) -> Result<Box<dyn Tones>, Error> {
        Ok(Box::new(Self { values: self.values, is_second: self.is_second.cropped(part)? }))
    }

    fn into_shades(self: Box<Self>, _: f64) -> Option<Shades> {
        None
    }
}

/// A channel stored as one sample per pixel, row after row.
pub struct Grid<T> {
    pub width: usize,
    pub values: Zeros<T>,
}

impl<T: Tone> Grid<T> {
    fn for_each_visible(&self, visible: Option<&Bitmap>, visit: &mut dyn FnMut(&[T])) {
        let Some(visible) = visible else { return visit(&self.values) };
        for (y, row) in self.values.chunks(self.width).enumerate() {
            for run in visible.runs(y) {
                visit(&row[run]);
            }
        }
    }
}

impl<T: Tone> Tones for Grid<T> {
    fn size(&self) -> (usize, usize) {
        (self.width, self.values.len() / self.width)
    }

    fn are_whole(&self) -> bool {
        T::VALUES.is_some()
    }

    fn levels(&self, visible: Option<&Bitmap>) -> Result<Vec<Level>, Error> {
        histogram(|visit| self.for_each_visible(visible, visit))
    }

    fn range(&self, visible: Option<&Bitmap>) -> Result<Vec<Level>, Error> {
        if self.are_whole() {
            return self.levels(visible);
        }
        Ok(lowest_and_highest::<T>(|visit| self.for_each_visible(visible, visit)))
    }

    fn take_light(&mut self, split: Split) -> Result<Bitmap, Error> {
        let mut light = Bitmap::with_capacity(self.width, self.values.len() / self.width)?;
        for row in self.values.chunks(self.width) {
            match split {
                // In the samples' own type, one vector instruction compares many more of them.
                Split::Above(threshold) if threshold >= 0.0 => {
                    let threshold = T::from_f64(threshold);
                    light.push_row_where(row, |value| value > threshold)?;
                }
                _ => light.push_row_where(row, |value| split.is_light(value.into()))?,
            }
        }
        Ok(light)
    }

    fn copy_row(&self, y: usize, row: &mut Vec<f64>) {
        row.resize(self.width, 0.0);
        let values = &self.values[y * self.width..][..self.width];
        vectorised!(for (tone, &value) in row.iter_mut().zip(values) {
            *tone = value.into();
        });
    }

    fn copy_span(&self, x: usize, y: usize, gain: f64, offset: f64, span: &mut [f32]) {
        let values = &self.values[y * self.width + x..][..span.len()];
        vectorised!(scale(values, gain, offset, span));
    }

    fn cropped(&self, Rectangle { corner, size }: Rectangle) -> Result<Box<dyn Tones>, Error> {
        let mut values = Zeros::new(size.0 * size.1)?;
        let rows = self.values.chunks(self.width).skip(corner.1);
        for (part, row) in values.chunks_mut(size.0).zip(rows) {
            part.copy_from_slice(&row[corner.0..][..size.0]);
        }
        Ok(Box::new(Self { width: size.0, values }))
    }

    fn into_shades(self: Box<Self>, level: f64) -> Option<Shades> {
        Some(Box::new(move |x, y| self.values[y * self.width + x].into() - level))
    }
}

#[inline(always)]
fn scale<T: Tone>(values: &[T], gain: f64, offset: f64, scaled: &mut [f32]) {
    for (tone, &value) in scaled.iter_mut().zip(values) {
        *tone = (value.into() * gain + offset) as f32;
    }
}

/// Counts the clear pixels and the set pixels. If there is a `mask`, only pixels in it count.
pub fn clear_and_set(bits: &Bitmap, mask: Option<&Bitmap>) -> Result<[u64; 2], Error> {
    let (total, set) = match mask {
        Some(mask) => (mask.count(), bits.intersection(mask)?.count()),
        None => (bits.width() as u64 * bits.height() as u64, bits.count()),
    };
    Ok([total - set, set])
}

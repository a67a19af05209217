//! The types that tones are kept in.

use bytemuck::Pod;

/// A type that the tones of a channel are kept in.
pub trait Tone: Pod + Default + PartialOrd + From<u8> + Into<f64> + Send + Sync + 'static {
    /// The number of different values, if there are few enough to count each.
    const VALUES: Option<usize>;

    /// Converts a float. The integer types round down and saturate.
    fn from_f64(value: f64) -> Self;

    /// Converts a number that the type is known to hold exactly.
    #[inline]
    fn exactly(value: impl Into<f64>) -> Self {
        Self::from_f64(value.into())
    }

    /// Converts a `u16` that the type is known to hold. The integer types do so without a float.
    #[inline]
    fn from_u16(value: u16) -> Self {
        Self::exactly(value)
    }

    /// The sample as an index into a palette or a histogram.
    fn index(self) -> usize;

    /// The brightness of a colour by the weights of ITU-R BT.601, which OpenCV and Pillow use too.
    fn luma(red: Self, green: Self, blue: Self) -> Self;
}

macro_rules! integer_sample {
    ($type:ty) => {
        impl Tone for $type {
            const VALUES: Option<usize> = Some(1 << Self::BITS);

            #[inline]
            fn from_f64(value: f64) -> Self {
                value as Self
            }

            #[inline]
            fn from_u16(value: u16) -> Self {
                value as Self
            }

            #[inline]
            fn index(self) -> usize {
                self.into()
            }

            #[inline]
            fn luma(red: Self, green: Self, blue: Self) -> Self {
                let [red, green, blue] = [red, green, blue].map(u32::from);
                // The weights are 0.299, 0.587 and 0.114 in 16-bit fixed point.
                ((19595 * red + 38470 * green + 7471 * blue + (1 << 15)) >> 16) as Self
            }
        }
    };
}

integer_sample!(u8);
integer_sample!(u16);

impl Tone for f32 {
    const VALUES: Option<usize> = None;

    /// Rounds down, so that a value is over a threshold exactly if it is over the rounded one.
    #[inline]
    fn from_f64(value: f64) -> Self {
        let nearest = value as Self;
        if f64::from(nearest) > value { nearest.next_down() } else { nearest }
    }

    #[inline]
    fn exactly(value: impl Into<f64>) -> Self {
        value.into() as Self
    }

    #[inline]
    fn index(self) -> usize {
        self as usize
    }

    #[inline]
    fn luma(red: Self, green: Self, blue: Self) -> Self {
        f64::luma(red.into(), green.into(), blue.into()) as Self
    }
}

impl Tone for f64 {
    const VALUES: Option<usize> = None;

    #[inline]
    fn from_f64(value: f64) -> Self {
        value
    }

    #[inline]
    fn index(self) -> usize {
        self as usize
    }

    #[inline]
    fn luma(red: Self, green: Self, blue: Self) -> Self {
        // In this form a grey keeps its value exactly.
        green + 0.299 * (red - green) + 0.114 * (blue - green)
    }
}

/// Clamps a sample to the range of `f32`, so that sums of squares stay finite.
#[inline]
pub fn clamp_to_f32(value: f64) -> f64 {
    value.clamp(f32::MIN.into(), f32::MAX.into())
}

//! The types that tones are kept in, and how a file's bytes become them.

use bytemuck::Pod;

use super::{Layout, Number};

pub trait Sample:
    Pod + Default + PartialOrd + From<u8> + Into<f64> + Send + Sync + 'static
{
    /// How many different values there are, if few enough to count each.
    const VALUES: Option<usize>;

    /// Rounds down and saturates, for the integer types.
    fn from_f64(value: f64) -> Self;

    /// As a place in a palette or a histogram.
    fn index(self) -> usize;

    /// Brightness by the weights of ITU-R BT.601, which OpenCV and Pillow use too.
    fn luma(red: Self, green: Self, blue: Self) -> Self;
}

macro_rules! integer_sample {
    ($type:ty) => {
        impl Sample for $type {
            const VALUES: Option<usize> = Some(1 << Self::BITS);

            fn from_f64(value: f64) -> Self {
                value as Self
            }

            fn index(self) -> usize {
                self.into()
            }

            fn luma(red: Self, green: Self, blue: Self) -> Self {
                let [red, green, blue] = [red, green, blue].map(u32::from);
                ((19595 * red + 38470 * green + 7471 * blue + (1 << 15)) >> 16) as Self
            }
        }
    };
}

integer_sample!(u8);
integer_sample!(u16);

impl Sample for f32 {
    const VALUES: Option<usize> = None;

    /// Rounds down, so that a value is over a threshold exactly if it is over the rounded one.
    fn from_f64(value: f64) -> Self {
        let nearest = value as Self;
        if f64::from(nearest) > value { nearest.next_down() } else { nearest }
    }

    fn index(self) -> usize {
        self as usize
    }

    fn luma(red: Self, green: Self, blue: Self) -> Self {
        f64::luma(red.into(), green.into(), blue.into()) as Self
    }
}

impl Sample for f64 {
    const VALUES: Option<usize> = None;

    fn from_f64(value: f64) -> Self {
        value
    }

    fn index(self) -> usize {
        self as usize
    }

    fn luma(red: Self, green: Self, blue: Self) -> Self {
        // In this form a grey keeps its value exactly.
        green + 0.299 * (red - green) + 0.114 * (blue - green)
    }
}

/// Replaces `samples` with the first `count` that are packed in `bytes`.
pub fn unpack<T: Sample>(bytes: &[u8], layout: &Layout, count: usize, samples: &mut Vec<T>) {
    samples.clear();
    let depth = layout.depth;
    match (layout.number, depth) {
        (Number::Unsigned, 8) => samples.extend(bytes[..count].iter().map(|&byte| T::from(byte))),
        (Number::Unsigned, 1 | 2 | 4) => samples.extend(
            (0..count).map(|i| T::from((bytes[i * depth / 8] << (i * depth % 8)) >> (8 - depth))),
        ),
        (Number::Unsigned, 16) => {
            let pairs = bytes.as_chunks().0[..count].iter();
            samples.extend(pairs.map(|&pair| T::from_f64(u16::from_be_bytes(pair).into())));
        }
        (number, _) => samples.extend(
            (0..count).map(|i| T::from_f64(value(bits_at(bytes, i * depth, depth), number, depth))),
        ),
    }
}

fn bits_at(bytes: &[u8], start: usize, depth: usize) -> u64 {
    let end = start + depth;
    let covering = bytes[start / 8..end.div_ceil(8)].iter();
    let bits = covering.fold(0_u128, |bits, &byte| bits << 8 | u128::from(byte));
    (bits >> (end.wrapping_neg() % 8)) as u64 & u64::MAX >> (64 - depth)
}

fn value(bits: u64, number: Number, depth: usize) -> f64 {
    let value = match (number, depth) {
        (Number::Unsigned, _) => bits as f64,
        (Number::Signed, _) => ((bits << (64 - depth)) as i64 >> (64 - depth)) as f64,
        (Number::Float, 16) => half::f16::from_bits(bits as u16).into(),
        (Number::Float, 32) => f32::from_bits(bits as u32).into(),
        (Number::Float, _) => f64::from_bits(bits),
    };
    Layout::tamed(value)
}

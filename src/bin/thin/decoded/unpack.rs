//! Turns a file's bytes into numbers.

use thinning::for_decoders::{Tone, clamp_to_f32};
use thinning::vectorised;

use super::{Layout, Number};

/// Fills `samples` from the start of `bytes`, where they are packed as `layout` says.
pub fn unpack<T: Tone>(bytes: &[u8], layout: &Layout, samples: &mut [T]) {
    let clamped = |single: f32| single.clamp(f32::MIN, f32::MAX);
    match (layout.number, layout.depth) {
        (Number::Unsigned, 8) => convert(bytes, samples, |[byte]| T::from(byte)),
        (Number::Unsigned, 16) => {
            convert(bytes, samples, |two| T::from_u16(u16::from_be_bytes(two)))
        }
        (Number::Signed, 16) if let Some(offset) = layout.offset => {
            convert(bytes, samples, |two| T::exactly(f64::from(u16::from_be_bytes(two)) + offset))
        }
        (Number::Signed, 16) => convert(bytes, samples, |two| T::exactly(i16::from_be_bytes(two))),
        (Number::Unsigned, 32) => {
            convert(bytes, samples, |four| T::exactly(u32::from_be_bytes(four)))
        }
        (Number::Signed, 32) => {
            convert(bytes, samples, |four| T::exactly(i32::from_be_bytes(four)))
        }
        (Number::Signed, 8) => convert(bytes, samples, |[byte]| T::exactly(byte as i8)),
        (Number::Unsigned, 64) => {
            convert(bytes, samples, |eight| T::exactly(u64::from_be_bytes(eight) as f64))
        }
        (Number::Signed, 64) => {
            convert(bytes, samples, |eight| T::exactly(i64::from_be_bytes(eight) as f64))
        }
        (Number::Float, 32) => {
            convert(bytes, samples, |four| T::exactly(clamped(f32::from_be_bytes(four))))
        }
        (Number::Float, 64) => {
            convert(bytes, samples, |eight| T::exactly(clamp_to_f32(f64::from_be_bytes(eight))))
        }
        (Number::Unsigned, depth @ (1 | 2 | 4)) => {
            for (i, sample) in samples.iter_mut().enumerate() {
                *sample = T::from((bytes[i * depth / 8] << (i * depth % 8)) >> (8 - depth));
            }
        }
        (number, depth) => {
            for (i, sample) in samples.iter_mut().enumerate() {
                *sample = T::exactly(value(bits_at(bytes, i * depth, depth), number, depth));
            }
        }
    }
}

/// Converts samples that take whole bytes, many at a time.
fn convert<T, const BYTES: usize>(
    bytes: &[u8],
    samples: &mut [T],
    sample_of: impl Fn([u8; BYTES]) -> T,
) {
    vectorised!(for (sample, &bytes) in samples.iter_mut().zip(bytes.as_chunks().0) {
        *sample = sample_of(bytes);
    });
}

/// Reads `depth` bits as a big-endian number. `start` is counted in bits.
fn bits_at(bytes: &[u8], start: usize, depth: usize) -> u64 {
    let end = start + depth;
    let covering = bytes[start / 8..end.div_ceil(8)].iter();
    let bits = covering.fold(0_u128, |bits, &byte| bits << 8 | u128::from(byte));
    (bits >> (end.wrapping_neg() % 8)) as u64 & u64::MAX >> (64 - depth)
}

/// The number that a sample's bits stand for. The only floats that come here have 16 bits.
fn value(bits: u64, number: Number, depth: usize) -> f64 {
    let value = match (number, depth) {
        (Number::Unsigned, _) => bits as f64,
        (Number::Signed, _) => ((bits << (64 - depth)) as i64 >> (64 - depth)) as f64,
        (Number::Float, _) => half::f16::from_bits(bits as u16).into(),
    };
    clamp_to_f32(value)
}

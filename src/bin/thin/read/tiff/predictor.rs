//! Undoes the differencing of a row, and leaves its samples big-endian.

use anyhow::{Result, bail};
use tiff::tags::Tag;

use super::compression::Codec;
use super::tags::Tags;
use crate::decoded::{Layout, Number};
use crate::support::packed::to_big_endian;

#[derive(Clone, Copy, PartialEq)]
pub enum Predictor {
    None,
    Horizontal,
    FloatingPoint,
}

impl Predictor {
    pub fn new(tags: &Tags<'_>, layout: &Layout, codec: &Codec) -> Result<Self> {
        // The tag counts with PackBits too: libtiff never writes it there, and tifffile does apply
        // the predictor when it writes it.
        if !matches!(codec, Codec::Lzw | Codec::Deflate | Codec::Zstandard | Codec::PackBits) {
            return Ok(Self::None);
        }
        Ok(match (tags.number(Tag::Predictor)?.unwrap_or(1), layout.depth) {
            (1, _) => Self::None,
            (2, 8 | 16 | 32 | 64) => Self::Horizontal,
            (3, _) if layout.number == Number::Float => Self::FloatingPoint,
            (other, depth) => bail!("predictor {other} with {depth}-bit samples is not read"),
        })
    }
}

/// Undoes the predictor in one row of a chunk, and makes its samples big-endian.
pub fn restore(predictor: Predictor, layout: &Layout, little_endian: bool, row: &mut [u8]) {
    let size = layout.depth / 8;
    let stride = layout.channels / layout.planes();
    if predictor == Predictor::FloatingPoint {
        // The row holds all the samples' first bytes, then all their second bytes, and so on.
        accumulate(row, 1, stride);
        let shuffled = row.to_vec();
        let count = row.len() / size;
        for (i, byte) in row.iter_mut().enumerate() {
            *byte = shuffled[i % size * count + i / size];
        }
        return;
    }
    if little_endian && layout.depth.is_multiple_of(8) {
        to_big_endian(row, size);
    }
    if predictor == Predictor::Horizontal {
        accumulate(row, size, stride);
    }
}

/// Adds to each big-endian sample of `size` bytes the one `stride` samples before it.
fn accumulate(row: &mut [u8], size: usize, stride: usize) {
    match size {
        1 => accumulate_samples::<1>(row.as_chunks_mut().0, stride),
        2 => accumulate_samples::<2>(row.as_chunks_mut().0, stride),
        4 => accumulate_samples::<4>(row.as_chunks_mut().0, stride),
        _ => accumulate_samples::<8>(row.as_chunks_mut().0, stride),
    }
}

/// It takes one channel at a time, so that the sum stays in a register.
fn accumulate_samples<const SIZE: usize>(samples: &mut [[u8; SIZE]], stride: usize) {
    // A step that is known only at run time makes the loop over twice as slow.
    if stride == 1 {
        return add_up(samples.iter_mut());
    }
    for channel in 0..stride {
        add_up(samples.iter_mut().skip(channel).step_by(stride));
    }
}

fn add_up<'a, const SIZE: usize>(samples: impl Iterator<Item = &'a mut [u8; SIZE]>) {
    let mut sum = 0_u64;
    for sample in samples {
        let mut difference = [0; 8];
        difference[..SIZE].copy_from_slice(sample);
        sum = sum.wrapping_add(u64::from_be_bytes(difference));
        sample.copy_from_slice(&sum.to_be_bytes()[..SIZE]);
    }
}

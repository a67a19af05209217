//! Converts packed rows between a file's bytes and the forms that they are worked on in. In a
//! bitmap's words, the west pixel is the lowest bit.

use thinning::{Bitmap, Error, vectorised};

/// Adds a row that is stored as eight pixels per byte, with the west pixel in the highest bit.
pub fn push_bytes(bitmap: &mut Bitmap, bytes: &[u8]) -> Result<(), Error> {
    let mut reversed = vec![[0; 8]; bytes.len().div_ceil(8)];
    reversed.as_flattened_mut()[..bytes.len()].copy_from_slice(bytes);
    reverse_bits(reversed.as_flattened_mut(), 0);
    bitmap.push_row(reversed.into_iter().map(u64::from_le_bytes))
}

/// Replaces `bytes` with row `y`, as eight pixels per byte with the west pixel in the highest bit.
/// The pixels are inverted if `invert` is set. The spare bits of the last byte are 0.
pub fn row_to_bytes(bitmap: &Bitmap, y: usize, invert: bool, bytes: &mut Vec<u8>) {
    bytes.resize(bitmap.width().div_ceil(64) * 8, 0);
    for (chunk, word) in bytes.as_chunks_mut::<8>().0.iter_mut().zip(bitmap.row(y)) {
        *chunk = word.to_le_bytes();
    }
    reverse_bits(bytes, if invert { u8::MAX } else { 0 });
    bytes.truncate(bitmap.width().div_ceil(8));
    if let Some(last) = bytes.last_mut() {
        *last &= u8::MAX << (bitmap.width().wrapping_neg() % 8);
    }
}

/// Reverses the order of the bits in each byte, and then inverts the bits that are set in
/// `flipped`.
fn reverse_bits(bytes: &mut [u8], flipped: u8) {
    vectorised!(for byte in bytes.iter_mut() {
        *byte = byte.reverse_bits() ^ flipped;
    });
}

/// Reverses the bytes of each little-endian sample of `size` bytes.
pub fn to_big_endian(row: &mut [u8], size: usize) {
    // With a constant size, the compiler can swap the bytes of many samples at once.
    vectorised!(match size {
        1 => {}
        2 => {
            for two in row.as_chunks_mut().0 {
                *two = u16::from_le_bytes(*two).to_be_bytes();
            }
        }
        4 => {
            for four in row.as_chunks_mut().0 {
                *four = u32::from_le_bytes(*four).to_be_bytes();
            }
        }
        8 => {
            for eight in row.as_chunks_mut().0 {
                *eight = u64::from_le_bytes(*eight).to_be_bytes();
            }
        }
        _ => {
            for sample in row.chunks_exact_mut(size) {
                sample.reverse();
            }
        }
    });
}

/// Fills `picked` with every `step`th sample of `from`. A sample has `size` bytes.
pub fn pick(from: &[u8], step: usize, size: usize, picked: &mut [u8]) {
    fn of_size<const SIZE: usize>(from: &[u8], step: usize, picked: &mut [u8]) {
        let samples = from.as_chunks::<SIZE>().0.iter().step_by(step);
        for (to, sample) in picked.as_chunks_mut().0.iter_mut().zip(samples) {
            *to = *sample;
        }
    }
    match size {
        1 => of_size::<1>(from, step, picked),
        2 => of_size::<2>(from, step, picked),
        4 => of_size::<4>(from, step, picked),
        _ => of_size::<8>(from, step, picked),
    }
}

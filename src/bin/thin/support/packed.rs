//! Converts packed rows between bytes and a bitmap's words, whose west pixel is the lowest bit.

use thinning::{Bitmap, Error};

use crate::support::vectorised::vectorised;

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

/// Counts the clear pixels and the set pixels. If there is a `mask`, only pixels in it count.
pub fn clear_and_set(bits: &Bitmap, mask: Option<&Bitmap>) -> Result<[u64; 2], Error> {
    let (total, set) = match mask {
        Some(mask) => (mask.count(), bits.combined(mask, |a, b| a & b)?.count()),
        None => (bits.width() as u64 * bits.height() as u64, bits.count()),
    };
    Ok([total - set, set])
}

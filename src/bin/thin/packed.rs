//! Between a bitmap's words, whose west pixel is the lowest bit, and other forms of a row.

use thinning::{Bitmap, Error};

/// The words of a row that is stored eight pixels a byte, the west one in the highest bit.
pub fn words_from_bytes(bytes: &[u8]) -> impl Iterator<Item = u64> {
    let (whole, tail) = bytes.as_chunks::<8>();
    let mut last = [0; 8];
    last[..tail.len()].copy_from_slice(tail);
    whole.iter().copied().chain([last]).map(|bytes| mirrored(u64::from_be_bytes(bytes)))
}

/// Replaces `bytes` with row `y` in that same form, inverted if asked. Spare bits are 0.
pub fn row_to_bytes(bitmap: &Bitmap, y: usize, invert: bool, bytes: &mut Vec<u8>) {
    let flip = if invert { u64::MAX } else { 0 };
    bytes.resize(bitmap.width().div_ceil(64) * 8, 0);
    for (chunk, word) in bytes.as_chunks_mut::<8>().0.iter_mut().zip(bitmap.row(y)) {
        *chunk = (mirrored(word) ^ flip).to_be_bytes();
    }
    bytes.truncate(bitmap.width().div_ceil(8));
    if let Some(last) = bytes.last_mut() {
        *last &= u8::MAX << (bitmap.width().wrapping_neg() % 8);
    }
}

/// Most words of a drawing are all one tone, and reversing bits is slow on x86.
fn mirrored(word: u64) -> u64 {
    if word.wrapping_add(1) <= 1 { word } else { word.reverse_bits() }
}

/// The words of a row whose object pixels are the values that pass `test`.
pub fn words_where<T: Copy>(values: &[T], test: impl Fn(T) -> bool) -> impl Iterator<Item = u64> {
    // The test vectorises into bytes of 0 or 1, and this factor gathers eight into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    values.chunks(64).map(move |chunk| {
        let mut flags = [0; 64];
        for (flag, &value) in flags.iter_mut().zip(chunk) {
            *flag = u8::from(test(value));
        }
        let bytes = std::array::from_fn(|i| {
            let eight = u64::from_le_bytes(flags.as_chunks().0[i]);
            (eight.wrapping_mul(GATHER) >> 56) as u8
        });
        u64::from_le_bytes(bytes)
    })
}

/// How many pixels are clear and how many set, among those in `mask` if there is one.
pub fn clear_and_set(bits: &Bitmap, mask: Option<&Bitmap>) -> Result<[u64; 2], Error> {
    let (total, set) = match mask {
        Some(mask) => (mask.count(), bits.combined(mask, |a, b| a & b)?.count()),
        None => (bits.width() as u64 * bits.height() as u64, bits.count()),
    };
    Ok([total - set, set])
}

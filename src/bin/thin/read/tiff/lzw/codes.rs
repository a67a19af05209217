//! Splits bytes into the codes of LZW, which grow wider as the dictionary fills.

pub const CLEAR: usize = 256;
pub const END: usize = 257;
pub const CODES: usize = 1 << 12;

/// The number of bits in the first codes.
const NARROWEST: u32 = 9;

#[derive(Clone, Copy)]
pub struct Splitter {
    /// Before TIFF 5, codes were packed from the low bit, and grew one code later.
    is_old: bool,
    /// The bits that have been read but not used, and their number.
    bits: u32,
    count: u32,
    /// The number of bits in a code, and the number of codes that are left of that width.
    width: u32,
    left: usize,
}

impl Splitter {
    pub fn new(is_old: bool) -> Self {
        let left = (1 << NARROWEST) - END - usize::from(!is_old);
        Self { is_old, bits: 0, count: 0, width: NARROWEST, left }
    }

    /// Replaces `codes` with those that end in `bytes`.
    pub fn split(&mut self, bytes: &[u8], codes: &mut Vec<u16>) {
        if self.is_old {
            self.split_as::<true>(bytes, codes)
        } else {
            self.split_as::<false>(bytes, codes)
        }
    }

    fn split_as<const IS_OLD: bool>(&mut self, bytes: &[u8], codes: &mut Vec<u16>) {
        let Self { mut bits, mut count, mut width, mut left, .. } = *self;
        codes.resize(bytes.len(), 0);
        let mut filled = 0;
        for &byte in bytes {
            bits =
                if IS_OLD { bits | u32::from(byte) << count } else { bits << 8 | u32::from(byte) };
            count += 8;
            if count < width {
                continue;
            }
            count -= width;
            let code = if IS_OLD { bits } else { bits >> count } & ((1 << width) - 1);
            if IS_OLD {
                bits >>= width;
            }
            codes[filled] = code as u16;
            filled += 1;
            left -= 1;
            if code as usize == CLEAR {
                Self { width, left, .. } = Self::new(IS_OLD);
            } else if left == 0 {
                left = 1 << width;
                width = CODES.ilog2().min(width + 1);
            }
        }
        codes.truncate(filled);
        *self = Self { is_old: IS_OLD, bits, count, width, left };
    }
}

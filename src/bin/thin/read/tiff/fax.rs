//! Decodes the CCITT fax codes into packed rows.

use anyhow::{Context, Result, ensure};
use hayro_ccitt::{DecodeSettings, Decoder, EncodingMode};

use crate::read::{TRUNCATED, buffer};

#[derive(Clone, Copy, PartialEq)]
pub enum Fax {
    /// Group 3's codes with no end-of-line marks, and with each row starting on a byte boundary.
    Huffman,
    Group3,
    Group3TwoD,
    Group4,
}

impl Fax {
    pub fn decode(self, coded: &[u8], width: usize, rows: usize) -> Result<Vec<u8>> {
        // Even a blank row takes one bit.
        ensure!(rows <= 8 * coded.len(), TRUNCATED);
        let settings = DecodeSettings {
            columns: width as u32,
            rows: rows as u32,
            end_of_block: false,
            end_of_line: false,
            rows_are_byte_aligned: self == Self::Huffman,
            encoding: match self {
                Self::Huffman | Self::Group3 => EncodingMode::Group3_1D,
                Self::Group3TwoD => EncodingMode::Group3_2D,
                Self::Group4 => EncodingMode::Group4,
            },
            strict: true,
            cancel: None,
        };
        let mut packed = Packed { bytes: buffer(width.div_ceil(8) * rows)?, width, rows: 0 };
        hayro_ccitt::decode(coded, &mut packed, &settings).with_context(|| {
            format!("the fax data is damaged in row {} of a strip", packed.rows + 1)
        })?;
        ensure!(packed.rows >= rows, TRUNCATED);
        Ok(packed.bytes)
    }
}

/// Collects the decoded rows, with eight pixels per byte. `rows` is the number of rows so far.
struct Packed {
    bytes: Vec<u8>,
    width: usize,
    rows: usize,
}

impl Decoder for Packed {
    fn push_row(&mut self, changes: &[u32]) {
        let row = self.bytes.chunks_mut(self.width.div_ceil(8)).nth(self.rows);
        self.rows += 1;
        let Some(row) = row else { return };
        // Each pair of colour changes is the start and the end of a black run.
        for black in changes.chunks(2) {
            let mut x = black[0] as usize;
            let end = black.get(1).map_or(self.width, |&end| self.width.min(end as usize));
            while x < end {
                let bits = (8 - x % 8).min(end - x);
                row[x / 8] |= (u8::MAX << (8 - bits)) >> (x % 8);
                x += bits;
            }
        }
    }
}

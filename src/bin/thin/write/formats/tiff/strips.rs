//! Encodes the rows of one strip.

use std::io::{self, Write};
use std::ops::Range;

use fax::encoder::Encoder;
use fax::{Color, VecWriter};
use flate2::write::ZlibEncoder;
use thinning::Bitmap;

use crate::write::formats::DEFLATE_LEVEL;

/// The most bytes that one PackBits code stands for.
const LONGEST_RUN: usize = 128;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Compression {
    Group4 = 4,
    Packbits = 32773,
    Deflate = 8,
    None = 1,
}

pub fn group4(skeleton: &Bitmap, rows: Range<usize>, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = Encoder::new(VecWriter::new());
    let mut row = vec![Color::White; skeleton.width()];
    for y in rows {
        row.fill(Color::White);
        for run in skeleton.runs(y) {
            row[run].fill(Color::Black);
        }
        let Ok(()) = encoder.encode_line(row.iter().copied(), row.len() as u32);
    }
    let Ok(writer) = encoder.finish();
    out.write_all(&writer.finish())
}

/// Writes a strip in any compression except Group 4. `fill_row` replaces a buffer with the bytes of
/// row `y`.
pub fn bytes(
    compression: Compression,
    rows: Range<usize>,
    fill_row: impl Fn(usize, &mut Vec<u8>),
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut row = Vec::new();
    let mut packed = Vec::new();
    let mut write_rows = |out: &mut dyn Write| -> io::Result<()> {
        for y in rows.clone() {
            fill_row(y, &mut row);
            if compression == Compression::Packbits {
                pack(&row, &mut packed);
                out.write_all(&packed)?;
            } else {
                out.write_all(&row)?;
            }
        }
        Ok(())
    };
    if compression != Compression::Deflate {
        return write_rows(out);
    }
    let mut deflater = ZlibEncoder::new(out, DEFLATE_LEVEL);
    write_rows(&mut deflater)?;
    deflater.finish().map(drop)
}

/// Replaces `packed` with the row in PackBits.
fn pack(mut row: &[u8], packed: &mut Vec<u8>) {
    packed.clear();
    while let Some(&first) = row.first() {
        let ahead = &row[..row.len().min(LONGEST_RUN)];
        // Most of a skeleton is blank, so one fast comparison first tests for the longest run.
        let mut taken = if *ahead == [first; LONGEST_RUN] {
            LONGEST_RUN
        } else {
            ahead.iter().take_while(|&&byte| byte == first).count()
        };
        if taken > 1 {
            packed.extend([(257 - taken) as u8, first]);
        } else {
            let next_run =
                ahead.windows(3).position(|trio| trio[0] == trio[1] && trio[1] == trio[2]);
            taken = next_run.unwrap_or(ahead.len());
            packed.push(taken as u8 - 1);
            packed.extend(&ahead[..taken]);
        }
        row = &row[taken..];
    }
}

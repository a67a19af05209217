//! Codes the rows of one strip.

use std::io::{self, Write};
use std::ops::Range;

use fax::encoder::Encoder;
use fax::{Color, VecWriter};
use thinning::Bitmap;

pub fn group4(skeleton: &Bitmap, rows: Range<usize>, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = Encoder::new(VecWriter::new());
    let mut row = vec![Color::White; skeleton.width()];
    for y in rows {
        row.fill(Color::White);
        skeleton.runs(y).for_each(|run| row[run].fill(Color::Black));
        let Ok(()) = encoder.encode_line(row.iter().copied(), row.len() as u32);
    }
    let Ok(writer) = encoder.finish();
    out.write_all(&writer.finish())
}

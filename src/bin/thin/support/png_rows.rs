//! Writes the rows of a PNG, both for skeletons and for painted pictures.

use std::io::{self, Write};

use png::{Encoder, EncodingError, chunk};
use thinning::vectorised;
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Status, Strategy};

/// How many bytes of rows are deflated, and how many deflated bytes are written, at a time.
const BLOCK: usize = 1 << 15;

// PNG's filter types. The Up filter stores each byte minus the byte above it.
const NO_FILTER: u8 = 0;
const UP_FILTER: u8 = 2;

/// Writes a whole PNG. `fill_row` replaces the contents of its vector with the bytes of a row.
///
/// Lines on a plain background are runs of one byte, or become runs when the row above is
/// subtracted. So run-length coding is both faster and smaller than a search for longer matches.
pub fn write(
    encoder: Encoder<'_, &mut dyn Write>,
    height: usize,
    fill_row: impl Fn(usize, &mut Vec<u8>),
) -> io::Result<()> {
    let mut writer = encoder.write_header().map_err(to_io_error)?;
    let mut deflater = RunDeflater::new();
    let mut above = Vec::new();
    let mut row = Vec::new();
    let mut rows = Vec::new();
    for y in 0..height {
        fill_row(y, &mut row);
        above.resize(row.len(), 0);
        filter(&row, &mut above, &mut rows);
        std::mem::swap(&mut above, &mut row);
        let is_last = y + 1 == height;
        if rows.len() >= BLOCK || is_last {
            deflater.add(&rows, is_last, |deflated| {
                writer.write_chunk(chunk::IDAT, deflated).map_err(to_io_error)
            })?;
            rows.clear();
        }
    }
    writer.finish().map_err(to_io_error)
}

/// Adds a row to `rows`. It uses the Up filter if that leaves under four fifths as many changes
/// from byte to byte. `above` is overwritten.
fn filter(row: &[u8], above: &mut [u8], rows: &mut Vec<u8>) {
    #[inline(always)]
    fn changes(bytes: &[u8]) -> u32 {
        bytes.iter().zip(&bytes[1..]).fold(0, |sum, (a, b)| sum.wrapping_add(u32::from(a != b)))
    }
    let is_simpler = vectorised!({
        for (above, byte) in above.iter_mut().zip(row) {
            *above = byte.wrapping_sub(*above);
        }
        5 * u64::from(changes(above)) < 4 * u64::from(changes(row))
    });
    rows.push(if is_simpler { UP_FILTER } else { NO_FILTER });
    rows.extend_from_slice(if is_simpler { above } else { row });
}

/// A Deflate compressor that looks only for runs of one byte.
struct RunDeflater {
    state: Deflate,
    deflated: Vec<u8>,
    /// How many bytes of `deflated` are in use.
    filled: usize,
}

impl RunDeflater {
    fn new() -> Self {
        let config =
            DeflateConfig { level: 2, strategy: Strategy::Rle, ..DeflateConfig::default() };
        Self { state: Deflate::new_with_config(config), deflated: vec![0; BLOCK], filled: 0 }
    }

    /// Compresses `bytes`. It calls `emit` with each full block, and with the rest after the last
    /// bytes.
    fn add(
        &mut self,
        mut bytes: &[u8],
        is_last: bool,
        mut emit: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let flush = if is_last { DeflateFlush::Finish } else { DeflateFlush::NoFlush };
        while is_last || !bytes.is_empty() {
            let read = self.state.total_in();
            let written = self.state.total_out();
            let status = self.state.compress(bytes, &mut self.deflated[self.filled..], flush);
            let status = status.map_err(|error| io::Error::other(error.as_str()))?;
            bytes = &bytes[(self.state.total_in() - read) as usize..];
            self.filled += (self.state.total_out() - written) as usize;
            if status == Status::StreamEnd {
                return emit(&self.deflated[..self.filled]);
            }
            if self.filled == BLOCK {
                emit(&self.deflated)?;
                self.filled = 0;
            }
        }
        Ok(())
    }
}

fn to_io_error(error: EncodingError) -> io::Error {
    match error {
        EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    }
}

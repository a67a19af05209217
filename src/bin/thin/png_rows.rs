//! Writes the rows of a PNG, for skeletons and paintings alike.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use png::{Encoder, EncodingError, chunk};

/// How many bytes of rows are deflated, and how many deflated bytes are written, at a time.
const BLOCK: usize = 1 << 16;

/// Deflates the rows here, because the crate's own streaming writer hides why a write failed, and
/// a closed pipe must be told from a full disk.
pub fn write(
    encoder: Encoder<'_, &mut dyn Write>,
    height: usize,
    fill_row: impl Fn(usize, &mut Vec<u8>),
) -> io::Result<()> {
    // No filter shrinks sparse lines: each only doubles the number of their edges.
    const NO_FILTER: u8 = 0;
    let mut writer = encoder.write_header().map_err(cause)?;
    let mut deflater = ZlibEncoder::new(Vec::new(), Compression::new(2));
    let (mut row, mut rows) = (Vec::new(), Vec::new());
    for y in 0..height {
        fill_row(y, &mut row);
        rows.push(NO_FILTER);
        rows.extend_from_slice(&row);
        if rows.len() >= BLOCK || y + 1 == height {
            deflater.write_all(&rows)?;
            rows.clear();
        }
        if deflater.get_ref().len() >= BLOCK {
            writer.write_chunk(chunk::IDAT, deflater.get_ref()).map_err(cause)?;
            deflater.get_mut().clear();
        }
    }
    writer.write_chunk(chunk::IDAT, &deflater.finish()?).map_err(cause)?;
    writer.finish().map_err(cause)
}

fn cause(error: EncodingError) -> io::Error {
    match error {
        EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    }
}

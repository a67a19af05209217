//! Decompresses one strip or tile, as a stream wherever the codec allows.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use anyhow::{Result, bail, ensure};
use flate2::bufread::ZlibDecoder;
use ruzstd::decoding::{FrameDecoder, StreamingDecoder};

use super::compression::Codec;
use super::lzw::Lzw;
use super::page::Page;
use crate::read::{Source, jpeg};

/// Tuned: the bytes that the chunks of a band inflate at a time, together and at least each. The
/// decoder is slow near the end of its output, so a single row is too little. More leaves the cache.
const INFLATED_IN_A_BAND: usize = 1 << 17;
const INFLATED_IN_A_CHUNK: usize = 1 << 13;

/// The bytes that a stored chunk may take beyond twice its decoded size. No codec has longer
/// headers.
pub const CHUNK_OVERHEAD: u64 = 1 << 10;

/// Returns a reader of the chunk's first `rows` rows, decompressed.
pub fn open(page: &Page, stored: Source, rows: usize) -> Result<Box<dyn Read>> {
    if stored.remaining() == 0 {
        bail!("a strip or tile is left out; a sparse TIFF is read only if it is a GeoTIFF");
    }
    let mut input: Box<dyn BufRead> = match page.codec {
        Codec::Jpeg { .. } => Box::new(stored.buffered()),
        _ if page.reversed_bits => Box::new(BufReader::new(ReversedBits(stored))),
        _ => Box::new(stored.buffered()),
    };
    Ok(match &page.codec {
        Codec::None => input,
        Codec::PackBits => Box::new(PackBits { input, run: Cursor::default() }),
        Codec::Deflate => Box::new(inflated(page, input)),
        Codec::Zstandard => Box::new(Zstandard(StreamingDecoder::new(input)?)),
        Codec::Lzw => Box::new(Lzw::new(input)?),
        Codec::Fax(fax) => {
            let mut coded = Vec::new();
            input.read_to_end(&mut coded)?;
            Box::new(Cursor::new(fax.decode(&coded, page.chunk_width, rows)?))
        }
        Codec::Jpeg { tables } => {
            // The tables and the chunk are each a whole JPEG stream. Join them without the end
            // marker of the tables and the start marker of the chunk.
            let start = tables.strip_suffix(&[0xff, jpeg::END_OF_IMAGE]);
            let mut whole = start.unwrap_or(&[0xff, jpeg::START_OF_IMAGE]).to_vec();
            input.read_exact(&mut [0; 2])?;
            input.read_to_end(&mut whole)?;
            let jpeg = jpeg::decode(&whole, page.reading)?;
            let fits = (jpeg.width, jpeg.channels) == (page.chunk_width, page.layout.channels);
            ensure!(fits, "a JPEG strip or tile does not have the size that the tags give");
            Box::new(Cursor::new(jpeg.pixels.to_vec()))
        }
    })
}

fn inflated(page: &Page, input: Box<dyn BufRead>) -> impl Read + use<> {
    let bytes = page.chunk_height.saturating_mul(page.chunk_row_bytes());
    let share = INFLATED_IN_A_BAND / (page.chunks_across() * page.layout.planes());
    // Reading ahead must not meet damage that lies far beyond the pixels.
    let decoder = ZlibDecoder::new(input).take((bytes as u64).saturating_add(CHUNK_OVERHEAD));
    BufReader::with_capacity(share.max(INFLATED_IN_A_CHUNK).min(bytes), decoder)
}

struct ReversedBits(Source);

impl Read for ReversedBits {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.0.read(buffer)?;
        for byte in &mut buffer[..read] {
            *byte = byte.reverse_bits();
        }
        Ok(read)
    }
}

/// A Zstandard reader that verifies the checksum. The decoder computes it, but leaves the
/// comparison to its caller.
struct Zstandard(StreamingDecoder<Box<dyn BufRead>, FrameDecoder>);

impl Read for Zstandard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.0.read(buffer)?;
        let frame = &self.0.decoder;
        match frame.get_checksum_from_data() {
            stored @ Some(_) if read == 0 && stored != frame.get_calculated_checksum() => {
                Err(io::Error::other("its checksum does not match"))
            }
            _ => Ok(read),
        }
    }
}

/// A reader of PackBits, TIFF's run-length code.
struct PackBits {
    input: Box<dyn BufRead>,
    /// The decoded bytes of the current run.
    run: Cursor<Vec<u8>>,
}

impl Read for PackBits {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.run.fill_buf()?.is_empty() {
            self.run.set_position(0);
            let run = self.run.get_mut();
            let mut byte = [0];
            run.clear();
            self.input.read_exact(&mut byte)?;
            match usize::from(byte[0]) {
                header @ ..128 => {
                    run.resize(header + 1, 0);
                    self.input.read_exact(run)?;
                }
                128 => {}
                header => {
                    self.input.read_exact(&mut byte)?;
                    run.resize(257 - header, byte[0]);
                }
            }
        }
        self.run.read(buffer)
    }
}

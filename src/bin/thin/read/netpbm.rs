//! Reads Netpbm, P1 to P6. Raw images that follow one another in a file are its pages.
//!
//! The `image` crate would widen PBM to bytes and rescale the values of PGM, so it is not used.

use std::io::{BufRead, BufReader, Read, Seek};

use anyhow::{Context, Result, bail, ensure};

use super::{Pages, Reading, Source, TRUNCATED, buffer};
use crate::decoded::{Colour, DecodedPage, Layout, Metadata};

struct Header {
    layout: Layout,
    /// Whether the samples are decimal text.
    plain: bool,
    maximum: u16,
    body: Source,
}

pub fn open(source: Source, reading: Reading) -> Result<Pages> {
    let mut scanner = Scanner(source.buffered());
    let mut last = scanner.header(&source, reading)?;
    let mut count = 1;
    while !last.plain && scanner.skip_blanks()? == Some(b'P') {
        last = scanner.header(&source, reading)?;
        count += 1;
    }
    // A few stray bytes do no harm, but another row means that the header is wrong.
    let surplus = source.remaining() - scanner.0.stream_position()?;
    ensure!(surplus <= 1 || surplus < last.layout.row_bytes() as u64, too_long(&last.layout));

    // The headers are read again rather than kept, as they can take more memory than their images.
    let mut scanner = Scanner(source.buffered());
    let mut next_page = 0;
    Ok(Pages::new(count, move |page| {
        loop {
            scanner.skip_blanks()?;
            let header = scanner.header(&source, reading)?;
            next_page += 1;
            if next_page > page {
                return read(&header, reading);
            }
        }
    }))
}

fn read(Header { layout, plain, maximum, body }: &Header, reading: Reading) -> Result<DecodedPage> {
    let mut scanner = Scanner(body.buffered());
    let mut row = buffer(layout.row_bytes())?;
    let mut assembler = reading.assembler(layout)?;
    let size = layout.depth.div_ceil(8);
    for _ in 0..layout.height {
        if *plain {
            scanner.plain_row(layout, &mut row)?;
        } else {
            scanner.0.read_exact(&mut row)?;
        }
        if u32::from(*maximum) + 1 < 1 << layout.depth {
            let most = &maximum.to_be_bytes()[2 - size..];
            ensure!(row.chunks(size).all(|sample| sample <= most), OVER_MAXIMUM);
        }
        assembler.push_row(&row)?;
    }
    let surplus = *plain && scanner.skip_blanks()?.is_some_and(|next| next.is_ascii_alphanumeric());
    ensure!(!surplus, too_long(layout));
    Ok(assembler.finish(Metadata::default()))
}

fn too_long(Layout { width, height, .. }: &Layout) -> String {
    format!("the file holds more than the {width}x{height} pixels in its header")
}

const OVER_MAXIMUM: &str = "a sample is over the maximum that the header gives";

struct Scanner(BufReader<Source>);

impl Scanner {
    /// Reads a header, and moves past its image if that is raw.
    fn header(&mut self, source: &Source, reading: Reading) -> Result<Header> {
        let mut magic = [0; 2];
        self.0.read_exact(&mut magic)?;
        let colour = match magic[1] {
            b'1' | b'4' => Colour::InvertedGrey,
            b'2' | b'5' => Colour::Grey,
            b'3' | b'6' => Colour::Rgb,
            _ => bail!("what follows the image is not another Netpbm image"),
        };
        let (width, height) = (self.number()? as usize, self.number()? as usize);
        reading.check_size(width, height)?;
        let bilevel = colour == Colour::InvertedGrey;
        let maximum = u16::try_from(if bilevel { 1 } else { self.number()? }).unwrap_or(0);
        ensure!(maximum > 0, "the maximum value must be from 1 to 65535");
        let depth = if bilevel { 1 } else { 8 << u8::from(maximum > 255) };
        let layout =
            Layout { white: Some(maximum.into()), ..Layout::new(width, height, depth, colour) };

        let plain = magic[1] <= b'3';
        let mut length = layout.row_bytes() as u64 * height as u64;
        let rest =
            |scanner: &mut Self| scanner.0.stream_position().map(|at| source.remaining() - at);
        if plain {
            length = rest(self)?;
            ensure!(width as u64 * height as u64 <= length, TRUNCATED);
        } else {
            self.skip_comment()?;
            // One blank ends the header, but a program on Windows may have written CRLF.
            if self.next()? == b'\r' && self.peek()? == Some(b'\n') && rest(self)? > length {
                self.next()?;
            }
        }
        let body = source.byte_range(self.0.stream_position()?, length)?;
        self.0.seek_relative(length as i64)?;
        Ok(Header { layout, plain, maximum, body })
    }

    /// Reads a row of decimal text, and packs it as the raw format would hold it.
    fn plain_row(&mut self, layout: &Layout, row: &mut [u8]) -> Result<()> {
        if layout.depth == 1 {
            row.fill(0);
            for x in 0..layout.width {
                self.skip_blanks()?;
                let digit = self.next()?;
                ensure!(
                    matches!(digit, b'0' | b'1'),
                    "expected 0 or 1, not {:?}",
                    char::from(digit)
                );
                row[x / 8] |= (digit - b'0') << (7 - x % 8);
            }
            return Ok(());
        }
        for sample in row.chunks_mut(layout.depth / 8) {
            let value = self.number()?;
            ensure!(value >> layout.depth == 0, OVER_MAXIMUM);
            sample.copy_from_slice(&value.to_be_bytes()[4 - sample.len()..]);
        }
        Ok(())
    }

    fn number(&mut self) -> Result<u32> {
        let first = self.skip_blanks()?.context(TRUNCATED)?;
        ensure!(first.is_ascii_digit(), "expected a number, not {:?}", char::from(first));
        let mut value = 0_u32;
        while let Some(digit @ b'0'..=b'9') = self.peek()? {
            let longer =
                value.checked_mul(10).and_then(|tens| tens.checked_add((digit - b'0').into()));
            value = longer.context("a number is too large")?;
            self.0.consume(1);
        }
        Ok(value)
    }

    /// Moves past white space and comments, and returns the next byte without consuming it.
    fn skip_blanks(&mut self) -> Result<Option<u8>> {
        loop {
            self.skip_comment()?;
            match self.peek()? {
                Some(b'\t'..=b'\r' | b' ') => self.0.consume(1),
                next => return Ok(next),
            }
        }
    }

    fn skip_comment(&mut self) -> Result<()> {
        if self.peek()? == Some(b'#') {
            while !matches!(self.peek()?, None | Some(b'\n' | b'\r')) {
                self.0.consume(1);
            }
        }
        Ok(())
    }

    fn next(&mut self) -> Result<u8> {
        let byte = self.peek()?.context(TRUNCATED)?;
        self.0.consume(1);
        Ok(byte)
    }

    fn peek(&mut self) -> Result<Option<u8>> {
        Ok(self.0.fill_buf()?.first().copied())
    }
}

//! Reads GIF. The `gif` crate finds the frames, and each frame is painted over only its own
//! rectangle of the canvas.
//!
//! The crate's own LZW decoding is not used: it stalls on a few interlaced frames, and reports
//! them as cut short.

use std::io::BufReader;

use anyhow::{Context, Result, ensure};
use gif::{DecodeOptions, Decoder, DisposalMethod, Frame, MemoryLimit};
use weezl::decode::Configuration;
use weezl::{BitOrder, LzwStatus};

use super::{Pages, Reading, Source, TRUNCATED, buffer, ensure_memory, via_image};
use crate::decoded::{Alpha, Colour, DecodedPage, Layout, Metadata};

/// A pixel of the canvas: red or a palette index, then green, blue and alpha.
type Pixel = [u8; 4];

const CLEAR: Pixel = [0; 4];

type Frames = Decoder<BufReader<Source>>;

struct Animation {
    frames: Frames,
    file_bytes: usize,
    reading: Reading,
    layout: Layout,
    canvas: Vec<u8>,
    /// The number of frames that have been painted.
    painted: usize,
    /// The number of pixels in the frames that have been painted.
    pixels_painted: u64,
    /// The pixels to put back before the next frame is painted, as the last frame's disposal method
    /// asks.
    disposal: Option<Patch>,
}

/// A rectangle of pixels, within the canvas.
struct Patch {
    /// The bytes of the canvas that each row of the rectangle covers.
    rows: Vec<std::ops::Range<usize>>,
    /// The rectangle's pixels, or `None` if they are all transparent.
    pixels: Option<Vec<u8>>,
}

pub fn open(source: Source, reading: Reading) -> Result<Pages> {
    let mut frames = start(&source)?;
    let (width, height) = (frames.width().into(), frames.height().into());
    reading.check_size(width, height)?;
    let mut count = 0;
    let mut palettes = Vec::new();
    while frames.next_frame_info()?.is_some() {
        count += 1;
        if palettes.len() < 2 && palettes.last().map(Vec::as_slice) != Some(frames.palette()?) {
            palettes.push(frames.palette()?.to_vec());
        }
    }
    ensure!(count > 0, "the file holds no picture");
    // Indices mean something only if all the frames agree on them.
    let colour = match &palettes[..] {
        [shared] if reading.keep.values => Colour::Palette(colours(shared).into()),
        _ => Colour::Rgb,
    };
    let alpha = Alpha::Channel { index: 3, premultiplied: false };
    let mut animation = Animation {
        frames: start(&source)?,
        file_bytes: source.remaining().try_into()?,
        reading,
        layout: Layout { channels: 4, alpha, ..Layout::new(width, height, 8, colour) },
        canvas: buffer(width * height * size_of::<Pixel>())?,
        painted: 0,
        pixels_painted: 0,
        disposal: None,
    };
    Ok(Pages::on_a_canvas(count, width * height, move |page| animation.read(page)))
}

fn start(source: &Source) -> Result<Frames> {
    let mut options = DecodeOptions::new();
    options.skip_frame_decoding(true);
    options.set_memory_limit(MemoryLimit::Unlimited);
    Ok(options.read_info(source.buffered())?)
}

/// The colour of each of the 256 indices. An index beyond the palette is transparent.
fn colours(palette: &[u8]) -> [Pixel; 256] {
    let entry =
        |index: usize| palette.as_chunks::<3>().0.get(index).map(|&[r, g, b]| [r, g, b, u8::MAX]);
    std::array::from_fn(|index| entry(index).unwrap_or(CLEAR))
}

impl Animation {
    fn read(&mut self, page: usize) -> Result<DecodedPage> {
        while self.painted <= page {
            self.dispose();
            self.paint_next()?;
            self.painted += 1;
        }
        via_image::from_rows(&self.canvas, &self.layout, self.reading, Metadata::default())
    }

    fn dispose(&mut self) {
        let Some(Patch { rows, pixels }) = self.disposal.take() else { return };
        for (number, row) in rows.into_iter().enumerate() {
            let row = &mut self.canvas[row];
            match &pixels {
                Some(pixels) => row.copy_from_slice(&pixels[number * row.len()..][..row.len()]),
                None => row.fill(0),
            }
        }
    }

    fn paint_next(&mut self) -> Result<()> {
        // The crate gathers a frame in a list that grows by doubling, and that is copied here.
        ensure_memory(self.file_bytes.saturating_mul(3))?;
        let frame = self.frames.read_next_frame()?.context(TRUNCATED)?.clone();
        self.pixels_painted += u64::from(frame.width) * u64::from(frame.height);
        self.reading.check_frames(self.painted + 1, self.pixels_painted)?;
        let indices = indices(&frame)?;
        let colour_table = self.colour_table(&frame)?;
        let rows = self.rows_under(&frame);
        let is_put_back = frame.dispose == DisposalMethod::Previous;
        if is_put_back {
            ensure_memory(2 * size_of::<Pixel>() * indices.len())?;
        }
        let pixels = is_put_back
            .then(|| rows.iter().flat_map(|row| &self.canvas[row.clone()]).copied().collect());
        for (y, stored) in row_order(&frame).zip(indices.chunks(frame.width.max(1).into())) {
            let Some(row) = rows.get(y) else { continue };
            for (pixel, &index) in self.canvas[row.clone()].as_chunks_mut().0.iter_mut().zip(stored)
            {
                if colour_table[usize::from(index)] != CLEAR {
                    *pixel = colour_table[usize::from(index)];
                }
            }
        }
        if matches!(frame.dispose, DisposalMethod::Background | DisposalMethod::Previous) {
            self.disposal = Some(Patch { rows, pixels });
        }
        Ok(())
    }

    /// The pixel that each index of a frame paints.
    fn colour_table(&self, frame: &Frame<'_>) -> Result<[Pixel; 256]> {
        let mut colour_table = colours(self.frames.palette()?);
        if self.layout.colour != Colour::Rgb {
            for (index, colour) in (0..=u8::MAX).zip(&mut colour_table) {
                if *colour != CLEAR {
                    colour[0] = index;
                }
            }
        }
        if let Some(transparent) = frame.transparent {
            colour_table[usize::from(transparent)] = CLEAR;
        }
        Ok(colour_table)
    }

    /// The bytes of the canvas that each row of a frame covers.
    fn rows_under(&self, frame: &Frame<'_>) -> Vec<std::ops::Range<usize>> {
        let Layout { width, height, .. } = self.layout;
        let (left, top) = (usize::from(frame.left), usize::from(frame.top));
        let (left, right) = (left.min(width), width.min(left + usize::from(frame.width)));
        let bottom = height.min(top + usize::from(frame.height));
        let byte = |x: usize, y: usize| (y * width + x) * size_of::<Pixel>();
        (top..bottom).filter(|_| left < right).map(|y| byte(left, y)..byte(right, y)).collect()
    }
}

/// Decodes a frame's LZW data into palette indices, in the order in which they are stored.
fn indices(frame: &Frame<'_>) -> Result<Vec<u8>> {
    let (&code_size, mut coded) = frame.buffer.split_first().context(TRUNCATED)?;
    ensure!((1..=11).contains(&code_size), "damaged GIF: its codes start at {code_size} bits");
    let mut indices = buffer(usize::from(frame.width) * usize::from(frame.height))?;
    let format = Configuration::new(BitOrder::Lsb, code_size).with_yield_on_full_buffer(true);
    let mut decoder = format.build();
    let mut filled = 0;
    let mut idle = 0;
    while filled < indices.len() {
        let step = decoder.decode_bytes(coded, &mut indices[filled..]);
        coded = &coded[step.consumed_in..];
        filled += step.consumed_out;
        // A call may only move a word into the decoder's own buffer, and report no progress. So
        // only three such calls in a row mean that the data has ended.
        idle = if step.consumed_in + step.consumed_out == 0 { idle + 1 } else { 0 };
        let is_over = idle > 2 || matches!(step.status.context("damaged GIF")?, LzwStatus::Done);
        ensure!(!is_over || filled == indices.len(), TRUNCATED);
    }
    Ok(indices)
}

/// The row of the frame that each stored row stands for. The two differ in an interlaced frame.
fn row_order(frame: &Frame<'_>) -> impl Iterator<Item = usize> {
    let passes: &[_] = if frame.interlaced { &[(0, 8), (4, 8), (2, 4), (1, 2)] } else { &[(0, 1)] };
    let height = usize::from(frame.height);
    passes.iter().flat_map(move |&(first, step)| (first..height).step_by(step))
}

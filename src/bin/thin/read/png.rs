//! Reads PNG, one row at a time and at the file's own bit depth.

use std::io::BufReader;

use anyhow::{Context, Result, bail, ensure};
use png::{ColorType, Decoder, Info, InterlaceInfo, Limits, Reader};

use super::{Pages, Reading, Source, TRUNCATED, buffer, ensure_memory, exif, one_page, via_image};
use crate::decoded::{Alpha, Assembler, Colour, DecodedPage, Layout, Metadata, Resolution, Unit};

/// The highest compression ratio that Deflate can reach.
const BEST_COMPRESSION: u64 = 1032;

type Png = Reader<BufReader<Source>>;

pub fn open(source: Source, reading: Reading) -> Result<Pages> {
    let png = start(&source, reading)?;
    if let Some(animation) =
        png.info().animation_control.filter(|animation| animation.num_frames > 1)
    {
        return via_image::open_apng(
            source,
            animation.num_frames as usize,
            reading,
            metadata(png.info()),
        );
    }
    let mut png = Some(png);
    one_page(move || read(png.take().context("a page was read twice")?, &source, reading))
}

/// Makes a decoder that stands before the first row, once the header has passed the checks.
fn start(source: &Source, reading: Reading) -> Result<Png> {
    let mut decoder = Decoder::new_with_limits(source.buffered(), Limits { bytes: usize::MAX });
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info()?;
    reading.check_size(header.width as usize, header.height as usize)?;
    let row = header.raw_row_length();
    let promised = (row as u64).saturating_mul(header.height.into());
    ensure!(promised / BEST_COMPRESSION <= source.remaining(), TRUNCATED);
    ensure_memory(8 * row)?;
    Ok(decoder.read_info()?)
}

fn read(mut png: Png, source: &Source, reading: Reading) -> Result<DecodedPage> {
    let layout = layout(png.info())?;
    let mut assembler = reading.assembler(&layout)?;
    if png.info().interlaced {
        png = read_interlaced(source, reading, &layout, &mut *assembler)?;
    } else {
        for _ in 0..layout.height {
            assembler.push_row(png.next_row()?.context(TRUNCATED)?.data())?;
        }
    }
    png.finish()?;
    Ok(assembler.finish(metadata(png.info())))
}

/// Reads an Adam7 image with one decoder for each of the seven passes, side by side. That inflates
/// the file about twice, but the whole image is never held at its full depth. Returns the decoder
/// of the last pass.
fn read_interlaced(
    source: &Source,
    reading: Reading,
    layout: &Layout,
    assembler: &mut dyn Assembler,
) -> Result<Png> {
    // Each pass's first column, first row, and step between rows.
    const PASSES: [[usize; 3]; 7] =
        [[0, 0, 8], [4, 0, 8], [0, 4, 8], [2, 0, 4], [0, 2, 4], [1, 0, 2], [0, 1, 2]];
    let mut passes = Vec::new();
    let mut earlier_rows = 0;
    for [x, y, step] in PASSES {
        if x < layout.width && y < layout.height {
            let mut png = start(source, reading)?;
            for _ in 0..earlier_rows {
                png.next_row()?;
            }
            earlier_rows += (layout.height - y).div_ceil(step);
            passes.push((y, step, png));
        }
    }
    let mut row = buffer(layout.row_bytes())?;
    for y in 0..layout.height {
        row.fill(0);
        for (_, _, png) in passes.iter_mut().filter(|(first, step, _)| y % step == *first) {
            let pass_row = png.next_interlaced_row()?.context(TRUNCATED)?;
            let InterlaceInfo::Adam7(pass) = pass_row.interlace() else {
                bail!("broken interlacing")
            };
            let pixel_bits = (layout.depth * layout.channels) as u8;
            // With a stride of 0, every row of the image lands in `row`.
            png::expand_interlaced_row(&mut row, 0, pass_row.data(), pass, pixel_bits);
        }
        assembler.push_row(&row)?;
    }
    Ok(passes.pop().context(TRUNCATED)?.2)
}

fn layout(info: &Info<'_>) -> Result<Layout> {
    let transparency = info.trns.as_deref().unwrap_or_default();
    let colour = match info.color_type {
        ColorType::Grayscale | ColorType::GrayscaleAlpha => Colour::Grey,
        ColorType::Rgb | ColorType::Rgba => Colour::Rgb,
        ColorType::Indexed => {
            let colours = info.palette.as_deref().context("the palette is missing")?;
            let alphas = transparency.iter().copied().chain(std::iter::repeat(u8::MAX));
            let entries = colours.as_chunks().0.iter().zip(alphas);
            Colour::Palette(entries.map(|(&[r, g, b], alpha)| [r, g, b, alpha]).collect())
        }
    };
    let depth = info.bit_depth as usize;
    let mut layout = Layout::new(info.width as usize, info.height as usize, depth, colour);
    match info.color_type {
        ColorType::GrayscaleAlpha | ColorType::Rgba => layout = layout.with_alpha(),
        ColorType::Grayscale | ColorType::Rgb if !transparency.is_empty() => {
            let value = |bytes: &[u8]| bytes.iter().fold(0.0, |sum, &b| sum * 256.0 + f64::from(b));
            layout.alpha = Alpha::Key(transparency.chunks(depth.div_ceil(8)).map(value).collect());
        }
        _ => {}
    }
    Ok(layout)
}

fn metadata(info: &Info<'_>) -> Metadata {
    let exif = exif::metadata(info.exif_metadata.as_deref());
    let resolution = info.pixel_dims.and_then(|density| match density.unit {
        png::Unit::Meter => Resolution::from_per_metre(density.xppu, density.yppu),
        png::Unit::Unspecified => {
            Resolution::new(density.xppu.into(), density.yppu.into(), Unit::Unknown)
        }
    });
    Metadata { resolution: resolution.or(exif.resolution), ..exif }
}

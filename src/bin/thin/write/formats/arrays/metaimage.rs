//! MetaImage, with its samples attached and compressed.

use std::io::{self, Seek, Write};

use anyhow::Result;
use flate2::write::ZlibEncoder;
use tempfile::SpooledTempFile;

use super::{Array, DEFLATE_LEVEL, Definition, format, joined};
use crate::messages::Notes;
use crate::read::arrays::metaimage::TYPES;
use crate::space::{Frame, MILLIMETRE, Space};
use crate::write::formats::MOST_IN_MEMORY;

pub const FORMAT: Definition = format("mha", &["mha"], write);

fn write(out: &mut dyn Write, array: &Array<'_>, notes: &mut Notes) -> Result<()> {
    array.warn_of_a_guessed_spacing(notes);
    let mut compressed = ZlibEncoder::new(SpooledTempFile::new(MOST_IN_MEMORY), DEFLATE_LEVEL);
    array.write_samples(&mut compressed)?;
    let mut compressed = compressed.finish()?;
    writeln!(out, "ObjectType = Image\nNDims = {}", array.lengths.len())?;
    writeln!(out, "BinaryData = True\nBinaryDataByteOrderMSB = False")?;
    writeln!(out, "CompressedData = True\nCompressedDataSize = {}", compressed.stream_position()?)?;
    if let Some(space) = &array.space_of_its_axes(notes) {
        write_space(out, array, &space.in_frame(Frame::Lps).in_unit(MILLIMETRE))?;
    }
    writeln!(out, "DimSize = {}", joined(&array.lengths, " "))?;
    writeln!(out, "ElementType = {}\nElementDataFile = LOCAL", array.type_in(&TYPES))?;
    compressed.rewind()?;
    io::copy(&mut compressed, out)?;
    Ok(())
}

fn write_space(out: &mut dyn Write, array: &Array<'_>, space: &Space) -> io::Result<()> {
    let axes = array.lengths.len();
    let directions = space.directions();
    let entry = |index: usize| {
        let (axis, part) = (index / axes, index % axes);
        directions
            .get(axis)
            .and_then(|step| step.get(part))
            .copied()
            .unwrap_or(f64::from(axis == part))
    };
    let padded = |vector: [f64; 3], other| {
        joined(vector.into_iter().chain(std::iter::repeat(other)).take(axes), " ")
    };
    writeln!(out, "TransformMatrix = {}", joined((0..axes * axes).map(entry), " "))?;
    writeln!(out, "Offset = {}", padded(space.origin, 0.0))?;
    writeln!(
        out,
        "ElementSpacing = {}",
        padded(space.sides(), array.interval.map_or(1.0, |interval| interval.length))
    )
}

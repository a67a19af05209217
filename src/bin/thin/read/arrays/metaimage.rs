//! ITK's MetaImage, with its samples attached (`.mha`) or in another file (`.mhd`).

use std::path::Path;

use anyhow::{Result, ensure};

use super::data::{Data, Encoding};
use super::fields::{Fields, unusable};
use super::{Header, Sample};
use crate::decoded::{Interval, Layers, Number};
use crate::read::Source;
use crate::space::{Frame, MILLIMETRE, Space};

/// The name of each type of sample, with its kind of number and its bytes.
pub const TYPES: [(&str, Number, usize); 12] = [
    ("MET_UCHAR", Number::Unsigned, 1),
    ("MET_CHAR", Number::Signed, 1),
    ("MET_USHORT", Number::Unsigned, 2),
    ("MET_SHORT", Number::Signed, 2),
    ("MET_UINT", Number::Unsigned, 4),
    ("MET_INT", Number::Signed, 4),
    ("MET_ULONG", Number::Unsigned, 4),
    ("MET_LONG", Number::Signed, 4),
    ("MET_ULONG_LONG", Number::Unsigned, 8),
    ("MET_LONG_LONG", Number::Signed, 8),
    ("MET_FLOAT", Number::Float, 4),
    ("MET_DOUBLE", Number::Float, 8),
];

/// The format has no signature, but every header has one of these fields near its start.
pub fn is_metaimage(head: &[u8]) -> bool {
    String::from_utf8_lossy(head).trim_start_matches('\u{feff}').lines().any(|line| {
        line.split_once('=').is_some_and(|(name, _)| matches!(name.trim(), "ObjectType" | "NDims"))
    })
}

pub fn header(source: Source, path: &Path) -> Result<Header> {
    let (fields, rest) = Fields::read(&source, '=', |line| line.starts_with("ElementDataFile"))?;
    let lengths = fields.lengths("NDims", "DimSize")?;
    let channels = fields.number::<u64>("ElementNumberOfChannels")?.unwrap_or(1);
    ensure!(channels == 1, "a MetaImage with {channels} channels is not read; save one of them");
    let name = fields.required("ElementType")?;
    let known = TYPES.iter().find(|(known, ..)| known.eq_ignore_ascii_case(name));
    let &(_, number, bytes) = known.ok_or_else(|| unusable("ElementType", name))?;
    let is_big_endian =
        flag(&fields, "BinaryDataByteOrderMSB")?.or(flag(&fields, "ElementByteOrderMSB")?);
    let encoding = match (flag(&fields, "BinaryData")?, flag(&fields, "CompressedData")?) {
        (Some(false), _) => Encoding::Text,
        (_, Some(true)) => Encoding::Zlib,
        _ => Encoding::Raw,
    };
    let mut data = match fields.required("ElementDataFile")? {
        name if name.eq_ignore_ascii_case("LOCAL") => Data::attached(rest, encoding),
        name => Data::named(path, name, encoding)?,
    };
    match fields.skip("HeaderSize")? {
        None if encoding == Encoding::Raw => data.skip = None,
        None | Some(0) => {}
        // It counts from the start of the file, and so takes in a header that is attached.
        Some(bytes) if data.file.is_none() => data.source = source.after(bytes)?,
        Some(bytes) => data.source = data.source.after(bytes)?,
    }
    Ok(Header {
        space: space(&fields, lengths.len())?,
        interval: interval(&fields, lengths.len())?,
        lengths,
        layers: Layers::Slowest,
        is_in_fortran_order: false,
        sample: Sample { number, bytes, is_little_endian: is_big_endian != Some(true) },
        scaling: None,
        data,
    })
}

fn flag(fields: &Fields, name: &str) -> Result<Option<bool>> {
    let parse = |text: &str| match &*text.to_lowercase() {
        "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err(unusable(name, text)),
    };
    fields.text(name)?.map(parse).transpose()
}

fn interval(fields: &Fields, axes: usize) -> Result<Option<Interval>> {
    let spacings = fields.numbers::<f64>("ElementSpacing", axes)?.unwrap_or_default();
    Ok(spacings.get(3).and_then(|&length| Interval::new(length, "")))
}

fn space(fields: &Fields, axes: usize) -> Result<Option<Space>> {
    let first_of = |names: &[&str], count| {
        names.iter().find_map(|name| fields.numbers::<f64>(name, count).transpose()).transpose()
    };
    let sides = first_of(&["ElementSpacing", "ElementSize"], axes)?;
    let origin = first_of(&["Offset", "Origin", "Position"], axes)?;
    let matrix = first_of(&["TransformMatrix", "Orientation", "Rotation"], axes * axes)?;
    if axes < 2 || (sides.is_none() && origin.is_none() && matrix.is_none()) {
        return Ok(None);
    }
    let vector =
        |part: &dyn Fn(usize) -> f64| [0, 1, 2].map(|i| if i < axes { part(i) } else { 0.0 });
    let step = |axis: usize| {
        let side = sides.as_ref().map_or(1.0, |sides| sides[axis]);
        vector(&|i| {
            side * matrix.as_ref().map_or(f64::from(i == axis), |rows| rows[axis * axes + i])
        })
    };
    let origin = vector(&|i| origin.as_ref().map_or(0.0, |origin| origin[i]));
    let space = match axes {
        2 => Space::of_a_plane([0, 1].map(step), origin, Frame::Lps),
        _ => Space::new([0, 1, 2].map(step), origin, Frame::Lps),
    };
    // A header that gives no spacing says nothing of real lengths.
    let unit = sides.is_some().then_some(MILLIMETRE);
    Ok(space.map(|space| Space { unit, has_depth: space.has_depth && unit.is_some(), ..space }))
}

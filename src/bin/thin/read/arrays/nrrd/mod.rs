//! NRRD, with its samples attached (`.nrrd`) or in another file (`.nhdr`).

mod axes;

use std::io::BufRead;
use std::path::Path;

use anyhow::{Result, ensure};

use super::data::{Data, Encoding};
use super::fields::{Fields, unusable};
use super::{Header, Sample};
use crate::decoded::{Layers, Number};
use crate::read::{Source, TRUNCATED};
use axes::{interval, space, spatial_axes};

pub fn header(source: Source, path: &Path) -> Result<Header> {
    let (fields, rest) = Fields::read(&source, ':', str::is_empty)?;
    let mut lengths = fields.lengths("dimension", "sizes")?;
    let mut spatial = spatial_axes(&fields, &lengths)?;
    let space = space(&fields, &lengths, &spatial)?;
    let interval = interval(&fields, &lengths, &spatial)?;
    let is_interleaved = lengths.len() > 2 && !spatial[0];
    if is_interleaved {
        ensure!(
            lengths.len() == 4,
            "an NRRD with {} values in each pixel is not read; save one channel",
            lengths[0]
        );
        lengths.rotate_left(1);
        spatial.rotate_left(1);
    }
    ensure!(
        spatial.is_sorted_by(|earlier, later| earlier >= later),
        "an NRRD with another axis between its axes in space is not read"
    );
    let data = data(&fields, rest, path)?;
    Ok(Header {
        lengths,
        layers: if is_interleaved { Layers::Interleaved } else { Layers::Slowest },
        is_in_fortran_order: false,
        sample: sample(&fields, data.encoding)?,
        scaling: None,
        space,
        interval,
        data,
    })
}

fn sample(fields: &Fields, encoding: Encoding) -> Result<Sample> {
    let name = fields.required("type")?.to_lowercase();
    let size =
        name.trim_start_matches("unsigned ").trim_start_matches("signed ").trim_start_matches('u');
    let bytes = match size.trim_end_matches("_t") {
        "char" | "int8" => 1,
        "short" | "short int" | "int16" => 2,
        "int" | "int32" | "float" => 4,
        "longlong" | "long long" | "long long int" | "int64" | "double" => 8,
        _ => return Err(unusable("type", &name)),
    };
    let number = match &*name {
        "float" | "double" => Number::Float,
        _ if name.starts_with('u') => Number::Unsigned,
        _ => Number::Signed,
    };
    let has_an_order = bytes > 1 && encoding != Encoding::Text;
    let order = if has_an_order { fields.required("endian")? } else { "little" };
    let is_little_endian = order.eq_ignore_ascii_case("little");
    ensure!(is_little_endian || order.eq_ignore_ascii_case("big"), unusable("endian", order));
    Ok(Sample { number, bytes, is_little_endian })
}

fn data(fields: &Fields, after_the_header: Source, path: &Path) -> Result<Data> {
    let encoding = match &*fields.required("encoding")?.to_lowercase() {
        "raw" => Encoding::Raw,
        "gzip" | "gz" => Encoding::Gzip,
        "bzip2" | "bz2" => Encoding::Bzip2,
        "ascii" | "text" | "txt" => Encoding::Text,
        other => return Err(unusable("encoding", other)),
    };
    let mut data = match fields.text("data file")? {
        Some(name) => Data::named(path, name, encoding)?,
        None => Data::attached(after_the_header, encoding),
    };
    let mut lines = data.source.buffered();
    let mut skipped = 0;
    for _ in 0..fields.number::<u64>("line skip")?.unwrap_or(0) {
        let length = lines.skip_until(b'\n')?;
        ensure!(length > 0, TRUNCATED);
        skipped += length as u64;
    }
    data.source = data.source.after(skipped)?;
    data.skip = fields.skip("byte skip")?;
    Ok(data)
}

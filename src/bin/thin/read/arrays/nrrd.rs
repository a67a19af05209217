//! NRRD, with its samples attached (`.nrrd`) or in another file (`.nhdr`).

use std::io::BufRead;
use std::path::Path;

use anyhow::{Result, ensure};

use super::data::{Data, Encoding};
use super::fields::{Fields, unusable};
use super::{Header, MOST_AXES, Sample};
use crate::picture::{Layers, Number, metres_in, starts_with_channels};
use crate::read::{Source, TRUNCATED};
use crate::space::{Frame, Space, Vector};

pub fn header(source: Source, path: &Path) -> Result<Header> {
    let (fields, rest) = Fields::read(&source, ':', str::is_empty)?;
    let mut lengths = fields.lengths("dimension", "sizes")?;
    let mut spatial = spatial_axes(&fields, &lengths)?;
    let space = space(&fields, &lengths, &spatial)?;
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
        data,
    })
}

/// For each axis, whether it runs through space, and not through layers, colours or time.
fn spatial_axes(fields: &Fields, lengths: &[usize]) -> Result<Vec<bool>> {
    let mut spatial = vec![true; lengths.len()];
    if lengths.len() == 4 && starts_with_channels(lengths) {
        spatial[0] = false;
    }
    let kinds = fields.text("kinds")?.unwrap_or_default().to_lowercase();
    ensure!(!kinds.contains("color"), "an NRRD in colour is not read; save one channel");
    for (is_spatial, kind) in spatial.iter_mut().zip(kinds.split_whitespace()) {
        *is_spatial = matches!(kind, "domain" | "space" | "none" | "???");
    }
    for (is_spatial, direction) in spatial.iter_mut().zip(vectors(fields, "space directions")?) {
        *is_spatial = direction.is_some();
    }
    Ok(spatial)
}

/// Parses a list such as `(1,0,0) none (0,1.5,0)`. Parts beyond the third are dropped.
fn vectors(fields: &Fields, name: &str) -> Result<Vec<Option<Vector>>> {
    let text = fields.text(name)?.unwrap_or_default();
    let vector = |item: &str| {
        if item == "(" {
            return Some(None);
        }
        let mut vector = [0.0; 3];
        for (part, number) in vector.iter_mut().zip(item.strip_prefix('(')?.split(',')) {
            *part = number.trim().parse().ok()?;
        }
        Some(Some(vector))
    };
    let closed = text.to_lowercase().replace("none", "()");
    let items = closed.split_terminator(')').map(str::trim);
    items.map(vector).collect::<Option<_>>().ok_or_else(|| unusable(name, text))
}

/// The places along one axis, as a file with no directions in space gives them.
struct Ruler {
    /// The distance between samples, or NaN if it is not known.
    step: f64,
    /// The centre of the first sample.
    start: f64,
}

impl Ruler {
    fn of_each_axis(fields: &Fields, lengths: &[usize]) -> Result<Vec<Self>> {
        let unknown = || vec![f64::NAN; lengths.len()];
        let steps = fields.numbers("spacings", lengths.len())?.unwrap_or_else(unknown);
        // These only place the samples, so a fault in them is no reason to refuse the file.
        let bounds =
            |name| fields.numbers(name, lengths.len()).ok().flatten().unwrap_or_else(unknown);
        let (lows, highs) = (bounds("axis mins"), bounds("axis maxs"));
        let centres = fields.text("centers")?.or(fields.text("centerings")?).unwrap_or_default();
        let ruler = |axis: usize| {
            // The bounds lie half a step outside the samples, unless those are nodes.
            let are_nodes = centres
                .split_whitespace()
                .nth(axis)
                .is_some_and(|kind| kind.eq_ignore_ascii_case("node"));
            let margin = if are_nodes { 0.0 } else { 0.5 };
            let by_bounds =
                (highs[axis] - lows[axis]) / (lengths[axis] as f64 - 1.0 + 2.0 * margin);
            let step = if steps[axis].is_nan() { by_bounds } else { steps[axis] };
            let start = lows[axis] + margin * step;
            Self { step, start: if start.is_finite() { start } else { 0.0 } }
        };
        Ok((0..lengths.len().min(MOST_AXES)).map(ruler).collect())
    }
}

fn space(fields: &Fields, lengths: &[usize], spatial: &[bool]) -> Result<Option<Space>> {
    let directions = Vec::from_iter(vectors(fields, "space directions")?.into_iter().flatten());
    let origin = vectors(fields, "space origin")?.pop().flatten().unwrap_or_default();
    let name = fields.text("space")?.unwrap_or_default().to_lowercase();
    let frame = match name.trim_end_matches("-time") {
        "lps" | "lpst" | "left-posterior-superior" => Frame::Lps,
        "ras" | "rast" | "right-anterior-superior" => Frame::Ras,
        "las" | "last" | "left-anterior-superior" => Frame::Las,
        _ => Frame::Unnamed,
    };
    let rulers = Ruler::of_each_axis(fields, lengths)?.into_iter().zip(spatial);
    let rulers =
        Vec::from_iter(rulers.filter(|(_, is_spatial)| **is_spatial).map(|(ruler, _)| ruler));
    let (space, units) = match (&directions[..], &rulers[..]) {
        (&[x, y, z, ..], _) => (Space::new([x, y, z], origin, frame), "space units"),
        (&[x, y], _) => (Space::of_a_plane([x, y], origin, frame), "space units"),
        (_, [x, y, rest @ ..]) => {
            let deep = rest.first().map(|z| z.step).filter(|step| step.is_normal());
            let start = |axis: usize| rulers.get(axis).map_or(0.0, |ruler| ruler.start);
            let space = Space::unplaced([x.step, y.step], deep);
            (space.map(|space| Space { origin: [0, 1, 2].map(start), ..space }), "units")
        }
        _ => return Ok(None),
    };
    let text = fields.text(units)?.unwrap_or_default();
    let metres = Vec::from_iter(text.split(['"', ' ']).filter_map(metres_in));
    ensure!(metres.iter().all(|&other| other == metres[0]), unusable(units, text));
    Ok(space.map(|space| Space { unit: metres.first().copied(), ..space }))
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

//! NRRD, with its samples attached and compressed.

use std::io::{self, Write};
use std::iter::repeat_n;

use anyhow::Result;
use flate2::write::GzEncoder;

use super::{Array, DEFLATE_LEVEL, Definition, format, joined};
use crate::decoded::{Layers, name_of_unit};
use crate::messages::Notes;
use crate::space::{Frame, MILLIMETRE, Space, Vector, tidy};

pub const FORMAT: Definition = format("nrrd", &["nrrd"], write);

fn write(out: &mut dyn Write, array: &Array<'_>, notes: &mut Notes) -> Result<()> {
    let name = array.number.name(8 * array.bytes);
    writeln!(out, "NRRD0004\ntype: {name}\ndimension: {}", array.lengths.len())?;
    writeln!(
        out,
        "sizes: {}",
        for_each_axis(array, array.lengths.iter().map(usize::to_string), "")
    )?;
    writeln!(out, "kinds: {}", for_each_axis(array, repeat_n("domain".into(), 3), "list"))?;
    let space = array.space_of_its_axes(notes).map(in_a_named_unit);
    match &space {
        Some(space) if space.frame != Frame::Unplaced => {
            write_directions(out, array, space)?;
            write_spacings(out, array, None)?;
        }
        unplaced => write_spacings(out, array, unplaced.as_ref())?,
    }
    writeln!(out, "endian: little\nencoding: gzip\n")?;
    let mut compressed = GzEncoder::new(out, DEFLATE_LEVEL);
    if is_interleaved(array) {
        array.write_interleaved(&mut compressed)?;
    } else {
        array.write_samples(&mut compressed)?;
    }
    compressed.finish()?;
    Ok(())
}

/// The layers stay the fastest axis, where 3D Slicer has them.
fn is_interleaved(array: &Array<'_>) -> bool {
    array.layers != Layers::Slowest && array.lengths.len() == 4
}

/// Lists a value for each axis in the file's order. `other` stands for those that are missing.
fn for_each_axis(array: &Array<'_>, values: impl Iterator<Item = String>, other: &str) -> String {
    let mut values = Vec::from_iter(values);
    values.resize(array.lengths.len(), other.into());
    values.rotate_right(is_interleaved(array).into());
    values.join(" ")
}

fn in_a_named_unit(space: Space) -> Space {
    let has_no_name = space.unit.is_some_and(|metres| name_of_unit(metres).is_none());
    if has_no_name { space.in_unit(MILLIMETRE) } else { space.as_in_itk() }
}

fn quoted_unit(space: &Space) -> Option<String> {
    space.unit.and_then(name_of_unit).map(|name| format!("\"{name}\""))
}

/// How many of the array's axes have a step in the space.
fn known_axes(array: &Array<'_>, space: &Space) -> usize {
    if space.has_depth { array.lengths.len().min(3) } else { 2 }
}

/// Writes the fields for the axes with no direction: those of an `unplaced` space, and the fourth.
fn write_spacings(
    out: &mut dyn Write,
    array: &Array<'_>,
    unplaced: Option<&Space>,
) -> io::Result<()> {
    let mut spacings = [const { None }; 4];
    let mut lows = [const { None }; 4];
    let mut centres = [const { None }; 4];
    let mut units = [const { None }; 4];
    if let Some(space) = unplaced {
        for axis in 0..known_axes(array, space) {
            let step = space.steps[axis][axis];
            spacings[axis] = Some(step.to_string());
            units[axis] = quoted_unit(space);
            if space.origin != [0.0; 3] {
                lows[axis] = Some(tidy(space.origin[axis] - step / 2.0).to_string());
                centres[axis] = Some("cell".into());
            }
        }
    }
    if let Some(interval) = array.interval {
        spacings[3] = Some(interval.length.to_string());
        units[3] = interval.is_in_seconds.then(|| "\"s\"".into());
    }
    for (name, values, unknown) in [
        ("spacings", spacings, "nan"),
        ("axis mins", lows, "nan"),
        ("centers", centres, "???"),
        ("units", units, "\"\""),
    ] {
        if values.iter().any(Option::is_some) {
            let values = values.into_iter().map(|value| value.unwrap_or(unknown.into()));
            writeln!(out, "{name}: {}", for_each_axis(array, values, unknown))?;
        }
    }
    Ok(())
}

fn write_directions(out: &mut dyn Write, array: &Array<'_>, space: &Space) -> io::Result<()> {
    let parts = array.lengths.len().min(3);
    match space.frame {
        _ if parts < 3 => writeln!(out, "space dimension: {parts}")?,
        Frame::Lps => writeln!(out, "space: left-posterior-superior")?,
        Frame::Ras => writeln!(out, "space: right-anterior-superior")?,
        Frame::Las => writeln!(out, "space: left-anterior-superior")?,
        Frame::Unnamed | Frame::Unplaced => writeln!(out, "space dimension: 3")?,
    }
    let space = if parts < 3 { &space.in_frame(Frame::Lps) } else { space };
    let vector = |vector: Vector| format!("({})", joined(&vector[..parts], ","));
    let steps = space.steps.map(vector).into_iter().take(known_axes(array, space));
    writeln!(out, "space directions: {}", for_each_axis(array, steps, "none"))?;
    writeln!(out, "space origin: {}", vector(space.origin))?;
    if let Some(unit) = quoted_unit(space) {
        writeln!(out, "space units: {}", joined(repeat_n(unit, parts), " "))?;
    }
    Ok(())
}

//! NRRD, with its samples attached and compressed.

use std::io::{self, Write};
use std::iter::repeat_n;

use anyhow::Result;
use flate2::write::GzEncoder;

use super::{Array, DEFLATE_LEVEL, Definition, format, joined};
use crate::messages::Notes;
use crate::picture::{Layers, name_of_unit};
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
    if let Some(space) = &array.space_of_its_axes(notes) {
        write_space(out, array, space)?;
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

fn write_space(out: &mut dyn Write, array: &Array<'_>, space: &Space) -> io::Result<()> {
    let has_an_odd_unit = space.unit.is_some_and(|metres| name_of_unit(metres).is_none());
    let space = &if has_an_odd_unit { space.in_unit(MILLIMETRE) } else { space.as_in_itk() };
    let unit = space.unit.and_then(name_of_unit).map(|name| format!("\"{name}\""));
    let axes = if space.has_depth { array.lengths.len().min(3) } else { 2 };
    if space.frame == Frame::Unplaced {
        let step = |axis: usize| space.steps[axis][axis];
        let listed = |number: &dyn Fn(usize) -> f64| {
            for_each_axis(array, (0..axes).map(|axis| number(axis).to_string()), "nan")
        };
        writeln!(out, "spacings: {}", listed(&step))?;
        if space.origin != [0.0; 3] {
            writeln!(
                out,
                "axis mins: {}",
                listed(&|axis| tidy(space.origin[axis] - step(axis) / 2.0))
            )?;
            writeln!(
                out,
                "centers: {}",
                for_each_axis(array, repeat_n("cell".into(), axes), "???")
            )?;
        }
        if let Some(unit) = unit {
            writeln!(out, "units: {}", for_each_axis(array, repeat_n(unit, axes), "\"\""))?;
        }
        return Ok(());
    }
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
    let steps = space.steps.map(vector).into_iter().take(axes);
    writeln!(out, "space directions: {}", for_each_axis(array, steps, "none"))?;
    writeln!(out, "space origin: {}", vector(space.origin))?;
    if let Some(unit) = unit {
        writeln!(out, "space units: {}", joined(repeat_n(unit, parts), " "))?;
    }
    Ok(())
}

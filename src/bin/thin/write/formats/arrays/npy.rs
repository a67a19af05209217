//! NumPy's `.npy`, version 1.

use std::io::Write;

use anyhow::Result;

use super::{Array, Definition, format, joined};
use crate::decoded::{Layers, Number};
use crate::messages::Notes;

pub const FORMAT: Definition = format("npy", &["npy"], write);

/// The signature and the version. The header's length follows in two bytes.
const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";

/// The samples start at a multiple of this many bytes.
const ALIGNMENT: usize = 64;

fn write(out: &mut dyn Write, array: &Array<'_>, _: &mut Notes) -> Result<()> {
    let order = if array.bytes == 1 { '|' } else { '<' };
    let letter = match array.number {
        Number::Unsigned => 'u',
        Number::Signed => 'i',
        Number::Float => 'f',
    };
    let ends_in_layers = array.layers == Layers::Last;
    let mut lengths = array.lengths.clone();
    lengths.rotate_right(ends_in_layers.into());
    let shape = joined(lengths.iter().rev(), ", ");
    let fields = format!(
        "{{'descr': '{order}{letter}{}', 'fortran_order': False, 'shape': ({shape}), }}",
        array.bytes
    );
    let before = MAGIC.len() + 2;
    let length = (before + fields.len() + 1).next_multiple_of(ALIGNMENT) - before;
    out.write_all(MAGIC)?;
    out.write_all(&(length as u16).to_le_bytes())?;
    writeln!(out, "{fields:0$}", length - 1)?;
    Ok(if ends_in_layers { array.write_interleaved(out) } else { array.write_samples(out) }?)
}

//! NIfTI in one file, plain or compressed.

use std::io::Write;

use anyhow::Result;
use flate2::write::GzEncoder;

use super::{Array, DEFLATE_LEVEL, Definition, format};
use crate::messages::Notes;
use crate::read::arrays::nifti::TYPES;
use crate::space::nifti::{Field, Header, Placement, Version};

pub const FORMAT: Definition = format("nii", &["nii"], write);
pub const COMPRESSED: Definition = format("nii.gz", &["nii.gz"], write_compressed);

/// These bytes follow the header, and say that it has no extensions.
const NO_EXTENSIONS: [u8; 4] = [0; 4];

fn write(out: &mut dyn Write, array: &Array<'_>, notes: &mut Notes) -> Result<()> {
    // The header of a NIfTI input is repeated, with whatever it leaves out.
    let is_repeated = array.space.as_ref().is_some_and(|space| space.nifti.is_some());
    if !is_repeated {
        array.warn_of_a_doubtful_space(notes);
        array.warn_of_a_guessed_spacing(notes);
    }
    let mut placement = Placement::of(array.space.as_ref());
    if let Some(interval) = array.interval.filter(|_| !is_repeated) {
        placement.set_interval(interval.length, interval.is_in_seconds);
    }
    let is_too_long = array.lengths.iter().any(|&length| i16::try_from(length).is_err());
    let version = if is_too_long { Version::Two } else { placement.version };
    let mut dimensions = vec![array.lengths.len() as f64];
    dimensions.extend(array.lengths.iter().map(|&length| length as f64));
    dimensions.resize(8, 1.0);
    let mut header = Header::new(version);
    header.set(Field::Dimensions, &dimensions);
    header.set(Field::DataType, &[array.type_in(&TYPES).into()]);
    header.set(Field::Bits, &[8.0 * array.bytes as f64]);
    header.set(Field::DataOffset, &[(version.header_size() + NO_EXTENSIONS.len()) as f64]);
    header.set(Field::SlopeAndIntercept, &[1.0, 0.0]);
    placement.write(&mut header);
    out.write_all(&header.bytes)?;
    out.write_all(&NO_EXTENSIONS)?;
    Ok(array.write_samples(out)?)
}

fn write_compressed(out: &mut dyn Write, array: &Array<'_>, notes: &mut Notes) -> Result<()> {
    let mut compressed = GzEncoder::new(out, DEFLATE_LEVEL);
    write(&mut compressed, array, notes)?;
    compressed.finish()?;
    Ok(())
}

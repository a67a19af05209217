//! NumPy's `.npy`. Its header is a Python dictionary with three keys.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use super::data::{Data, Encoding};
use super::{Header, Sample};
use crate::decoded::{Layers, Number, starts_with_channels};
use crate::read::Source;

const DAMAGED: &str = "the header of the .npy file is damaged";

pub fn header(mut source: Source, allows_colour_shape: bool) -> Result<Header> {
    let mut start = [0; 8];
    source.read_exact(&mut start)?;
    let mut length = [0; 4];
    source.read_exact(&mut length[..if start[6] == 1 { 2 } else { 4 }])?;
    let length = u32::from_le_bytes(length).into();
    let text = source.part(0, length)?.to_vec()?;
    let text: String =
        String::from_utf8_lossy(&text).replace('"', "'").split_whitespace().collect();
    let after = |key: &str| Some(text.split_once(&format!("'{key}':"))?.1);

    let kind = after("descr").context(DAMAGED)?;
    ensure!(!kind.starts_with('['), "an array of records is not read; save one field");
    let kind = kind.split('\'').nth(1).context(DAMAGED)?;
    let sample = sample(kind)?;
    let is_in_fortran_order = match after("fortran_order") {
        Some(value) if value.starts_with("True") => true,
        Some(value) if value.starts_with("False") => false,
        _ => bail!(DAMAGED),
    };
    let mut lengths = after("shape").and_then(lengths).context(DAMAGED)?;
    // A colour image has no use for booleans, and is larger than its channels are many.
    if let [channels @ (3 | 4), (5..), (5..), ..] = lengths[..] {
        ensure!(
            allows_colour_shape || kind.ends_with("b1"),
            "its last axis has {channels} values, so it may be a colour image; save one channel, or give --volume"
        );
    }
    let data = Data::attached(source.after(length)?, Encoding::Raw);
    let mut layers = Layers::Slowest;
    if starts_with_channels(&lengths) {
        lengths.rotate_left(1);
        layers = Layers::Last;
    }
    Ok(Header {
        lengths,
        layers,
        is_in_fortran_order,
        sample,
        scaling: None,
        space: None,
        interval: None,
        data,
    })
}

/// Parses the tuple at the start of `text`, and returns its numbers with the last first.
fn lengths(text: &str) -> Option<Vec<usize>> {
    let (numbers, _) = text.strip_prefix('(')?.split_once(')')?;
    // Python 2 wrote an L after a long integer.
    numbers.rsplit_terminator(',').map(|number| number.trim_end_matches('L').parse().ok()).collect()
}

fn sample(kind: &str) -> Result<Sample> {
    let code = kind.trim_start_matches(['<', '>', '|', '=']);
    let (number, bytes) = match code.as_bytes() {
        b"b1" | b"?" => (Number::Unsigned, b'1'),
        &[b'u', size @ (b'1' | b'2' | b'4' | b'8')] => (Number::Unsigned, size),
        &[b'i', size @ (b'1' | b'2' | b'4' | b'8')] => (Number::Signed, size),
        &[b'f', size @ (b'2' | b'4' | b'8')] => (Number::Float, size),
        [b'O', ..] => bail!("an array of Python objects is not read; save one of numbers"),
        [b'c', ..] => bail!("an array of complex numbers is not read"),
        _ => bail!(
            "an array of type {:?} is not read; save one of numbers",
            String::from_iter(code.chars().take(20))
        ),
    };
    Ok(Sample {
        number,
        bytes: usize::from(bytes - b'0'),
        is_little_endian: !kind.starts_with('>'),
    })
}

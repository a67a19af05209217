//! NIfTI 1 and 2, in one file or as a pair of `.hdr` and `.img`, and their forerunner Analyze.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::data::{Data, Encoding};
use super::scaling::Scaling;
use super::{Header, MOST_AXES, Sample};
use crate::decoded::{Interval, Layers, Number};
use crate::files::{extension_of, with_extension};
use crate::read::{Source, head};
use crate::space::nifti::{self, Field, Placement, Version};

/// The code of each type of sample, with its kind of number and its bytes.
pub const TYPES: [(u16, Number, usize); 10] = [
    (2, Number::Unsigned, 1),
    (4, Number::Signed, 2),
    (8, Number::Signed, 4),
    (16, Number::Float, 4),
    (64, Number::Float, 8),
    (256, Number::Signed, 1),
    (512, Number::Unsigned, 2),
    (768, Number::Unsigned, 4),
    (1024, Number::Signed, 8),
    (1280, Number::Unsigned, 8),
];

/// Whether a file starts with a header. Analyze has no signature, so the number of axes is tested.
pub fn is_nifti(head: &[u8]) -> bool {
    match nifti::Header::kind_of(head) {
        Some((Version::One, true)) => matches!(head.get(40..42), Some([1..=7, 0])),
        Some((Version::One, false)) => matches!(head.get(40..42), Some([0, 1..=7])),
        Some((Version::Two, _)) => matches!(head.get(4..7), Some(b"n+2" | b"ni2")),
        None => false,
    }
}

/// Whether the start of a gzip file decompresses to the start of a header.
pub fn is_compressed_nifti(head: &[u8]) -> bool {
    let mut size = [0; 4];
    flate2::bufread::GzDecoder::new(head).read_exact(&mut size).is_ok()
        && nifti::Header::kind_of(&size).is_some()
}

/// The header's file if `path` names the other file of a pair, and otherwise `path` itself.
pub fn main_file(path: &Path) -> PathBuf {
    let is_data = matches!(&*extension_of(path), "img" | "img.gz");
    let is_header = |file: &PathBuf| {
        head(file).is_some_and(|head| is_nifti(&head) || is_compressed_nifti(&head))
    };
    let header = is_data.then(|| sibling(path, ["hdr", "hdr.gz", "HDR"])).flatten();
    header.filter(is_header).unwrap_or(path.into())
}

fn sibling(path: &Path, extensions: [&str; 3]) -> Option<PathBuf> {
    extensions
        .into_iter()
        .map(|extension| with_extension(path, extension))
        .find(|path| path.is_file())
}

pub fn header(source: Source, path: &Path, is_compressed: bool) -> Result<Header> {
    let encoding = |is_compressed| if is_compressed { Encoding::Gzip } else { Encoding::Raw };
    let mut data = Data::attached(source, encoding(is_compressed));
    let header = read_header(&mut data.decompressed())?;
    let (magic_offset, magic) = header.version.magic();
    let signature = &header.bytes[magic_offset..][..3];
    let is_attached = signature == &magic[..3];
    let is_analyze = !is_attached && !signature.starts_with(b"ni");
    if !is_attached {
        let file = sibling(path, ["img", "img.gz", "IMG"]).unwrap_or(with_extension(path, "img"));
        let name = Path::new(file.file_name().unwrap_or_default());
        data = Data::detached(path, name, encoding(extension_of(&file) == "img.gz"))?;
    }
    let [offset] = header.get(Field::DataOffset);
    ensure!(offset >= 0.0, "its header puts the voxels at byte {offset}");
    // Four bytes after the header tell whether it has extensions.
    let earliest = if is_attached { header.bytes.len() as u64 + 4 } else { 0 };
    data.skip = Some(earliest.max(offset as u64));

    let [slope, intercept] = header.get(Field::SlopeAndIntercept);
    let lengths = lengths(&header)?;
    let sample = sample(&header)?;
    let placement = Placement::read(&header, is_analyze);
    let (length, unit) = placement.interval();
    Ok(Header {
        space: placement.space(&lengths),
        interval: Interval::new(length, unit),
        lengths,
        layers: Layers::Slowest,
        is_in_fortran_order: false,
        sample,
        scaling: Scaling::new(slope, intercept, sample.number),
        data,
    })
}

fn read_header(stream: &mut dyn Read) -> Result<nifti::Header> {
    let mut bytes = vec![0; 4];
    stream.read_exact(&mut bytes)?;
    let (version, is_little_endian) = nifti::Header::kind_of(&bytes).context("not a NIfTI file")?;
    bytes.resize(version.header_size(), 0);
    stream.read_exact(&mut bytes[4..])?;
    Ok(nifti::Header { bytes, version, is_little_endian })
}

fn lengths(header: &nifti::Header) -> Result<Vec<usize>> {
    let [axes, lengths @ ..] = header.get::<{ MOST_AXES + 1 }>(Field::Dimensions);
    let lengths = lengths.get(..axes as usize).context("its header has more than seven axes")?;
    ensure!(lengths.iter().all(|&length| length >= 0.0), "its header has a negative size");
    Ok(lengths.iter().map(|&length| length as usize).collect())
}

fn sample(header: &nifti::Header) -> Result<Sample> {
    let [code] = header.get(Field::DataType);
    let Some(&(_, number, bytes)) = TYPES.iter().find(|(known, ..)| f64::from(*known) == code)
    else {
        match code as i64 {
            128 | 2304 => bail!("colour voxels are not read; save one channel"),
            32 | 1792 | 2048 => bail!("complex voxels are not read"),
            _ => bail!("voxels of NIfTI's type {code} are not read"),
        }
    };
    Ok(Sample { number, bytes, is_little_endian: header.is_little_endian })
}

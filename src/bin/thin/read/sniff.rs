//! Recognises a format from a file's first bytes.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Result, bail};
use flate2::bufread::GzDecoder;

use super::arrays::{is_metaimage, nifti};

/// The number of bytes that are needed to recognise a format.
pub const HEAD: usize = 512;

pub const IMAGE_EXTENSIONS: [&str; 12] =
    ["png", "tif", "tiff", "pbm", "bmp", "pgm", "ppm", "pnm", "gif", "webp", "jpg", "jpeg"];
pub const ARRAY_EXTENSIONS: [&str; 11] =
    ["nii.gz", "nii", "nrrd", "mha", "npy", "nhdr", "mhd", "hdr", "hdr.gz", "img", "img.gz"];
pub const TEXT_EXTENSIONS: [&str; 3] = ["txt", "csv", "tsv"];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Png,
    Tiff,
    Pbm,
    PgmOrPpm,
    Jpeg,
    Bmp,
    Gif,
    WebP,
    Text,
    Nifti,
    NiftiGz,
    Nrrd,
    MetaImage,
    Npy,
}

impl Kind {
    /// Whether the format holds an array of numbers, and not an image.
    pub fn is_array(self) -> bool {
        matches!(self, Self::Nifti | Self::NiftiGz | Self::Nrrd | Self::MetaImage | Self::Npy)
    }

    pub fn of(head: &[u8]) -> Result<Self> {
        let has = |offset, magic: &[u8]| has(head, offset, magic);
        let unread = match head {
            [] => bail!("the file is empty"),
            [0x89, b'P', b'N', b'G', ..] => return Ok(Self::Png),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => return Ok(Self::Tiff),
            [b'P', b'1' | b'4', b'\t'..=b'\r' | b' ' | b'#', ..] => return Ok(Self::Pbm),
            [b'P', b'2'..=b'6', b'\t'..=b'\r' | b' ' | b'#', ..] => return Ok(Self::PgmOrPpm),
            [0xff, 0xd8, 0xff, ..] => return Ok(Self::Jpeg),
            _ if has(0, b"BM") && has(15, &[0, 0, 0]) => return Ok(Self::Bmp),
            _ if has(0, b"GIF87a") || has(0, b"GIF89a") => return Ok(Self::Gif),
            _ if has(0, b"RIFF") && has(8, b"WEBP") => return Ok(Self::WebP),
            _ if has(0, b"\x93NUMPY") => return Ok(Self::Npy),
            _ if has(0, b"NRRD000") || has(0, b"\xef\xbb\xbfNRRD000") => return Ok(Self::Nrrd),
            _ if nifti::is_nifti(head) => return Ok(Self::Nifti),
            [0x1f, 0x8b, ..] if nifti::is_compressed_nifti(head) => return Ok(Self::NiftiGz),
            _ if is_metaimage(head) => return Ok(Self::MetaImage),
            _ if has(0, b"version https://git-lfs") => {
                bail!("this is a Git LFS pointer, not the image; `git lfs pull` fetches it")
            }
            _ if let Some(unread) = unread_image(head) => unread,
            _ if has(0, b"<?xml") || has(0, b"<svg") => Unread::new("SVG or XML", AS_AN_IMAGE),
            _ if has(0, b"# vtk DataFile") => Unread::new("VTK", "save a volume as NIfTI or NRRD"),
            // The rows of an SWC file would pass for a grid of numbers.
            _ if has(0, b"# Centre lines from thin") => {
                Unread::new("SWC", "it holds lines already")
            }
            _ if has(0, ZIP) || has(0, GZIP) => {
                Unread::new("a ZIP or gzip archive", "unpack it first")
            }
            _ if is_text(head) => return Ok(Self::Text),
            _ => bail!(
                "not a PNG, TIFF, JPEG, BMP, GIF, WebP, Netpbm or text image, nor a NIfTI, NRRD, MetaImage or .npy array"
            ),
        };
        bail!("{unread}")
    }
}

const ZIP: &[u8] = b"PK\x03\x04";
const GZIP: &[u8] = b"\x1f\x8b";

const AS_AN_IMAGE: &str = "convert it to PNG or TIFF first";

/// A format that `thin` knows but cannot read.
#[derive(Clone, Copy)]
pub struct Unread {
    pub name: &'static str,
    /// How to get from it to a format that is read.
    advice: &'static str,
}

impl Unread {
    fn new(name: &'static str, advice: &'static str) -> Self {
        Self { name, advice }
    }
}

impl fmt::Display for Unread {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} is not read; {}", self.name, self.advice)
    }
}

/// The file's format, if that holds images or volumes but `thin` cannot read it.
pub fn unread_image(head: &[u8]) -> Option<Unread> {
    let has = |offset, magic: &[u8]| has(head, offset, magic);
    let (name, advice) = match head {
        _ if has(0, b"%PDF") => ("PDF", AS_AN_IMAGE),
        _ if has(0, b"P7\n") => ("PAM", AS_AN_IMAGE),
        _ if has(4, b"ftyp") => ("HEIF, AVIF or video", AS_AN_IMAGE),
        _ if has(4, b"jP  ") => ("JPEG 2000", AS_AN_IMAGE),
        _ if has(128, b"DICM") => {
            ("DICOM", "convert a series to NIfTI with dcm2niix, or one image to PNG or TIFF")
        }
        _ if has(0, b"\x89HDF") => ("HDF5", "save one of its arrays as .npy, NIfTI or NRRD"),
        _ if has(208, b"MAP \x44") => ("MRC", "convert it to NIfTI, NRRD or a TIFF stack"),
        _ if is_mgh(head) => {
            ("FreeSurfer's MGH", "convert it to .nii.gz with mri_convert or nib-convert")
        }
        _ if is_npz(head) => ("NumPy's .npz", "take the .npy file out of it with unzip"),
        _ => return None,
    };
    Some(Unread::new(name, advice))
}

/// MGH has no signature. It starts with its version, which is 1, and three big-endian lengths.
fn is_mgh(head: &[u8]) -> bool {
    let mut unpacked = [0; 16];
    let is_packed =
        head.starts_with(GZIP) && GzDecoder::new(head).read_exact(&mut unpacked).is_ok();
    let start = if is_packed { &unpacked } else { head };
    let is_a_length = |word: &[u8]| word[..2] == [0, 0] && word[2..] != [0, 0];
    has(start, 0, &[0, 0, 0, 1])
        && start.get(4..16).is_some_and(|all| all.chunks(4).all(is_a_length))
}

/// Whether the first file in a ZIP archive is a `.npy`.
fn is_npz(head: &[u8]) -> bool {
    const NAME_START: usize = 30;
    let Some(&[low, high]) = head.get(26..28) else { return false };
    let name_end = NAME_START + usize::from(u16::from_le_bytes([low, high]));
    head.starts_with(ZIP) && has(head, name_end - 4, b".npy")
}

fn has(head: &[u8], offset: usize, magic: &[u8]) -> bool {
    head.get(offset..).is_some_and(|rest| rest.starts_with(magic))
}

/// Whether there are no control characters but white space and Ctrl-Z, which ends a DOS text file.
fn is_text(head: &[u8]) -> bool {
    let is_binary = |c: char| c.is_ascii_control() && !c.is_whitespace() && c != '\x1a';
    !super::text::decode(head).chars().any(is_binary)
}

/// The first bytes of a regular file, enough to tell its format. It never consumes a pipe.
pub fn head(path: &Path) -> Option<Vec<u8>> {
    let mut head = Vec::with_capacity(HEAD);
    let file = File::open(path.is_file().then_some(path)?).ok()?;
    file.take(HEAD as u64).read_to_end(&mut head).ok()?;
    Some(head)
}

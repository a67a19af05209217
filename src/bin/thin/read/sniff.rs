//! Recognises a format from a file's first bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Result, bail};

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
    /// Whether the format holds an array of numbers, and not a picture.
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
            _ if let Some(name) = unread_image(head) => name,
            _ if has(0, b"<?xml") || has(0, b"<svg") => "SVG or XML",
            _ if has(0, b"# vtk DataFile") => "VTK",
            // The rows of an SWC file would pass for a grid of numbers.
            _ if has(0, b"# Centre lines from thin") => "SWC",
            _ if has(0, b"PK\x03\x04") || has(0, b"\x1f\x8b") => "a ZIP or gzip archive",
            _ if is_text(head) => return Ok(Self::Text),
            _ => bail!(
                "not a PNG, TIFF, JPEG, BMP, GIF, WebP, Netpbm or text image, nor a volume that thin reads"
            ),
        };
        bail!("{unread} is not read; convert it to PNG or TIFF first")
    }
}

/// The name of the file's format, if that holds pictures but `thin` cannot read it.
pub fn unread_image(head: &[u8]) -> Option<&'static str> {
    let formats = [
        (0, "%PDF", "PDF"),
        (0, "P7\n", "PAM"),
        (4, "ftyp", "HEIF, AVIF or video"),
        (4, "jP  ", "JPEG 2000"),
        (128, "DICM", "DICOM"),
    ];
    formats
        .into_iter()
        .find_map(|(offset, magic, name)| has(head, offset, magic.as_bytes()).then_some(name))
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

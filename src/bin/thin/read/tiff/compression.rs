//! Finds the codec that a directory names.

use anyhow::{Result, bail, ensure};
use tiff::tags::Tag;

use super::fax::Fax;
use super::tags::Tags;
use crate::decoded::{Alpha, Layout};

const T4_OPTIONS: Tag = Tag::Unknown(292);

pub enum Codec {
    None,
    PackBits,
    Lzw,
    Deflate,
    Zstandard,
    Fax(Fax),
    /// JPEG, with the tables that all strips or tiles of the page share.
    Jpeg {
        tables: Vec<u8>,
    },
}

impl Codec {
    pub fn new(tags: &Tags<'_>) -> Result<Self> {
        let unread = match tags.number(Tag::Compression)?.unwrap_or(1) {
            1 => return Ok(Self::None),
            2 => return Ok(Self::Fax(Fax::Huffman)),
            3 if tags.number(T4_OPTIONS)?.unwrap_or(0) & 1 == 1 => {
                return Ok(Self::Fax(Fax::Group3TwoD));
            }
            3 => return Ok(Self::Fax(Fax::Group3)),
            4 => return Ok(Self::Fax(Fax::Group4)),
            5 => return Ok(Self::Lzw),
            7 => return Ok(Self::Jpeg { tables: tags.numbers(Tag::JPEGTables)? }),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            50000 => return Ok(Self::Zstandard),
            6 => "old-style JPEG".into(),
            34661 => "JBIG".into(),
            33003 | 33005 | 34712 => "JPEG 2000".into(),
            34887 => "LERC".into(),
            34925 => "LZMA".into(),
            50001 => "WebP".into(),
            other => format!("number {other}"),
        };
        bail!("TIFF compression {unread} is not read; save it with LZW or Deflate")
    }

    pub fn ends_in_a_checksum(&self) -> bool {
        matches!(self, Self::Deflate | Self::Zstandard)
    }

    /// Checks that the codec can be read with samples of this layout.
    pub fn ensure_suits(&self, layout: &Layout) -> Result<()> {
        let samples = (layout.depth, layout.channels / layout.planes());
        match self {
            Self::Fax(_) => ensure!(samples == (1, 1), "fax compression needs one bit a pixel"),
            Self::Jpeg { .. } => ensure!(
                matches!(samples, (8, 1 | 3))
                    && layout.planes() == 1
                    && !matches!(layout.alpha, Alpha::Channel { .. }),
                "JPEG in TIFF is read only as interleaved 8-bit grey or colour"
            ),
            _ => {}
        }
        Ok(())
    }
}

//! The output formats, and their names.

use std::path::Path;

use anyhow::{Result, bail};
use clap::ValueEnum;

use crate::read::Kind;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Png,
    #[value(alias = "tif")]
    Tiff,
    Pbm,
    Bmp,
    #[value(alias = "txt")]
    Ascii,
    Svg,
    Geojson,
}

/// In lower case, and empty if there is none.
pub fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

impl Format {
    /// The first is the one given to new files.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Png => &["png"],
            Self::Tiff => &["tif", "tiff"],
            Self::Pbm => &["pbm"],
            Self::Bmp => &["bmp"],
            Self::Ascii => &["txt"],
            Self::Svg => &["svg"],
            Self::Geojson => &["geojson"],
        }
    }

    pub fn for_path(path: &Path) -> Result<Self> {
        const CHOICES: &str =
            "use .png, .tif, .pbm, .bmp, .txt, .svg or .geojson, or give --format";
        let extension = extension_of(path);
        let mut formats = Self::value_variants().iter();
        match (formats.find(|format| format.extensions().contains(&&*extension)), &*extension) {
            (Some(&format), _) => Ok(format),
            (_, "jpg" | "jpeg" | "webp") => {
                bail!("a lossy format would smear thin lines; {CHOICES}")
            }
            (_, "") => bail!("no extension to tell the format by; {CHOICES}"),
            _ => bail!("cannot write .{extension} files; {CHOICES}"),
        }
    }

    /// What an input of this kind becomes in a batch.
    pub fn like(input: Kind) -> Self {
        match input {
            Kind::Tiff => Self::Tiff,
            Kind::Pbm => Self::Pbm,
            Kind::Bmp => Self::Bmp,
            Kind::Text => Self::Ascii,
            _ => Self::Png,
        }
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::Png | Self::Tiff | Self::Pbm | Self::Bmp)
    }

    pub fn is_vector(self) -> bool {
        matches!(self, Self::Svg | Self::Geojson)
    }
}

//! The list of output formats. Each format is defined entirely in its own file.

mod ascii;
mod bilevel;
mod bmp;
mod dxf;
mod geojson;
mod pbm;
mod png;
mod svg;
mod tiff;

use std::io::Write;
use std::path::Path;

use anyhow::{Result, bail};
use clap::ValueEnum;
use clap::builder::PossibleValue;
use thinning::Extras;

use crate::files::extension_of;
use crate::geo::GeoTags;
use crate::page::Page;
pub use ascii::Chars;
pub use tiff::{Compression, Stack};

const ALL: &[Format] = &[
    &png::FORMAT,
    &tiff::FORMAT,
    &pbm::FORMAT,
    &bmp::FORMAT,
    &ascii::FORMAT,
    &svg::FORMAT,
    &geojson::FORMAT,
    &dxf::FORMAT,
];

pub const PNG: Format = &png::FORMAT;
pub const TEXT: Format = &ascii::FORMAT;

pub struct Settings {
    pub chars: Chars,
    /// How many pixels a simplified path may stray from its points, if the user gave `--simplify`.
    pub simplify: Option<f64>,
    /// The extra columns of the tables and of GeoJSON.
    pub extras: Extras,
    /// The compression of a TIFF, or `None` to choose it by the input.
    pub compression: Option<Compression>,
}

pub type Format = &'static Definition;

pub struct Definition {
    name: &'static str,
    /// The format's extensions. The first is given to new files, and `--format` accepts it too.
    pub extensions: &'static [&'static str],
    pub medium: Medium,
    pub needs_shape: bool,
    pub keeps_labels: bool,
    pub georeferencing: Georeferencing,
    /// Returns what the user should know about writing a page in this format, if anything.
    pub caveat: fn(&Page<'_>) -> Option<&'static str>,
    pub encoding: Encoding,
}

#[derive(PartialEq)]
pub enum Medium {
    BinaryPixels,
    TextPixels,
    Vectors,
}

/// How a format keeps an input's place on the map.
pub enum Georeferencing {
    /// The file holds GeoTIFF tags.
    Tags,
    /// The file's own coordinates are map coordinates. The function says what is lost, if anything.
    Coordinates(fn(&GeoTags) -> Option<&'static str>),
    /// Sidecar files hold the place. `world_file` is the extension of the world file among them.
    Beside { world_file: &'static str },
    /// The format cannot keep the place.
    Lost,
}

pub enum Encoding {
    OnePage(fn(&mut dyn Write, &Page<'_>, &Settings) -> Result<()>),
    /// Each page is encoded by itself, and then joined with the other pages.
    ManyPages(fn(&Page<'_>, &Settings) -> Result<Stack>),
}

pub fn with_extension(extension: &str) -> Option<Format> {
    ALL.iter().copied().find(|format| format.extensions.contains(&extension))
}

pub fn for_path(path: &Path) -> Result<Format> {
    let extension = extension_of(path);
    let fault = match (with_extension(&extension), &*extension) {
        (Some(format), _) => return Ok(format),
        (_, "jpg" | "jpeg" | "webp") => "a lossy format would smear thin lines".into(),
        (_, "") => "no extension to tell the format by".into(),
        _ => format!("cannot write .{extension} files"),
    };
    let mut choices: Vec<_> = ALL.iter().map(|format| format.extensions[0]).collect();
    let last = choices.pop().unwrap_or_default();
    bail!("{fault}; use .{} or .{last}, or give --format", choices.join(", ."))
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name).alias(self.extensions[0]))
    }
}

//! The list of output formats. Each format is defined entirely in its own file.

mod arrays;
mod ascii;
mod bilevel;
mod bmp;
mod dxf;
mod geojson;
mod graphml;
mod pbm;
mod png;
mod svg;
mod swc;
mod tiff;
mod vtk;

use std::io::Write;
use std::path::Path;

use anyhow::{Result, bail};
use clap::ValueEnum;
use clap::builder::PossibleValue;
use thinning::Extras;

use crate::files::extension_of;
use crate::geo::GeoTags;
use crate::messages::Notes;
use crate::read::Kind;
use crate::thinned::{AnyPage, FlatPage, VolumePage};
use arrays::Array;
pub use arrays::ArrayPages;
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
    &arrays::nifti::FORMAT,
    &arrays::nifti::COMPRESSED,
    &arrays::nrrd::FORMAT,
    &arrays::metaimage::FORMAT,
    &arrays::npy::FORMAT,
    &swc::FORMAT,
    &vtk::FORMAT,
    &graphml::FORMAT,
];

pub const PNG: Format = &png::FORMAT;
pub const TIFF: Format = &tiff::FORMAT;
pub const TEXT: Format = &ascii::FORMAT;

/// The zlib level, from 0 to 9. A higher level is slower, and a lower one gives larger files.
const DEFLATE_LEVEL: flate2::Compression = flate2::Compression::new(2);

/// Where a header needs the length of what follows it, that is kept in memory up to this many
/// bytes, and then in a temporary file.
const MOST_IN_MEMORY: usize = 1 << 22;

pub struct Settings {
    pub chars: Chars,
    /// How many pixels a simplified path may stray from its points, if the user gave `--simplify`.
    pub simplify: Option<f64>,
    /// The extra columns of the tables, GeoJSON and GraphML.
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
    /// Tells what the user should know about writing a page in this format, if anything.
    pub caveats: fn(&AnyPage<'_>, &mut Notes),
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
    OnePage(fn(&mut dyn Write, &FlatPage<'_>, &Settings) -> Result<()>),
    /// Each page is encoded by itself, and then joined with the other pages.
    ManyPages(fn(&AnyPage<'_>, &Settings) -> Result<Stack>),
    /// All pages are written together, as one array.
    Array(fn(&mut dyn Write, &Array<'_>, &mut Notes) -> Result<()>),
    /// The lines of one flat page or of one volume.
    Graph(fn(&mut dyn Write, &AnyPage<'_>, &Settings) -> Result<()>),
    /// The lines of one volume.
    Tubes(fn(&mut dyn Write, &VolumePage<'_>, &mut Notes) -> Result<()>),
}

impl Definition {
    pub fn holds_many_pages(&self) -> bool {
        matches!(self.encoding, Encoding::ManyPages(_) | Encoding::Array(_))
    }

    /// Whether the file holds the columns of a table.
    pub fn has_columns(&self) -> bool {
        [geojson::FORMAT.name, graphml::FORMAT.name].contains(&self.name)
    }

    pub fn holds_volumes(&self) -> bool {
        !matches!(self.encoding, Encoding::OnePage(_))
    }
}

/// The format that is most like the input's, among those that can hold its skeleton.
pub fn like(input: Kind, is_volume: bool) -> Format {
    match input {
        Kind::Nifti => &arrays::nifti::FORMAT,
        Kind::NiftiGz => &arrays::nifti::COMPRESSED,
        Kind::Nrrd => &arrays::nrrd::FORMAT,
        Kind::MetaImage => &arrays::metaimage::FORMAT,
        Kind::Npy => &arrays::npy::FORMAT,
        _ if is_volume => TIFF,
        Kind::Tiff => TIFF,
        Kind::Pbm => &pbm::FORMAT,
        Kind::Bmp => &bmp::FORMAT,
        Kind::Text => TEXT,
        _ => PNG,
    }
}

/// The extensions of the formats for which `is_wanted` holds, as a list in words.
pub fn listed(is_wanted: impl Fn(Format) -> bool) -> String {
    let wanted = ALL.iter().filter(|format| is_wanted(format));
    let mut choices = Vec::from_iter(wanted.map(|format| format.extensions[0]));
    let last = choices.pop().unwrap_or_default();
    format!(".{} or .{last}", choices.join(", ."))
}

fn with_extension(extension: &str) -> Option<Format> {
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
    bail!("{fault}; use {}, or give --format", listed(|_| true))
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name).alias(self.extensions[0]))
    }
}

//! What the pages of a microscope's file stand for, and how large their pixels are.

use std::ops::Range;
use std::str::FromStr;

/// The entries of a TIFF's description that still hold for its skeletons.
pub enum Stack {
    ImageJ {
        /// The `key=value` lines about units.
        units: Vec<Vec<u8>>,
        /// The `key=value` lines about axes. There are none if the axes do not fit the number of
        /// pages.
        axes: Vec<Vec<u8>>,
    },
    Ome(Vec<OmeImage>),
    /// An array as tifffile describes it: the length of each axis before the rows, and the letters
    /// of all axes.
    Array {
        lengths: Vec<u64>,
        letters: Option<String>,
    },
}

impl Stack {
    /// How many slices in z the description declares.
    pub fn slices(&self) -> u64 {
        let declared = match self {
            Self::ImageJ { axes, .. } => number_in(axes, "slices"),
            Self::Ome(images) => {
                images.iter().filter_map(|image| Some(image.axes.as_ref()?.slices as u64)).max()
            }
            Self::Array { lengths, letters } => {
                letters.as_ref().and_then(|letters| lengths.get(letters.find('Z')?).copied())
            }
        };
        declared.unwrap_or(1)
    }
}

/// The number that one of ImageJ's lines gives for a key.
pub fn number_in<T: FromStr>(lines: &[Vec<u8>], key: &str) -> Option<T> {
    let value = lines.iter().find_map(|line| line.strip_prefix(key.as_bytes())?.strip_prefix(b"="));
    str::from_utf8(value?).ok()?.parse().ok()
}

/// The names and values of XML attributes.
pub type Attributes = Vec<(String, String)>;

/// One series of an OME-TIFF.
pub struct OmeImage {
    pub name: Option<String>,
    pub pages: Range<usize>,
    /// The attributes of `Pixels` that give sizes and times.
    pub calibration: Attributes,
    /// The axes of the series, or `None` if its planes are not all in this file.
    pub axes: Option<OmeAxes>,
    pub pixel_size: Option<PixelSize>,
    /// The distance between slices, in metres.
    pub slice_spacing: Option<f64>,
}

pub struct OmeAxes {
    pub order: String,
    pub slices: usize,
    pub times: usize,
    /// The name of each channel, if it has one.
    pub channels: Vec<Option<String>>,
    /// The attributes of each `TiffData`, which say what page holds which plane.
    pub planes: Vec<Attributes>,
}

/// The width and height of a pixel, in metres.
#[derive(Clone, Copy, PartialEq)]
pub struct PixelSize {
    pub across: f64,
    pub down: f64,
}

impl PixelSize {
    pub fn new(across: f64, down: f64) -> Option<Self> {
        [across, down]
            .iter()
            .all(|side| side.is_normal() && *side > 0.0)
            .then_some(Self { across, down })
    }
}

/// The short name of the unit that is this many metres long.
pub fn name_of_unit(metres: f64) -> Option<&'static str> {
    let names = ["nm", "um", "mm", "cm", "m", "km", "in", "ft"];
    names.into_iter().find(|name| metres_in(name) == Some(metres))
}

/// The length of a unit in metres. It knows the spellings of ImageJ, OME and everyday use.
pub fn metres_in(unit: &str) -> Option<f64> {
    let unit = unescaped(unit.trim()).to_lowercase();
    let unit = unit.replace("metre", "meter").replace(['µ', 'μ'], "u");
    Some(match unit.strip_suffix('s').unwrap_or(&unit) {
        "pm" | "picometer" => 1e-12,
        "å" | "angstrom" | "ångström" => 1e-10,
        "nm" | "nanometer" => 1e-9,
        "um" | "micron" | "micrometer" => 1e-6,
        "mm" | "millimeter" => 1e-3,
        "cm" | "centimeter" => 1e-2,
        "dm" => 1e-1,
        "m" | "meter" => 1.0,
        "km" | "kilometer" => 1e3,
        // "inche" is what is left of "inches" without its "s".
        "in" | "inch" | "inche" => 0.0254,
        "ft" | "foot" | "feet" => 0.3048,
        _ => return None,
    })
}

/// Undoes Java's `\uXXXX`, in which ImageJ writes every character beyond ASCII.
fn unescaped(text: &str) -> String {
    let mut parts = text.split("\\u");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (digits, rest) = part.split_at_checked(4).unwrap_or_default();
        let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        plain.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
        plain.push_str(rest);
    }
    plain
}

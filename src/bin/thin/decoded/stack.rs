//! What the pages of a microscope's file stand for.

use std::ops::Range;
use std::str::FromStr;

use super::interval::Interval;
use super::lengths::PixelSize;

/// ImageJ's line for slices whose spacing is not known. Without it, they would be one unit apart.
pub const UNKNOWN_SPACING: &str = "zunit=pixel";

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
    /// What the file holds of its first series, if it is one of a set.
    pub fn part(&self) -> Option<OmePart> {
        let Self::Ome(images) = self else { return None };
        images.first()?.part
    }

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

/// The value in one of ImageJ's lines, if the line has this key.
pub fn value_in<'a>(line: &'a [u8], key: &str) -> Option<&'a [u8]> {
    line.strip_prefix(key.as_bytes())?.strip_prefix(b"=")
}

/// The value that the first of ImageJ's lines with this key gives.
pub fn value_among<'a>(lines: &'a [Vec<u8>], key: &str) -> Option<&'a [u8]> {
    lines.iter().find_map(|line| value_in(line, key))
}

/// The number that one of ImageJ's lines gives for a key.
pub fn number_in<T: FromStr>(lines: &[Vec<u8>], key: &str) -> Option<T> {
    str::from_utf8(value_among(lines, key)?).ok()?.parse().ok()
}

/// The names and values of XML attributes.
pub type Attributes = Vec<(String, String)>;

/// One series of an OME-TIFF.
pub struct OmeImage {
    pub name: Option<String>,
    pub pages: Range<usize>,
    /// The attributes of `Pixels` that give sizes and times.
    pub calibration: Attributes,
    /// The axes of the planes in this file, or `None` if the description does not fit its pages.
    pub axes: Option<OmeAxes>,
    /// Where those planes lie in the series, if other files hold the rest.
    pub part: Option<OmePart>,
    /// Whether pages that the description does not fit may be of several channels, times or series.
    pub may_mix_volumes: bool,
    pub pixel_size: Option<PixelSize>,
    /// The distance between slices, in metres.
    pub slice_spacing: Option<f64>,
    /// The sides of a voxel, if their unit is no length.
    pub voxel_shape: Option<[f64; 3]>,
    /// The time between its volumes, if they differ in nothing else.
    pub interval: Option<Interval>,
}

/// What one file of a set holds of a series.
#[derive(Clone, Copy)]
pub struct OmePart {
    pub series: usize,
    /// The place of the file's first volume along each axis of the series.
    pub first_volume: [usize; 3],
    /// How many slices of each volume the file holds.
    pub slices: usize,
    pub slices_in_all: usize,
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

//! What a file says about its pixels.

use std::sync::Arc;

use super::stack::{PixelSize, Stack, metres_in};
use crate::geo::GeoTags;

pub const METRES_PER_INCH: f64 = 0.0254;

/// Below this density, rounding to whole pixels per metre could change a calibration by over 1%.
const FEWEST_PIXELS_PER_METRE: f64 = 50.0;

#[derive(Clone, Default)]
pub struct Metadata {
    /// The value of the orientation tag of TIFF and Exif. Anything but 2 to 8 means upright.
    pub orientation: u32,
    pub resolution: Option<Resolution>,
    /// The pixel size that ImageJ, OME or the user gives. It overrules the resolution.
    pub calibration: Option<PixelSize>,
    /// Whether ImageJ's description and the resolution's tag name different units.
    pub has_two_units: bool,
    /// The unit in which the user gave the calibration, if that overrules the file's.
    pub given_unit: Option<&'static str>,
    pub stack: Option<Arc<Stack>>,
    pub geo: Option<GeoTags>,
    /// Whether the file is a TIFF without fax compression. The programs that open such a file may
    /// not know the fax codes.
    pub is_tiff_without_fax: bool,
}

impl Metadata {
    /// The unit that the user gave, and the pixel's width and height in that unit.
    pub fn given_size(&self) -> Option<(&'static str, [f64; 2])> {
        let (unit, pixel) = self.given_unit.zip(self.calibration)?;
        // The size is rounded, so that 0.25 is not written as 0.25000000000000006.
        let in_unit = |metres: f64| format!("{:.12e}", metres / metres_in(unit)?).parse().ok();
        Some((unit, [in_unit(pixel.across)?, in_unit(pixel.down)?]))
    }

    /// The resolution for formats that store a whole number of pixels per metre. It is `None` if
    /// such a number cannot express it, as for very large pixels.
    pub fn per_whole_metre(&self) -> Option<Resolution> {
        let least = if self.calibration.is_some() { FEWEST_PIXELS_PER_METRE } else { 0.0 };
        let fits = |density: &f64| (least..=i32::MAX.into()).contains(density);
        self.true_resolution()
            .filter(|resolution| resolution.per_metre().is_none_or(|both| both.iter().all(fits)))
    }

    /// The resolution that follows from the file's calibration if it has one, and otherwise the
    /// stated resolution.
    pub fn true_resolution(&self) -> Option<Resolution> {
        self.calibration
            .filter(|_| self.given_unit.is_none())
            .and_then(Resolution::of)
            .or(self.resolution)
    }
}

/// The number of pixels per unit, across and down.
#[derive(Clone, Copy)]
pub struct Resolution {
    pub x: f64,
    pub y: f64,
    pub unit: Unit,
}

/// The unit of a resolution, numbered as in TIFF and Exif.
#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    /// Only the pixels' aspect ratio is known.
    Unknown = 1,
    Inch = 2,
    Centimetre = 3,
}

impl Unit {
    pub fn from_tag(tag: Option<u32>) -> Self {
        match tag {
            None | Some(2) => Self::Inch,
            Some(3) => Self::Centimetre,
            Some(_) => Self::Unknown,
        }
    }
}

impl Resolution {
    /// Makes a resolution from TIFF's tags. Millimetres (4) and micrometres (5), which tifffile
    /// takes from DNG, become centimetres, since other readers do not know them.
    pub fn from_tiff([x, y]: [f64; 2], unit_tag: Option<u32>) -> Option<Self> {
        match unit_tag {
            Some(4) => Self::new(x * 10.0, y * 10.0, Unit::Centimetre),
            Some(5) => Self::new(x * 1e4, y * 1e4, Unit::Centimetre),
            _ => Self::new(x, y, Unit::from_tag(unit_tag)),
        }
    }

    /// Returns `None` for implausible values, such as the zeros and ones with which writers mean
    /// "not known".
    pub fn new(x: f64, y: f64, unit: Unit) -> Option<Self> {
        let plausible = |value: f64| (1e-6..4e9).contains(&value);
        let placeholder = unit == Unit::Unknown && x == 1.0 && y == 1.0;
        (plausible(x) && plausible(y) && !placeholder).then_some(Self { x, y, unit })
    }

    pub fn of(pixel: PixelSize) -> Option<Self> {
        Self::new(0.01 / pixel.across, 0.01 / pixel.down, Unit::Centimetre)
    }

    /// Makes a resolution from whole pixels per metre, as PNG and BMP store it. These can only
    /// approximate 300 dpi, so a whole number of dpi is restored if one fits.
    pub fn from_per_metre(x: u32, y: u32) -> Option<Self> {
        let (x, y) = (f64::from(x), f64::from(y));
        let dpi = |per_metre: f64| (per_metre * METRES_PER_INCH).round();
        if [x, y].iter().all(|&value| (dpi(value) / METRES_PER_INCH).round() == value) {
            Self::new(dpi(x), dpi(y), Unit::Inch)
        } else {
            Self::new(x / 100.0, y / 100.0, Unit::Centimetre)
        }
    }

    pub fn per_metre(self) -> Option<[f64; 2]> {
        let metres = match self.unit {
            Unit::Unknown => return None,
            Unit::Inch => METRES_PER_INCH,
            Unit::Centimetre => 0.01,
        };
        Some([self.x / metres, self.y / metres])
    }
}

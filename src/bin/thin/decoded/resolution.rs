//! How many pixels an image has for each unit of length.

use super::lengths::PixelSize;

pub const METRES_PER_INCH: f64 = 0.0254;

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

//! Parses the values of `--units` and `--pixel-size`.

use std::str::FromStr;

use crate::picture::{
    METRES_PER_INCH, Metadata, PixelSize, Resolution, Unit, metres_in, name_of_unit,
};

#[derive(Clone, Copy, PartialEq)]
pub struct LengthUnit {
    pub name: &'static str,
    /// The unit's length in metres, or `None` if the unit is the pixel.
    pub metres: Option<f64>,
}

impl LengthUnit {
    pub const PIXELS: Self = Self { name: "px", metres: None };
}

impl FromStr for LengthUnit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if ["px", "pixel", "pixels"].contains(&&*text.to_lowercase()) {
            return Ok(Self::PIXELS);
        }
        let metres = metres_in(text);
        let name = metres.and_then(name_of_unit);
        Ok(Self { name: name.ok_or("expected px, nm, um, mm, cm, m, km, in or ft")?, metres })
    }
}

/// A pixel's size, as the user gave it.
#[derive(Clone, Copy)]
pub struct GivenSize {
    pixel: PixelSize,
    resolution: Option<Resolution>,
    pub unit: LengthUnit,
}

impl FromStr for GivenSize {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str =
            "expected a size over 0 and its unit, as in 0.25um, 0.5x0.25mm or 300dpi";
        let (numbers, name) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        let side = |text: &str| {
            text.trim().parse().ok().filter(|side| (1e-9..1e9).contains(side)).ok_or(EXPECTED)
        };
        let (across, down) = numbers.split_once(['x', 'X', '×']).unwrap_or((numbers, numbers));
        let (across, down): (f64, f64) = (side(across)?, side(down)?);
        if ["dpi", "ppi"].contains(&&*name.to_lowercase()) {
            let pixel =
                PixelSize::new(METRES_PER_INCH / across, METRES_PER_INCH / down).ok_or(EXPECTED)?;
            return Ok(Self {
                pixel,
                resolution: Resolution::new(across, down, Unit::Inch),
                unit: "mm".parse()?,
            });
        }
        let unit: LengthUnit = name.parse().map_err(|_| EXPECTED)?;
        let pixel = unit
            .metres
            .and_then(|metres| PixelSize::new(across * metres, down * metres))
            .ok_or(EXPECTED)?;
        Ok(Self { pixel, resolution: Resolution::of(pixel), unit })
    }
}

impl GivenSize {
    /// Replaces the file's own calibration and resolution with this size.
    pub fn overrule(self, metadata: &mut Metadata) {
        metadata.calibration = Some(self.pixel);
        metadata.resolution = self.resolution;
        metadata.given_unit = Some(self.unit.name);
    }
}

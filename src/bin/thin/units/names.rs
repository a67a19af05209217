//! Parses the values of `--units` and `--pixel-size`.

use std::str::FromStr;
use std::sync::Arc;

use crate::decoded::{
    METRES_PER_INCH, Metadata, PixelSize, Resolution, Unit, are_alike, metres_in, name_of_unit,
};
use crate::messages::Notes;
use crate::space::Space;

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
    /// The distance between slices in metres, if it was given.
    depth: Option<f64>,
    /// Whether one number was given for all sides.
    is_single: bool,
    resolution: Option<Resolution>,
    pub unit: LengthUnit,
}

impl FromStr for GivenSize {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str =
            "expected a size over 0 and its unit, as in 0.25um, 0.5x0.25mm, 0.5x0.5x2um or 300dpi";
        let (numbers, name) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        let side = |text: &str| {
            text.trim().parse().ok().filter(|side| (1e-9..1e9).contains(side)).ok_or(EXPECTED)
        };
        let sides: Vec<f64> = numbers.split(['x', 'X', '×']).map(side).collect::<Result<_, _>>()?;
        let (across, down, depth) = match sides[..] {
            [side] => (side, side, None),
            [across, down] => (across, down, None),
            [across, down, depth] => (across, down, Some(depth)),
            _ => return Err(EXPECTED),
        };
        let is_single = sides.len() == 1;
        if ["dpi", "ppi"].contains(&&*name.to_lowercase()) {
            let pixel =
                PixelSize::new(METRES_PER_INCH / across, METRES_PER_INCH / down).ok_or(EXPECTED)?;
            return Ok(Self {
                pixel,
                depth: depth.map(|dots| METRES_PER_INCH / dots),
                is_single,
                resolution: Resolution::new(across, down, Unit::Inch),
                unit: "mm".parse()?,
            });
        }
        let unit: LengthUnit = name.parse().map_err(|_| EXPECTED)?;
        let pixel = unit
            .metres
            .and_then(|metres| PixelSize::new(across * metres, down * metres))
            .ok_or(EXPECTED)?;
        let depth = depth.zip(unit.metres).map(|(depth, metres)| depth * metres);
        Ok(Self { pixel, depth, is_single, resolution: Resolution::of(pixel), unit })
    }
}

impl GivenSize {
    pub fn has_depth(self) -> bool {
        self.depth.is_some()
    }

    /// Replaces the file's own calibration and resolution with this size.
    pub fn overrule(self, metadata: &mut Metadata) {
        metadata.calibration = Some(self.pixel);
        metadata.voxel_shape = None;
        metadata.resolution = self.resolution;
        metadata.given_unit = Some(self.unit.name);
        metadata.slice_spacing = self.depth.or(metadata.slice_spacing);
        metadata.is_depth_given = self.depth.is_some();
        let depth = metadata.slice_spacing;
        if let Some(space) =
            metadata.array.as_mut().and_then(|axes| Arc::make_mut(axes).space.as_mut())
        {
            let PixelSize { across, down } = self.pixel;
            *space = Space {
                has_depth: depth.is_some(),
                ..space.resized([across, down, depth.unwrap_or(across)])
            };
        }
    }

    /// Returns the size as it is meant for a volume. One number stands for a cube, unless the file
    /// says that its slices lie apart otherwise than its pixels.
    pub fn for_volume(self, metadata: &Metadata, notes: &mut Notes) -> Self {
        if let (Some([across, _, deep]), None) = (metadata.voxel_shape, self.depth) {
            notes.note("its slices keep their spacing, counted in pixels; give --pixel-size three sides to change it");
            return Self { depth: Some(self.pixel.across * deep / across), ..self };
        }
        let own = metadata.calibration.zip(metadata.slice_spacing);
        if !self.is_single {
            return self;
        }
        if own.is_some_and(|(pixel, depth)| !are_alike([pixel.across, pixel.down, depth])) {
            notes.note(
                "its slices keep their own spacing; give --pixel-size three sides to change it",
            );
            return self;
        }
        Self { depth: Some(self.pixel.across), ..self }
    }
}

//! How large a pixel is, in the unit that the user wants lengths in.

mod ground;
mod names;

use anyhow::{Context, Result};
use thinning::{PixelShape, Point};

use crate::picture::{Metadata, Resolution};
use ground::Ground;
pub use names::{GivenSize, LengthUnit};

pub struct Settings {
    pub unit: LengthUnit,
    pub pixel_size: Option<GivenSize>,
}

pub struct Scale {
    pub unit: LengthUnit,
    metres: Metres,
    /// Enough for a thousandth of a pixel.
    pub decimals: usize,
}

enum Metres {
    Unasked,
    Everywhere(PixelShape),
    OnTheGround(Ground),
}

impl Scale {
    /// A given size goes into the metadata, and so into the outputs.
    pub fn of(metadata: &mut Metadata, size: (usize, usize), settings: &Settings) -> Result<Self> {
        settings.pixel_size.iter().for_each(|given| given.overrule(metadata));
        let unit = settings.unit;
        let advice =
            || format!("--units {} needs the size of a pixel; give --pixel-size", unit.name);
        let metres =
            match (metadata.calibration, metadata.geo.as_ref().filter(|geo| geo.has_a_place())) {
                _ if unit.metres.is_none() => Metres::Unasked,
                (Some(pixel), _) => Metres::Everywhere(PixelShape::new(pixel.across, pixel.down)),
                // A map's resolution is that of its print.
                (None, Some(geo)) => {
                    Metres::OnTheGround(Ground::under(geo, size).with_context(advice)?)
                }
                (None, None) => {
                    let [x, y] =
                        metadata.resolution.and_then(Resolution::per_metre).with_context(advice)?;
                    Metres::Everywhere(PixelShape::new(1.0 / x, 1.0 / y))
                }
            };
        let mut scale = Self { unit, metres, decimals: 3 };
        let mut side = scale.typical(size).map_or(1.0, |pixel| pixel.across.x.min(pixel.down.y));
        while side < 0.99 && scale.decimals < 20 {
            (side, scale.decimals) = (side * 10.0, scale.decimals + 1);
        }
        Ok(scale)
    }

    /// `None` if lengths stay in pixels.
    pub fn at(&self, point: Point) -> Option<PixelShape> {
        let PixelShape { across, down } = match &self.metres {
            Metres::Unasked => return None,
            Metres::Everywhere(pixel) => *pixel,
            Metres::OnTheGround(ground) => ground.at(point),
        };
        self.unit.metres.map(|metres| PixelShape { across: across / metres, down: down / metres })
    }

    pub fn typical(&self, (width, height): (usize, usize)) -> Option<PixelShape> {
        self.at(Point::new(width as f64, height as f64) / 2.0)
    }
}

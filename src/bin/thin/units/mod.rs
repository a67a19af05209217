//! How large a pixel is, in the unit that the user wants lengths in.

mod ground;
mod names;

use anyhow::{Context, Result};
use thinning::{PixelShape, Point};

use crate::messages::Notes;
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
    OnTheGround(Box<Ground>),
}

impl Scale {
    /// A given size goes into the metadata, and so into the outputs.
    pub fn of(
        metadata: &mut Metadata,
        size: (usize, usize),
        settings: &Settings,
        notes: &mut Notes,
    ) -> Result<Self> {
        settings.pixel_size.iter().for_each(|given| given.overrule(metadata));
        let unit = settings.unit;
        let advice =
            || format!("--units {} needs the size of a pixel; give --pixel-size", unit.name);
        let metres = match (
            metadata.calibration,
            metadata.geo.as_ref().filter(|geo| geo.has_a_place()),
        ) {
            _ if unit.metres.is_none() => Metres::Unasked,
            (Some(pixel), _) => {
                if metadata.has_two_units && settings.pixel_size.is_none() {
                    notes.warn("its ImageJ description and its resolution tag name different units; took the description's, as ImageJ does; --pixel-size overrules it");
                }
                Metres::Everywhere(PixelShape::new(pixel.across, pixel.down))
            }
            // A map's resolution is that of its print.
            (None, Some(geo)) => {
                Metres::OnTheGround(Ground::under(geo, size).with_context(advice)?.into())
            }
            (None, None) => {
                let [x, y] =
                    metadata.resolution.and_then(Resolution::per_metre).with_context(advice)?;
                if let Some(dpi) = default_dpi([x, y]) {
                    notes.warn(format!("the size comes from a resolution of {dpi} dpi, which many programs write when they know none; give --pixel-size"));
                }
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

/// The resolution in dots per inch, if it is a default of macOS, Windows or Matplotlib.
fn default_dpi(per_metre: [f64; 2]) -> Option<f64> {
    // PNG and BMP store whole pixels a metre, which is up to 0.03 dpi off.
    let is_near = |dpi: f64| per_metre.iter().all(|value| (value * 0.0254 - dpi).abs() < 0.05);
    [72.0, 96.0, 100.0].into_iter().find(|&dpi| is_near(dpi))
}

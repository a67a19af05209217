//! Finds strokes against their own surroundings, whatever the light, their colour or their strength.
//!
//! The *paper* is the image with its strokes closed over. A pixel's *depth* is how far its colour
//! lies below the paper's, as a share of the paper's brightness. Each stroke is cut at half its own
//! depth, and is kept if its edges are steep. Shadows, stains and show-through have soft edges.
//!
//! The image is surveyed twice, so that every window and level follows from its own strokes. Only
//! arithmetic and square roots are used, which give the same bits on every processor.

mod depth;
mod field;
mod ink;
mod paper;
mod photo;
mod polarity;
mod regions;
mod solids;
mod survey;

use std::str::FromStr;

use thinning::for_decoders::{Shades, Tones};
use thinning::{Bitmap, Error};

use super::{Polarity, Settings};
use depth::Depth;
use paper::Paper;
use photo::Photo;
use survey::{Levels, Strokes};

/// How faint a line may be, as `--sensitivity` gives it.
#[derive(Clone, Copy)]
pub struct Sensitivity {
    /// The factor on the levels that a line must reach.
    strictness: f32,
}

/// The strictness for each sensitivity from 1 to 9. Each is about four fifths of the one before.
const STRICTNESSES: [f32; 9] = [2.4, 1.95, 1.55, 1.25, 1.0, 0.8, 0.64, 0.5, 0.4];

impl Default for Sensitivity {
    fn default() -> Self {
        Self { strictness: 1.0 }
    }
}

impl FromStr for Sensitivity {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let index = text.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let strictness = index.and_then(|index| STRICTNESSES.get(index).copied());
        Ok(Self { strictness: strictness.ok_or("expected a whole number from 1 to 9")? })
    }
}

pub struct Lines {
    pub shape: Bitmap,
    pub polarity: Polarity,
    pub shades: Option<Shades>,
}

/// Finds the ink in one grey channel, or in red, green and blue.
pub fn find(
    channels: &[&dyn Tones],
    visible: Option<&Bitmap>,
    polarity: Option<Polarity>,
    settings: &Settings,
) -> Result<Lines, Error> {
    let mut photo = Photo::new(channels, visible, settings.threads)?;
    photo.polarity = polarity.unwrap_or_else(|| polarity::likely(&photo));
    let strokes = Strokes::of(&photo);
    let mut paper = Paper::of(&photo, strokes.paper_radius());
    solids::continue_paper(&mut paper, &strokes)?;
    let depth = Depth::new(&photo, paper, strokes.blur());
    let levels = Levels::of(&depth, &strokes);
    let (mut shape, shades) = ink::find(&depth, &strokes, &levels, settings)?;
    if let Some(visible) = visible {
        shape = shape.combined(visible, |ink, visible| ink & visible)?;
    }
    Ok(Lines { shape, polarity: photo.polarity, shades })
}

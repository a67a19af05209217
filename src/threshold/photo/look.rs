//! One look at a photo, or at a part of it: its strokes, levels and ink, and how sure those are.

use super::depth::Depth;
use super::field::median;
use super::ink::{self, Found};
use super::paper::Paper;
use super::solids;
use super::survey::{Levels, Sample, Strokes};
use super::tiles::Photo;
use crate::Error;
use crate::threshold::settings::Thresholding;

/// Ink with less contrast is the texture of its ground. Tuned: gravel and grass have up to 2.7, and
/// dense, fine lines on a map have 4.
const TEXTURE: f32 = 3.4;

/// The same where most edges are those of noise, so that only the clearest pieces are found.
/// Tuned: less passes off pieces of a crack as all of it, and more doubts a line on grainy paper.
const TEXTURE_WITHOUT_LINES: f32 = 6.0;

pub struct Look {
    pub strokes: Strokes,
    pub levels: Levels,
    pub ink: Found,
    /// The usual gradient of the ink's edges over that of bare paper, if there is any ink.
    contrast: Option<f32>,
}

impl Look {
    /// Takes those samples of the first look that count.
    pub fn at(
        photo: &Photo<'_>,
        samples: &[Sample],
        settings: &Thresholding,
    ) -> Result<Self, Error> {
        let strokes = Strokes::of(photo, samples);
        let mut paper = Paper::of(photo, strokes.paper_radius())?;
        solids::continue_paper(&mut paper, &strokes, samples)?;
        let depth = Depth::new(photo, paper, strokes.blur());
        let levels = Levels::of(&depth, &strokes)?;
        let ink = ink::find(depth, &strokes, &levels, settings)?;
        let in_the_ink = samples.iter().filter(|sample| ink.shape.get(sample.x(), sample.y()));
        let top = median(in_the_ink.map(|sample| sample.top * sample.light));
        let contrast = top.map(|top| top / strokes.edge_width / levels.noise.bare);
        Ok(Self { strokes, levels, ink, contrast })
    }

    /// Whether the ink hardly stands out from the grain of its ground.
    pub fn is_texture(&self) -> bool {
        let least = if self.levels.has_lines { TEXTURE } else { TEXTURE_WITHOUT_LINES };
        self.contrast.is_some_and(|contrast| contrast < least)
    }
}

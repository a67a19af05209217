//! Sorts fitted strokes into inks by their colours.
//!
//! Whole strokes are sorted, and not pixels, so a stroke stays one where another ink crosses it.

mod clusters;
mod swatch;

use super::Thinned;
use crate::threshold::image::PerPixel;
use crate::{Colour, Error};
use swatch::Swatch;

pub struct Inks {
    /// The colour of each ink. The ink with the most length comes first.
    pub colours: Vec<Colour>,
    /// The ink of each stroke. The strokes are numbered through all parts.
    pub of_stroke: Vec<usize>,
}

impl Inks {
    pub fn of(thinned: &Thinned, colours: &PerPixel<Colour>, most: usize) -> Result<Self, Error> {
        let (width, height) = thinned.size;
        let mut swatches = Vec::new();
        for part in &thinned.parts {
            let shape = part.shape()?;
            let colour_at = |point| {
                let (x, y) = part.place(point).pixel();
                colours(x.min(width - 1), y.min(height - 1)).0
            };
            for stroke in part.graph()?.strokes() {
                swatches.push(Swatch::of(&stroke.points(), &shape, colour_at));
            }
        }
        let points = Vec::from_iter(swatches.iter().map(|one| (one.feature(), one.length)));
        let of_stroke = clusters::sort(&points, most);
        let count = of_stroke.iter().max().map_or(0, |last| last + 1);
        let mean_colour = |ink: usize| {
            let own = swatches.iter().zip(&of_stroke).filter(|(_, its)| **its == ink);
            let mean = clusters::mean(own.map(|(swatch, _)| (swatch.ink, swatch.length)));
            Colour(mean.map(|value| value.round() as u8))
        };
        Ok(Self { colours: (0..count).map(mean_colour).collect(), of_stroke })
    }

    pub fn colour_of(&self, stroke: usize) -> Colour {
        self.colours[self.of_stroke[stroke]]
    }
}

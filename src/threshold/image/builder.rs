//! Gathers rows of grey or of colour into channels, and works out each pixel's brightness.

use super::channels::Channels;
use super::plane::Plane;
use super::tone::Tone;
use crate::support::debug_with;
use crate::{Error, vectorised};

/// Builds [`Channels`] row by row, from the top.
pub struct ChannelsBuilder<T> {
    height: usize,
    has_hue: bool,
    tones: Plane<T>,
    /// The brightness before rounding. It is kept only while the rounded brightness is uniform, to
    /// tell apart two colours that are about equally bright.
    unrounded_tones: Option<Plane<f64>>,
    alpha: Option<Plane<T>>,
    colours: Vec<Plane<T>>,
    /// Space for the tones of a coloured row.
    row: Vec<T>,
}

debug_with!(ChannelsBuilder<T> { height, has_hue });

impl<T: Tone> ChannelsBuilder<T> {
    /// Makes a builder that keeps only the brightness of `height` rows.
    pub fn new(height: usize, has_hue: bool) -> Self {
        Self {
            height,
            has_hue,
            tones: Plane::new(height),
            unrounded_tones: has_hue.then(|| Plane::new(height)),
            alpha: None,
            colours: Vec::new(),
            row: Vec::new(),
        }
    }

    /// Asks for [`Channels::alpha`].
    pub fn keep_opacity(&mut self) {
        self.alpha = Some(Plane::new(self.height));
    }

    /// Asks for [`Channels::colours`].
    pub fn keep_colours(&mut self) {
        self.colours.resize_with(if self.has_hue { 3 } else { 1 }, || Plane::new(self.height));
    }

    /// Adds a row of grey, or of red, green and blue. No sample may be NaN.
    pub fn push_row(&mut self, colours: &[Vec<T>], opacity: &[T]) -> Result<(), Error> {
        for (plane, row) in self.colours.iter_mut().zip(colours) {
            plane.push_row(row)?;
        }
        if let Some(alpha) = &mut self.alpha {
            alpha.push_row(opacity)?;
        }
        if !self.has_hue {
            return self.tones.push_row(&colours[0]);
        }
        self.row.resize(colours[0].len(), T::default());
        vectorised!(for (tone, [r, g, b]) in self.row.iter_mut().zip(rgb(colours)) {
            *tone = T::luma(r, g, b);
        });
        self.tones.push_row(&self.row)?;
        self.unrounded_tones.take_if(|_| !self.tones.is_uniform());
        if let Some(unrounded_tones) = &mut self.unrounded_tones {
            let exact = rgb(colours).map(|[r, g, b]| f64::luma(r.into(), g.into(), b.into()));
            unrounded_tones.push_row(&Vec::from_iter(exact))?;
        }
        Ok(())
    }

    /// Returns the channels, in which `full_scale` is the tone of white.
    pub fn finish(self, full_scale: f64) -> Channels {
        let tones = self.unrounded_tones.map_or_else(|| self.tones.finish(), Plane::finish);
        Channels {
            alpha: self.alpha.map(Plane::finish),
            colours: self.colours.into_iter().map(Plane::finish).collect(),
            is_grey: !self.has_hue,
            ..Channels::opaque(tones, full_scale)
        }
    }
}

/// The red, green and blue of each pixel in a row.
#[inline(always)]
pub fn rgb<T: Tone>(channels: &[Vec<T>]) -> impl Iterator<Item = [T; 3]> {
    channels[0].iter().zip(&channels[1]).zip(&channels[2]).map(|((&r, &g), &b)| [r, g, b])
}

/// Replaces each NaN with a hidden 0, since later steps must be able to order the samples.
pub fn hide_nan<T: Tone>(channel: &mut [T], opacity: &mut [T]) {
    vectorised!(for (sample, opacity) in channel.iter_mut().zip(opacity) {
        let before = (*sample, *opacity);
        let is_nan = before.0.into().is_nan() | before.1.into().is_nan();
        (*sample, *opacity) = if is_nan { Default::default() } else { before };
    });
}

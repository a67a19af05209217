//! The stages between a shape and its finished skeleton, in their fixed order.

mod thinned;
mod verify;

use std::str::FromStr;

use anyhow::Result;
use thinning::{Algorithm, Bitmap, Ends, FitOptions, Options, SpurLimit};

use crate::notes::Notes;
use crate::picture::Shades;
pub use thinned::{Thinned, once};

#[derive(Clone)]
pub struct Recipe {
    pub min_size: Option<u64>,
    pub fill_holes: Option<u64>,
    pub algorithm: Algorithm,
    pub options: Options,
    pub tidy: bool,
    pub prune: Option<Pruning>,
    pub verify: bool,
    pub longest_path: bool,
    /// Where fitted lines end, if they are to be fitted.
    pub fit: Option<Ends>,
}

/// The length under which an end branch is a spur.
#[derive(Clone, Copy)]
pub enum Pruning {
    Pixels(f64),
    Widths(f64),
    Auto,
}

impl FromStr for Pruning {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        let widths = text.strip_suffix(['w', 'W']);
        match widths.unwrap_or(text).parse::<f64>() {
            Ok(n) if n.is_finite() && n >= 0.0 => {
                Ok(if widths.is_some() { Self::Widths(n) } else { Self::Pixels(n) })
            }
            _ => Err("expected auto, or pixels, as in 5, or stroke widths, as in 2w"),
        }
    }
}

impl Recipe {
    pub fn run(
        &self,
        mut shape: Bitmap,
        shades: Option<&Shades>,
        keep_shape: bool,
        notes: &mut Notes,
    ) -> Result<Thinned> {
        self.clean(&mut shape, notes);
        self.thin(shape, shades, keep_shape, notes)
    }

    fn clean(&self, shape: &mut Bitmap, notes: &mut Notes) {
        if is_blank(shape) {
            return notes.warn("the image has no object; see --foreground and --threshold");
        }
        if let Some(pixels) = self.min_size {
            thinning::remove_specks(shape, pixels);
            if is_blank(shape) {
                notes.warn("no object is left after --min-size");
            }
        }
        if let Some(pixels) = self.fill_holes {
            thinning::fill_holes(shape, pixels);
        }
    }

    /// Thins a cleaned shape in place, so that a plain run never holds the image twice.
    pub fn thin(
        &self,
        mut skeleton: Bitmap,
        shades: Option<&Shades>,
        keep_shape: bool,
        notes: &mut Notes,
    ) -> Result<Thinned> {
        let needs_shape = keep_shape
            || self.verify
            || self.fit.is_some()
            || matches!(self.prune, Some(Pruning::Widths(_) | Pruning::Auto));
        let shape = needs_shape.then(|| skeleton.try_clone()).transpose()?;
        let mut algorithm = self.algorithm;
        if self.fit.is_some() && !algorithm.is_centred() {
            algorithm = Algorithm::default();
            notes.note(format!("{} is not centred, so the fit starts from {algorithm}, which has the same topology", self.algorithm));
        }
        let iterations = thinning::thin(&mut skeleton, algorithm, &self.options)?;
        if self.tidy {
            let mut to_the_end = self.options.clone();
            to_the_end.max_iterations = None;
            thinning::thin(&mut skeleton, Algorithm::default(), &to_the_end)?;
        }
        if let Some(limit) = self.spur_limit(shape.as_ref()) {
            thinning::prune(&mut skeleton, limit)?;
        }
        // Before the next stage, which opens loops on purpose.
        if let Some(shape) = shape.as_ref().filter(|_| self.verify) {
            notes.differences.extend(verify::damage(shape, &skeleton));
        }
        if self.longest_path {
            skeleton = thinning::longest_paths(&skeleton)?;
        }
        let Some((ends, ink)) = self.fit.zip(shape.as_ref()) else {
            return Ok(Thinned::pixels(shape, skeleton, iterations));
        };
        let mut options = FitOptions::default();
        (options.ends, options.threads) = (ends, self.options.threads);
        options.tones = shades.map(|shades| &**shades as _);
        let graph = thinning::fit(ink, &skeleton, &options)?;
        Ok(Thinned::fitted(shape, graph, iterations))
    }

    fn spur_limit<'a>(&self, shape: Option<&'a Bitmap>) -> Option<SpurLimit<'a>> {
        Some(match self.prune? {
            Pruning::Pixels(pixels) => SpurLimit::Pixels(pixels),
            Pruning::Widths(widths) => SpurLimit::Widths(widths, shape?),
            Pruning::Auto => SpurLimit::Auto(shape?),
        })
    }
}

fn is_blank(shape: &Bitmap) -> bool {
    (0..shape.height()).all(|y| shape.row(y).all(|word| word == 0))
}

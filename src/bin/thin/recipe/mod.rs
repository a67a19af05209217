//! The stages between a shape and its finished skeleton, in their fixed order.

mod piece;
mod pruning;
mod verify;

use std::cell::OnceCell;

use anyhow::{Result, anyhow};
use thinning::{Algorithm, Bitmap, Cutout, Ends, FitOptions, Graph, Labels, Options, PixelShape};

use crate::binarize::Objects;
use crate::messages::Notes;
use crate::picture::Shades;
use piece::Lines;
pub use piece::{Frame, Piece, assembled, once};
pub use pruning::Pruning;

/// For fewer, starting a thread costs more than it saves.
const LABELS_FOR_A_THREAD: usize = 50;

#[derive(Clone)]
pub struct Recipe {
    pub min_size: Option<u64>,
    pub fill_holes: Option<u64>,
    pub close_gaps: Option<f64>,
    pub extends: bool,
    pub algorithm: Algorithm,
    pub options: Options,
    pub tidy: bool,
    pub prune: Option<Pruning>,
    pub verify: bool,
    pub longest_path: bool,
    /// Where fitted lines end, if they are to be fitted.
    pub fit: Option<Ends>,
}

/// What the stages are told of the page beside its shape.
#[derive(Clone, Copy, Default)]
pub struct Hints<'a> {
    pub keeps_shape: bool,
    pub shades: Option<&'a Shades>,
    pub pixel: Option<PixelShape>,
}

impl Recipe {
    pub fn run(&self, objects: Objects, hints: Hints<'_>, notes: &mut Notes) -> Result<Vec<Piece>> {
        if self.algorithm_in_use() != self.algorithm {
            let (asked, used) = (self.algorithm, self.algorithm_in_use());
            notes.note(format!(
                "{asked} is not centred, so the fit starts from {used}, which has the same topology"
            ));
        }
        match objects {
            Objects::One(shape, shades) => {
                if shape.is_blank() {
                    notes.warn("the image has no object; see --foreground and --threshold");
                }
                Ok(vec![self.make(
                    shape,
                    Frame::default(),
                    Hints { shades: shades.as_ref(), ..hints },
                    notes,
                )?])
            }
            Objects::Labelled(labels) => self.make_each(labels, hints, notes),
        }
    }

    /// How many of these parts can be worked on at once, and the recipe with the threads for each.
    pub fn shared_among(&self, parts: usize) -> (usize, Self) {
        let (workers, mut for_one) = (self.options.threads.min(parts).max(1), self.clone());
        for_one.options.threads /= workers;
        (workers, for_one)
    }

    fn make_each(&self, labels: Labels, hints: Hints<'_>, notes: &mut Notes) -> Result<Vec<Piece>> {
        let cutouts =
            labels.cut_out(self.close_gaps.map_or(0, |longest| longest.ceil() as usize))?;
        if cutouts.is_empty() {
            notes.warn("the image has no labels");
        }
        let (threads, for_one) = self.shared_among(cutouts.len());
        let make = |&Cutout { label, corner, ref shape, .. }: &Cutout| {
            let (frame, mut notes) =
                (Frame { label: Some(label), corner, margin: 0 }, Notes::default());
            Ok((for_one.make(shape.try_clone()?, frame, hints, &mut notes)?, notes))
        };
        let threads = threads.min(cutouts.len() / LABELS_FOR_A_THREAD);
        let mut pieces = Vec::new();
        thinning::threads::in_order(
            &cutouts,
            threads,
            cutouts.len(),
            make,
            |_, made: Result<_>| {
                let (piece, said) = made?;
                pieces.push(piece);
                notes.absorb(said, None);
                anyhow::Ok(())
            },
        )?;
        Ok(pieces)
    }

    fn make(
        &self,
        mut shape: Bitmap,
        frame: Frame,
        hints: Hints<'_>,
        notes: &mut Notes,
    ) -> Result<Piece> {
        if let Some(pixels) = self.min_size.filter(|_| !shape.is_blank()) {
            thinning::remove_specks(&mut shape, pixels);
            if frame.label.is_none() && shape.is_blank() {
                notes.warn("no object is left after --min-size");
            }
        }
        if let Some(pixels) = self.fill_holes {
            thinning::fill_holes(&mut shape, pixels);
        }
        let mut bridges = None;
        if let Some(longest) = self.close_gaps {
            let broken = shape.try_clone()?;
            thinning::close_gaps(&mut shape, longest).map_err(with_advice)?;
            bridges = Some(shape.combined(&broken, |whole, broken| whole & !broken)?);
        }
        Ok(Piece { bridges, ..self.thin(shape, frame, hints, notes)? })
    }

    /// Thins a cleaned shape in place, so that a plain run never holds the image twice.
    pub fn thin(
        &self,
        cleaned: Bitmap,
        frame: Frame,
        hints: Hints<'_>,
        notes: &mut Notes,
    ) -> Result<Piece> {
        let (mut skeleton, margin) =
            if self.extends { thinning::extend(&cleaned)? } else { (cleaned, 0) };
        let frame = Frame { margin, ..frame };
        let needs_shape =
            self.verify || self.fit.is_some() || self.prune.is_some_and(Pruning::needs_shape);
        let shape = (hints.keeps_shape || needs_shape).then(|| skeleton.try_clone()).transpose()?;
        let iterations = thinning::thin(&mut skeleton, self.algorithm_in_use(), &self.options)?;
        if self.tidy {
            let mut to_the_end = self.options.clone();
            to_the_end.max_iterations = None;
            thinning::thin(&mut skeleton, Algorithm::default(), &to_the_end)?;
        }
        if let Some(limit) = self.prune.and_then(|pruning| pruning.limit(shape.as_ref())) {
            thinning::prune(&mut skeleton, limit)?;
        }
        // Before the next stage, which opens loops on purpose.
        if let Some(shape) = shape.as_ref().filter(|_| self.verify) {
            notes.differences.extend(verify::damage(shape, &skeleton, frame));
        }
        if self.longest_path {
            skeleton = thinning::longest_paths(&skeleton)?;
        }
        let lines = match self.fit.zip(shape.as_ref()) {
            Some((ends, shape)) => {
                Lines::Fitted(self.fitted(shape, &skeleton, ends, frame, hints)?, OnceCell::new())
            }
            None => {
                skeleton.clear_margin(margin);
                Lines::Pixels(skeleton, OnceCell::new())
            }
        };
        Ok(Piece { frame, shape, bridges: None, lines, iterations })
    }

    fn algorithm_in_use(&self) -> Algorithm {
        if self.fit.is_none() || self.algorithm.is_centred() {
            self.algorithm
        } else {
            Algorithm::default()
        }
    }

    fn fitted(
        &self,
        shape: &Bitmap,
        skeleton: &Bitmap,
        ends: Ends,
        frame: Frame,
        hints: Hints<'_>,
    ) -> Result<Graph> {
        let margin = frame.margin;
        let inside =
            |at: usize, side: usize| (margin..side - margin).contains(&at).then(|| at - margin);
        let tones = hints.shades.map(|shades| {
            move |x, y| {
                inside(x, shape.width())
                    .zip(inside(y, shape.height()))
                    .map_or(f64::NAN, |(x, y)| shades(x, y))
            }
        });
        let mut options = FitOptions::default();
        options.cancel = Some(&self.options.cancel);
        (options.ends, options.pixel, options.margin) = (ends, hints.pixel, margin);
        (options.tones, options.threads) =
            (tones.as_ref().map(|tones| tones as _), self.options.threads);
        thinning::fit(shape, skeleton, &options).map_err(with_advice)
    }
}

fn with_advice(error: thinning::Error) -> anyhow::Error {
    match error {
        thinning::Error::TooManyGaps => anyhow!("{error}; give --close-gaps a smaller number"),
        thinning::Error::TooIntricate => anyhow!("{error}; blur it first, or give --fill-holes"),
        _ => error.into(),
    }
}

//! The stages between a shape and its finished lines, in their fixed order.

use std::sync::{Arc, OnceLock};

use super::Thinned;
use super::inks::Inks;
use super::input::{Input, Objects};
use super::part::{Frame, Part, Skeleton};
use crate::clean::{self, Doubt};
use crate::lines::flat::prune::prune_until;
use crate::raster::bitmap::Rectangle;
use crate::raster::labels::RunGroup;
use crate::recipe::note::gathered;
use crate::recipe::removed::Tally;
use crate::recipe::{Note, Recipe, verify};
use crate::support::threads;
use crate::{
    Algorithm, Bitmap, Colour, Ends, Error, FitOptions, Graph, Labels, Options, PixelShape,
};

/// Tuned: one thread is started for this many labels. For fewer, starting a thread costs more than
/// it saves. With a higher value, cores stay idle.
const LABELS_FOR_A_THREAD: usize = 50;

/// The most pixels that the boxes of all labels may have together. Each label costs time for its
/// whole box, and this many pixels take about a minute.
const MOST_PIXELS_IN_BOXES: u64 = 1 << 36;

/// What the stages are told of the image, beside the shape.
#[derive(Clone, Copy, Default)]
pub(super) struct Hints<'a> {
    tones: Option<&'a (dyn Fn(usize, usize) -> f64 + Send + Sync)>,
    pixel: Option<PixelShape>,
    within: Option<&'a Bitmap>,
    needs_a_check: bool,
}

impl Hints<'_> {
    /// Clears the pixels of a shape that lie outside the region.
    fn clip(self, shape: &mut Bitmap, frame: Frame) -> Result<(), Error> {
        if let Some(region) = self.within {
            let own = Rectangle { corner: frame.corner, size: shape.size() };
            *shape = shape.intersection(&region.cropped(own)?)?;
        }
        Ok(())
    }
}

impl Recipe {
    /// Runs the stages on a [`Mask`](crate::Mask), a [`Bitmap`], [`Labels`] or an [`Input`]. Each
    /// label goes through them as if it were alone.
    ///
    /// # Errors
    /// Any error of a stage, [`Error::PointOutside`] or [`Error::NoSuchSide`] if a root or the end of
    /// a path cannot be in this image, [`Error::RegionOfAnotherSize`] or [`Error::EmptyRegion`] for
    /// such a [region](Input::within), and [`Error::TooManyLongLabels`] if the labels would take too
    /// long.
    pub fn run(&self, input: impl Into<Input>) -> Result<Thinned, Error> {
        let input = input.into();
        let size = input.size();
        if let Some(rooting) = self.rooting() {
            rooting.ensure_suits(&[size.0, size.1])?;
        }
        input.ensure_a_usable_region()?;
        let within = input.within.as_ref();
        let hints = Hints {
            tones: input.tones.as_deref(),
            pixel: input.scale.typical(size),
            within,
            needs_a_check: input.needs_a_check,
        };
        let mut notes = input.notes;
        if self.algorithm_in_use() != self.algorithm {
            notes.push(Note::NotCentred(self.algorithm));
        }
        let has_labels = matches!(input.objects, Objects::Labels(_));
        let parts = match input.objects {
            Objects::Mask(mut mask) => {
                hints.clip(&mut mask, Frame::default())?;
                if mask.is_blank() {
                    notes.push(within.map_or(Note::NoObject, |_| Note::NoObjectInTheRegion));
                }
                vec![self.clean_and_thin(mask, Frame::default(), hints, &mut notes)?]
            }
            Objects::Labels(labels) => {
                self.run_on_labels(labels, Hints { tones: None, ..hints }, &mut notes)?
            }
        };
        notes.extend(parts.iter().map(|part| part.removed).sum::<Tally>().note());
        let mut thinned = Thinned::new(self.clone(), size, has_labels, input.scale, parts, notes);
        thinned.rim = within.map(Bitmap::rim).transpose()?.map(Arc::new);
        thinned.make_trees()?;
        if let Some(most) = self.inks.filter(|_| self.fit.is_some()) {
            let colours = input.colours.unwrap_or(Box::new(|_, _| Colour([0; 3])));
            thinned.inks = Some(Inks::of(&thinned, &colours, most.get())?);
        }
        Ok(thinned)
    }

    fn run_on_labels(
        &self,
        labels: Labels,
        hints: Hints<'_>,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<Part>, Error> {
        let (width, height) = labels.size();
        if width.max(height) > i32::MAX as usize {
            return Err(Error::TooLarge);
        }
        let longest_break = if self.clean { clean::LONGEST_BREAK } else { 0.0 };
        let longest_gap = self.close_gaps.unwrap_or(0.0).max(longest_break);
        let groups = labels.into_groups(longest_gap.ceil() as usize)?;
        if groups.iter().map(RunGroup::box_area).sum::<u64>() > MOST_PIXELS_IN_BOXES {
            return Err(Error::TooManyLongLabels);
        }
        let workers = self.options.threads.min(groups.len() / LABELS_FOR_A_THREAD).max(1);
        let mut for_one = self.clone();
        for_one.options.threads /= workers;
        // Each label is cut out only in its turn, since all their boxes may not fit in memory.
        let results = threads::map(&groups, workers, RunGroup::box_area, |(): &mut (), group| {
            let mut cutout = group.cutout()?;
            let frame = Frame { label: Some(cutout.label), corner: cutout.corner, margin: 0 };
            let mut notes = Vec::new();
            hints.clip(&mut cutout.shape, frame)?;
            if cutout.shape.is_blank() {
                return Ok(None);
            }
            Ok(Some((for_one.clean_and_thin(cutout.shape, frame, hints, &mut notes)?, notes)))
        })?;
        gathered(results, hints.within.is_some(), notes)
    }

    fn clean_and_thin(
        &self,
        mut shape: Bitmap,
        frame: Frame,
        hints: Hints<'_>,
        notes: &mut Vec<Note>,
    ) -> Result<Part, Error> {
        self.options.cancel.check()?;
        let mut bridges =
            self.clean.then(|| clean::clean(&mut shape, &self.options)).transpose()?;
        if let Some(pixels) = self.min_size.filter(|_| !shape.is_blank()) {
            shape.paint_small(&shape.components()?, pixels, false);
            if frame.label.is_none() && shape.is_blank() {
                notes.push(Note::NothingLeft);
            }
        }
        if let Some(pixels) = self.fill_holes {
            shape.paint_small(&shape.holes()?, pixels, true);
        }
        if let Some(longest) = self.close_gaps {
            let broken = shape.try_clone()?;
            crate::clean::close_gaps_until(&mut shape, longest, &self.options.cancel)?;
            let mut added = shape.combined(&broken, |whole, broken| whole & !broken)?;
            if let Some(earlier) = &bridges {
                added.paste(earlier, 0, 0);
            }
            bridges = Some(added);
        }
        // Cleaning may have filled or bridged a hole in the region.
        hints.clip(&mut shape, frame)?;
        if hints.needs_a_check {
            notes.extend(clean::doubt(&shape)?.map(|doubt| match doubt {
                Doubt::CrumbsOrMesh => Note::CrumbsOrMesh { is_cleaned: self.clean },
                Doubt::TooFine => Note::TooFine,
            }));
        }
        if let Some(breadth) = self.outline {
            clean::hollow_solids(&mut shape, breadth, &self.options)?;
        }
        // A later stage may have dropped a bridge again.
        let kept = bridges.map(|all| all.intersection(&shape));
        let bridges = kept.transpose()?.map(|kept| frame.store(kept));
        Ok(Part { bridges, ..self.thin(shape, frame, hints, notes)? })
    }

    /// Thins a cleaned shape in place, so that a plain run never holds the image twice.
    pub(super) fn thin(
        &self,
        cleaned: Bitmap,
        frame: Frame,
        hints: Hints<'_>,
        notes: &mut Vec<Note>,
    ) -> Result<Part, Error> {
        let (mut skeleton, margin) =
            if self.extend { crate::extend(&cleaned)? } else { (cleaned, 0) };
        let frame = Frame { margin, ..frame };
        let shape = self.needs_shape().then(|| skeleton.try_clone()).transpose()?;
        let iterations = crate::thin(&mut skeleton, self.algorithm_in_use(), &self.options)?;
        if self.tidy {
            let to_the_end = Options { max_iterations: None, ..self.options.clone() };
            crate::thin(&mut skeleton, Algorithm::default(), &to_the_end)?;
        }
        if let Some(limit) = self.prune.and_then(|pruning| pruning.limit(shape.as_ref())) {
            prune_until(&mut skeleton, limit, &self.options.cancel)?;
        }
        // This comes before the longest path, which opens loops on purpose.
        if let Some(shape) = shape.as_ref().filter(|_| self.verify) {
            notes.extend(
                verify::topology_changes(shape, &skeleton, frame.label, frame.offset())?
                    .map(Note::TopologyChanged),
            );
        }
        self.options.cancel.check()?;
        if self.longest_path {
            skeleton = crate::longest_paths(&skeleton)?;
        }
        let fit = |(ends, shape)| self.fitted(shape, &skeleton, ends, margin, hints);
        let fitted = self.fit.zip(shape.as_ref()).map(fit).transpose()?;
        skeleton.clear_margin(margin);
        let tally = |graph: &Graph| Tally::of(graph.nodes().iter().map(|node| node.degree));
        let removed = match &fitted {
            Some(graph) if !self.keeps_all() => tally(&Graph::of(&skeleton)?).less(tally(graph)),
            _ => Tally::default(),
        };
        let lines = match fitted {
            Some(graph) => Skeleton::Fitted(graph, OnceLock::new()),
            None => Skeleton::Pixels(frame.store(skeleton), OnceLock::new()),
        };
        let shape = shape.map(|shape| frame.store(shape));
        Ok(Part { frame, shape, bridges: None, lines, forest: None, iterations, removed })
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
        margin: usize,
        hints: Hints<'_>,
    ) -> Result<Graph, Error> {
        // Neither the margin nor what lies outside the region has tones.
        let inside =
            |at: usize, side: usize| (margin..side - margin).contains(&at).then(|| at - margin);
        let tones = hints.tones.map(|tones| {
            move |x, y| match (inside(x, shape.width()), inside(y, shape.height())) {
                (Some(x), Some(y)) if hints.within.is_none_or(|region| region.get(x, y)) => {
                    tones(x, y)
                }
                _ => f64::NAN,
            }
        });
        let options = FitOptions {
            ends,
            tones: tones.as_ref().map(|tones| tones as _),
            pixel: hints.pixel,
            margin,
            keep_all: self.keeps_all(),
            threads: self.options.threads,
            cancel: Some(&self.options.cancel),
        };
        crate::fit(shape, skeleton, &options)
    }
}

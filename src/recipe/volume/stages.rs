//! The stages between a volume and its finished lines, in the same order as for flat images.

use std::sync::{Arc, OnceLock};

use super::input::{Objects, VolumeInput};
use super::part::{Fitted, Frame, Part};
use super::thinned::ThinnedVolume;
use crate::lines::volume::fit::{ensure_no_noise, fit};
use crate::lines::volume::prune::{self, Limit};
use crate::lines::volume::{Grid, Probe, eaten, longest_path, trace};
use crate::raster::labels::Body;
use crate::recipe::counts::Counts;
use crate::recipe::note::{self, gathered};
use crate::recipe::removed::Tally;
use crate::recipe::{Note, Pruning, Recipe, verify};
use crate::support::threads;
use crate::{Algorithm, Border, Error, Options, Volume, VolumeLabels};

/// The most voxels that the boxes of all labels may have together. Each label costs time for its
/// whole box, and this many voxels take several minutes.
const MOST_VOXELS_IN_BOXES: u128 = 1 << 41;

/// Tuned, in a voxel's shortest sides: each iteration takes a long side off the end of a tube, where
/// a short one would be right. With a smaller value, voxels that are nearly cubes get a note too.
/// With a larger one, a tube 50 long can lose a fifth of its length with no note.
const HARMFUL_LOSS_AT_AN_END: f64 = 3.0;

impl Recipe {
    /// Runs the stages on a [`VolumeMask`](crate::VolumeMask), a [`Volume`], [`VolumeLabels`] or a
    /// [`VolumeInput`]. Sizes count voxels, and holes are cavities. The default algorithm stands for
    /// the default for volumes.
    ///
    /// ```
    /// use thinning::{Recipe, Volume};
    ///
    /// let bar = Volume::from_fn([9, 3, 3], |_| true)?;
    /// let thinned = Recipe::default().run_on_volume(bar)?;
    /// assert!(thinned.skeleton()?.voxels().all(|[_, y, z]| (y, z) == (1, 1)));
    /// # Ok::<(), thinning::Error>(())
    /// ```
    ///
    /// # Errors
    /// Any error of a stage, any error of [`ensure_suits_volumes`](Self::ensure_suits_volumes),
    /// [`Error::PointOutside`] if a root or the end of a path cannot be in this volume,
    /// [`Error::RegionOfAnotherSize`] or [`Error::EmptyRegion`] for such a
    /// [region](VolumeInput::within),
    /// [`Error::TooStretched`] if a voxel's sides are too unlike for lines to be traced,
    /// [`Error::TooIntricate`] for a fit of a large volume of noise, and
    /// [`Error::TooManyLongLabels`] if the labels would take too long.
    pub fn run_on_volume(&self, input: impl Into<VolumeInput>) -> Result<ThinnedVolume, Error> {
        self.ensure_suits_volumes()?;
        let mut recipe = self.clone();
        if recipe.algorithm == Algorithm::default() {
            recipe.algorithm = Algorithm::default_for_volumes();
        }
        let input = input.into();
        let size = input.size();
        if let Some(rooting) = self.rooting() {
            rooting.ensure_suits(&size)?;
        }
        input.ensure_a_usable_region()?;
        let within = input.within.as_ref();
        let grid = Grid::new(input.voxel);
        let traces = !self.discard_shape || self.needs_branches() || self.tree.is_some();
        if traces && grid.is_too_stretched() {
            return Err(Error::TooStretched);
        }
        let has_labels = matches!(input.objects, Objects::Labels(_));
        let mut notes = input.notes;
        let parts = match input.objects {
            Objects::Mask(mut mask) => {
                clip(&mut mask, Frame::default(), within)?;
                if mask.is_blank() {
                    notes.push(within.map_or(Note::NoObject, |_| Note::NoObjectInTheRegion));
                }
                vec![recipe.thin_part(mask, Frame::default(), grid, within, &mut notes)?]
            }
            Objects::Labels(labels) => recipe.thin_bodies(labels, grid, within, &mut notes)?,
        };
        if let vanished @ 1.. = parts.iter().map(|part| part.vanished).sum() {
            notes.push(Note::ComponentsVanished(vanished));
        }
        let iterations = parts.iter().map(|part| part.iterations).max().unwrap_or(0);
        let lost_at_an_end = iterations as f64 * (grid.longest_side() - 1.0);
        let keeps_tubes_whole = recipe.volume_algorithm_in_use() == Algorithm::SIX_SIDED;
        if !keeps_tubes_whole && lost_at_an_end >= HARMFUL_LOSS_AT_AN_END {
            notes.push(Note::EndsShortened);
        }
        notes.extend(parts.iter().find_map(|part| part.eaten_end).map(Note::TubeEaten));
        notes.extend(parts.iter().map(|part| part.removed).sum::<Tally>().note());
        notes.extend(note::of_paths(parts.iter().filter_map(|part| part.forest.as_ref())));
        Ok(ThinnedVolume {
            recipe,
            size,
            has_labels,
            grid,
            voxel_width: input.unit.map_or(1.0, |_| input.voxel[0]),
            unit: input.unit,
            rim: within.filter(|_| self.needs_shape()).map(Volume::rim).transpose()?.map(Arc::new),
            before: Counts::default(),
            parts,
            notes,
            all_notes: OnceLock::new(),
            skeleton: OnceLock::new(),
        })
    }

    /// Checks that every setting can be used on a volume.
    ///
    /// # Errors
    /// [`Error::WrongDimensions`] for an algorithm that is only for flat images, and
    /// [`Error::NotForVolumes`] for any other such setting.
    pub fn ensure_suits_volumes(&self) -> Result<(), Error> {
        let flat_only = [
            ("clean", self.clean),
            ("close_gaps", self.close_gaps.is_some()),
            ("outline", self.outline.is_some()),
            ("extend", self.extend),
            ("border", self.options.border != Border::Background),
            ("templates", self.options.templates.is_some()),
            ("inks", self.inks.is_some()),
        ];
        if let Some((setting, _)) = flat_only.into_iter().find(|&(_, is_set)| is_set) {
            return Err(Error::NotForVolumes(setting));
        }
        let has_an_algorithm =
            self.algorithm.thins_volumes() || self.algorithm == Algorithm::default();
        if has_an_algorithm { Ok(()) } else { Err(Error::WrongDimensions) }
    }

    /// A fit is an estimate, and so is not bound to the default's voxels.
    fn volume_algorithm_in_use(&self) -> Algorithm {
        if self.fit.is_some() && self.algorithm == Algorithm::default_for_volumes() {
            Algorithm::SIX_SIDED
        } else {
            self.algorithm
        }
    }

    fn needs_branches(&self) -> bool {
        self.prune.is_some() || self.longest_path || self.fit.is_some() || self.path_to.is_some()
    }

    fn thin_bodies(
        &self,
        labels: VolumeLabels,
        grid: Grid,
        within: Option<&Volume>,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<Part>, Error> {
        let size = labels.size();
        if size.iter().any(|&side| side > i32::MAX as usize) {
            return Err(Error::TooLarge);
        }
        let bodies = labels.into_bodies()?;
        let in_box = |(_, body): &(i64, Body)| {
            body.frame(size).1.map(|side| side as u128).iter().product::<u128>()
        };
        if bodies.iter().map(in_box).sum::<u128>() > MOST_VOXELS_IN_BOXES {
            return Err(Error::TooManyLongLabels);
        }
        let workers = self.options.threads.min(bodies.len()).max(1);
        let mut for_one = self.clone();
        for_one.options.threads /= workers;
        let cost = |body: &_| in_box(body) as u64;
        let results = threads::map(&bodies, workers, cost, |(): &mut (), (label, body)| {
            self.options.cancel.check()?;
            let (corner, sides) = body.frame(size);
            let frame = Frame { label: Some(*label), corner };
            let mut notes = Vec::new();
            let mut shape = body.drawn(corner, sides)?;
            clip(&mut shape, frame, within)?;
            if shape.is_blank() {
                return Ok(None);
            }
            Ok(Some((for_one.thin_part(shape, frame, grid, within, &mut notes)?, notes)))
        })?;
        gathered(results, within.is_some(), notes)
    }

    /// Cleans and thins a shape in place, so that a plain run never holds the volume twice.
    fn thin_part(
        &self,
        mut skeleton: Volume,
        frame: Frame,
        grid: Grid,
        within: Option<&Volume>,
        notes: &mut Vec<Note>,
    ) -> Result<Part, Error> {
        if let Some(voxels) = self.min_size.filter(|_| !skeleton.is_blank()) {
            skeleton.paint_small(&skeleton.components()?, voxels, false);
            if frame.label.is_none() && skeleton.is_blank() {
                notes.push(Note::NothingLeft);
            }
        }
        let cancel = &self.options.cancel;
        cancel.check()?;
        if let Some(voxels) = self.fill_holes {
            skeleton.paint_small(&skeleton.cavities()?, voxels, true);
            clip(&mut skeleton, frame, within)?;
        }
        let shape = self.needs_shape().then(|| skeleton.try_clone()).transpose()?;
        let algorithm = self.volume_algorithm_in_use();
        let outcome = algorithm.thin_volume(&mut skeleton, grid.sides, &self.options)?;
        if self.fit.is_some() {
            ensure_no_noise(&skeleton)?;
        }
        let eaten_end = match &shape {
            Some(shape) if algorithm != Algorithm::SIX_SIDED => {
                eaten::first_end(&skeleton, shape, cancel)?
            }
            _ => None,
        };
        let to_the_end = Options { max_iterations: None, ..self.options.clone() };
        // Only a finished skeleton has branches.
        if self.tidy || (self.needs_branches() && self.options.max_iterations.is_some()) {
            crate::thin_volume(&mut skeleton, Algorithm::default_for_volumes(), &to_the_end)?;
        }
        let probe = shape.as_ref().map(|shape| Probe { shape, grid });
        // A fit finds the bumps by a better rule of its own.
        let pruning = self.prune.filter(|&pruning| self.fit.is_none() || pruning != Pruning::Auto);
        if let Some(limit) = pruning.and_then(|pruning| limit(pruning, grid, probe)) {
            prune::prune(&mut skeleton, grid, limit, &to_the_end)?;
        }
        // This comes before the longest path, which opens loops on purpose.
        if let Some(shape) = shape.as_ref().filter(|_| self.verify) {
            let changes = verify::volume_changes(shape, &skeleton, frame.label, frame.corner)?;
            notes.extend(changes.map(Note::TopologyChanged));
        }
        let mut lines = None;
        let mut removed = Tally::default();
        if let Some((ends, probe)) = self.fit.zip(probe) {
            // The fit needs every branch, or the surface of those that went would pull at the rest.
            let traced = trace(&skeleton, grid, cancel)?;
            let before = Tally::of(traced.degrees());
            let mut network = fit(traced, probe, ends, self.keeps_all(), &self.options)?;
            removed = before.less(Tally::of(network.degrees()));
            if self.longest_path {
                network = longest_path::of_tubes(&network, cancel)?;
            }
            lines = Some(network.finish());
        }
        if self.longest_path {
            skeleton = longest_path::of_voxels(&skeleton, grid, cancel)?;
        }
        let mut part = Part {
            frame,
            shape: shape.map(|shape| frame.store(shape)).transpose()?,
            label_has_a_cavity: frame.label.is_some() && skeleton.has_a_cavity()?,
            voxels: frame.store(skeleton)?,
            lines: lines.map(OnceLock::from).unwrap_or_default(),
            fitted: self.fit.map(|_| Fitted { drawn: OnceLock::new(), grid }),
            forest: None,
            removed,
            iterations: outcome.iterations,
            vanished: outcome.vanished,
            eaten_end: eaten_end.map(|end| [0, 1, 2].map(|axis| frame.corner[axis] + end[axis])),
        };
        if let Some(rooting) = self.rooting() {
            part.make_trees(rooting, grid, &self.options)?;
        }
        Ok(part)
    }
}

/// Clears the voxels of a shape that lie outside the region.
fn clip(shape: &mut Volume, frame: Frame, within: Option<&Volume>) -> Result<(), Error> {
    within.map_or(Ok(()), |region| shape.clip(region, frame.corner))
}

/// The limit to prune with, or `None` if it needs the shape and there is none.
fn limit(pruning: Pruning, grid: Grid, probe: Option<Probe<'_>>) -> Option<Limit<'_>> {
    Some(match pruning {
        Pruning::Pixels(voxels) => Limit::Length(voxels * grid.sides[0]),
        Pruning::Widths(widths) => Limit::Widths(widths, probe?),
        Pruning::Auto => Limit::Bumps(probe?),
    })
}

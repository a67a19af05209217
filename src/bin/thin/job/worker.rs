//! Takes one page or one volume from its pixels to its encoded outputs.

use std::time::{Duration, Instant};

use anyhow::Result;
use thinning::{Border, Recipe};

use super::Stages;
use super::regions::Regions;
use crate::binarize::{self, binarize, volume};
use crate::decoded::DecodedPage;
use crate::messages::{Notes, Stage, with_advice};
use crate::read::Document;
use crate::thinned::{AnyPage, FlatPage, VolumePage};
use crate::units;
use crate::write::{EncodedPage, PageEncoder};

pub struct Timing {
    pub read: Duration,
    pub thin: Duration,
    pub write: Duration,
}

/// Does the work on a page that any thread can do, for the pages in any order.
pub struct Worker<'a> {
    pub stages: &'a Stages,
    pub file: &'a str,
    pub regions: Regions<'a>,
    pub binarize: binarize::Settings,
    pub recipe: Recipe,
    pub encoder: PageEncoder<'a>,
}

/// A thinned and encoded page, which a worker hands to the receiver.
pub struct Finished<'a> {
    pub page: AnyPage<'a>,
    pub encoded: Result<EncodedPage>,
    pub notes: Notes,
    pub timing: Timing,
}

impl<'a> Worker<'a> {
    /// Binarises, thins and encodes one page. `start` is when the reading of the image began.
    pub fn thin(&self, index: usize, start: Instant, decoded: DecodedPage) -> Result<Finished<'a>> {
        let mut clock = Stopwatch(start);
        let mut notes = Notes::default();
        let region = self.regions.of_page(index);
        let (mut input, mut origin) = binarize(decoded, region, &self.binarize, &mut notes)?;
        input.scale =
            units::scale(&mut origin.metadata, origin.size, &self.stages.units, &mut notes)?;
        if origin.metadata.may_lack_its_margin && self.recipe.options.border == Border::Keep {
            notes.warn(
                "its ink reaches the edge of the text, where --border keep deletes nothing; \
                 if an editor has stripped a blank margin, leave that flag out",
            );
        }
        let read = clock.lap();

        let thinned = self.recipe.run(input).map_err(with_advice)?;
        notes.add_from_library(thinned.notes());
        let thin = clock.lap();

        let page = AnyPage::Flat(FlatPage { file: self.file, index, origin, thinned });
        let encoded = self.encoder.encode(&page);
        Ok(Finished { page, encoded, notes, timing: Timing { read, thin, write: clock.lap() } })
    }

    /// Reads, binarises, thins and encodes one of the `volumes`, which are lists of pages.
    pub fn thin_volume(
        &self,
        index: usize,
        volumes: &[Vec<usize>],
        document: &mut Document,
    ) -> Result<Finished<'a>> {
        let Stages { activity, .. } = self.stages;
        let mut clock = Stopwatch(Instant::now());
        let mut notes = Notes::default();
        let slices =
            volume::Slices::new(document, &volumes[index], self.recipe.options.threads, activity);
        let region = self.regions.of_page(index);
        let (mut input, mut origin) = volume::binarize(slices, region, &self.binarize, &mut notes)?;
        let slice_pages = origin.metadata.lay_out(volumes, index, self.stages.page.is_some());
        let is_measured = self.encoder.writes_lengths();
        (input.voxel, input.unit) =
            units::voxel(&mut origin.metadata, &self.stages.units, is_measured, &mut notes)?;
        let Recipe { algorithm, fit, prune, longest_path, path_to, .. } = self.recipe;
        let keeps_a_path = longest_path || path_to.is_some();
        if fit.is_some() || prune.is_some() || keeps_a_path || algorithm.name() == "six-sided" {
            units::warn_of_a_guessed_spacing(&origin.metadata, &mut notes);
        }
        let voxel = input.voxel;
        let read = clock.lap();

        activity.set(Stage::Thinning);
        let thinned = self.recipe.run_on_volume(input).map_err(with_advice)?;
        let thin = clock.lap();

        activity.set(Stage::Writing);
        notes.add_from_library(thinned.notes());
        let page = AnyPage::Volume(VolumePage {
            file: self.file,
            index,
            origin,
            slice_pages,
            voxel,
            thinned,
        });
        let encoded = self.encoder.encode(&page);
        Ok(Finished { page, encoded, notes, timing: Timing { read, thin, write: clock.lap() } })
    }
}

struct Stopwatch(Instant);

impl Stopwatch {
    fn lap(&mut self) -> Duration {
        std::mem::replace(&mut self.0, Instant::now()).elapsed()
    }
}

//! `--check`: compares a skeleton's pixels with those of a golden image.

mod diff;
mod difference;
mod golden;
mod verdict;
mod volume;

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::files::{Protected, Target, is_stream, shown};
use crate::messages::Notes;
use crate::paint::{Projections, Thumbnails};
use crate::read::{self, Grouping};
use crate::thinned::{AnyPage, FlatPage};
use difference::{Difference, Views};
use golden::Golden;
pub use golden::locate;
pub use verdict::{Deviation, GoldenFile, Kind, Verdict};

const OTHER_FLAGS: &str =
    "; the golden may have been made with other flags, such as another --algo";

pub struct Settings {
    pub read: read::Settings,
    pub tolerance: f64,
    /// Whether a report needs pictures of each failure.
    pub wants_thumbnails: bool,
}

/// The files of one input's check.
pub struct Files<'a> {
    /// Where the golden image should be.
    pub golden: PathBuf,
    /// The input's path, if its golden is in a folder of goldens and may have another extension.
    pub input_in_batch: Option<&'a Path>,
    /// The mask of `--within` that belongs to the input.
    pub mask: Option<PathBuf>,
    pub diff: Option<Target>,
    pub protected: &'a Protected,
}

pub struct Check<'a> {
    settings: &'a Settings,
    comparison: Option<Comparison<'a>>,
    /// The verdict that every page starts from. It holds what is known before any pixel is
    /// compared, such as that the golden is missing.
    initial_verdict: Verdict,
}

struct Comparison<'a> {
    files: &'a Files<'a>,
    golden: Golden,
    /// The index of the input's page that matches the golden's first page.
    first_page: usize,
    has_many_pages: bool,
}

impl<'a> Check<'a> {
    /// Opens the golden, and notes what is wrong before any pixel is compared. The input has
    /// `pages` pages, of which the `chosen` ones are thinned.
    pub fn new(
        settings: &'a Settings,
        files: Option<&'a Files<'a>>,
        is_volume: bool,
        pages: usize,
        chosen: &Range<usize>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut check = Self { settings, comparison: None, initial_verdict: Verdict::default() };
        let Some(files) = files else { return Ok(check) };
        let has_many_pages = chosen.len() > 1;
        if let Some(diff) = &files.diff {
            ensure!(
                !(has_many_pages && is_stream(&diff.path)),
                "it has {pages} pages, but a picture shows one; choose it with --page N"
            );
            diff.ensure_suits_binary()?;
        }
        let is_a_stack = is_volume || has_many_pages;
        let mask = files.mask.clone();
        let mut file = GoldenFile { path: files.golden.clone(), is_whole: false, is_a_stack, mask };
        let grouping = if is_volume { Grouping::Volumes } else { Grouping::Slices };
        let read = read::Settings { grouping, ..settings.read };
        if let Some(golden) = Golden::find(&files.golden, files.input_in_batch, read)? {
            // With --page, the golden may hold that page alone or all of them.
            file.is_whole = golden.pages() == pages;
            file.path.clone_from(&golden.path);
            let covered = if file.is_whole { 0..pages } else { chosen.clone() };
            file.is_a_stack |= covered.len() > 1;
            if golden.pages() == covered.len() {
                check.comparison =
                    Some(Comparison { files, golden, first_page: covered.start, has_many_pages });
            } else {
                let how = format!("{} pages, but the golden has {}", covered.len(), golden.pages());
                check.initial_verdict = Verdict::of(Kind::Different, golden.differs(&how));
            }
        } else {
            check.initial_verdict = Verdict::of(
                Kind::Missing,
                format!("the golden image {} is missing", shown(&files.golden)),
            );
        }
        if check.comparison.is_none() {
            notes.differences.push(check.initial_verdict.message.clone());
        }
        check.initial_verdict.golden = Some(file);
        Ok(check)
    }

    /// Gives the verdict on one page. `notes` belong to this page alone, and already hold what
    /// `--verify` found.
    pub fn judge(&mut self, page: &AnyPage<'_>, notes: &mut Notes) -> Result<Verdict> {
        let mut verdict = Verdict { page: Some(page.index()), ..self.initial_verdict.clone() };
        if let Some(comparison) = &mut self.comparison {
            comparison.judge(page, self.settings, &mut verdict, notes)?;
        } else if verdict.golden.is_some() && self.settings.wants_thumbnails {
            verdict.thumbnails = Some(match page {
                AnyPage::Flat(page) => Thumbnails::of_a_result(page.skeleton()?)?,
                AnyPage::Volume(page) => {
                    let views = Projections::new(page.thinned.size(), page.voxel);
                    Thumbnails::of_a_result(&views.of(page.thinned.skeleton()?)?)?
                }
            });
        }
        verdict.kind = match verdict.kind {
            Kind::Done | Kind::Passed if !notes.differences.is_empty() => Kind::Different,
            Kind::Done if page.recipe().verify => Kind::Passed,
            kind => kind,
        };
        let messages = [&verdict.message]
            .into_iter()
            .filter(|message| !message.is_empty())
            .chain(&notes.differences);
        verdict.message = messages.map(String::as_str).collect::<Vec<_>>().join("; ");
        Ok(verdict)
    }
}

impl Comparison<'_> {
    fn judge(
        &mut self,
        page: &AnyPage<'_>,
        settings: &Settings,
        verdict: &mut Verdict,
        notes: &mut Notes,
    ) -> Result<()> {
        let numbered = self.has_many_pages.then_some(page.index());
        let index = page.index() - self.first_page;
        let found = match page {
            AnyPage::Flat(page) => self.compare(index, page)?,
            AnyPage::Volume(page) => volume::compare(page, self.golden.read_volume(index, page)?)?,
        };
        verdict.deviation =
            found.as_ref().map_or(Some(Deviation::default()), |(how, _)| how.deviation);
        let passes = verdict.deviation.is_some_and(|deviation| {
            deviation.distance.is_finite() && deviation.distance <= settings.tolerance
        });
        let Some((how, Views { skeleton, golden, changed })) = found.filter(|_| !passes) else {
            verdict.kind = Kind::Passed;
            verdict.golden = None;
            return diff::remove(self.files, numbered);
        };
        verdict.kind = Kind::Different;
        // No flag changes the size, and a golden of another size has no deviation.
        let advice = if how.deviation.is_some() { OTHER_FLAGS } else { "" };
        notes.differences.push(self.golden.differs(&(how.message + advice)));
        if settings.wants_thumbnails {
            verdict.thumbnails =
                Some(Thumbnails::of_a_difference(&skeleton, &golden, changed.as_ref())?);
        }
        diff::draw(self.files, numbered, &skeleton, &golden)
    }

    /// Returns how a flat page differs from the golden's page `index`, if it does.
    fn compare(
        &mut self,
        index: usize,
        page: &FlatPage<'_>,
    ) -> Result<Option<(Difference, Views)>> {
        let skeleton = page.skeleton()?;
        let mut expected = self.golden.read(index, page)?;
        if expected.pixels == *skeleton && expected.labels.is_none() {
            return Ok(None);
        }
        let difference = difference::between(skeleton, &mut expected)?;
        let changed = expected.labels.map(|labels| labels.changed);
        Ok(Some((
            difference,
            Views { skeleton: skeleton.try_clone()?, golden: expected.pixels, changed },
        )))
    }
}

//! `--check`: compares a skeleton's pixels with those of a golden image.

mod diff;
mod difference;
mod golden;
mod verdict;

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::files::{Protected, Target, is_stream, shown};
use crate::messages::Notes;
use crate::page::Page;
use crate::paint::Thumbnails;
use crate::read;
use difference::Difference;
use golden::Golden;
pub use golden::locate;
pub use verdict::{Deviation, GoldenFile, Kind, Verdict};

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
        let mut file = GoldenFile { path: files.golden.clone(), is_whole: false };
        if let Some(golden) = Golden::find(&files.golden, files.input_in_batch, settings.read)? {
            // With --page, the golden may hold that page alone or all of them.
            file = GoldenFile { path: golden.path.clone(), is_whole: golden.pages() == pages };
            let covered = if file.is_whole { 0..pages } else { chosen.clone() };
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
    pub fn judge(&mut self, page: &Page<'_>, notes: &mut Notes) -> Result<Verdict> {
        let mut verdict = Verdict { page: Some(page.index), ..self.initial_verdict.clone() };
        if let Some(comparison) = &mut self.comparison {
            comparison.judge(page, self.settings, &mut verdict, notes)?;
        } else if verdict.golden.is_some() && self.settings.wants_thumbnails {
            verdict.thumbnails = Some(Thumbnails::of_a_result(page.skeleton()?)?);
        }
        verdict.kind = match verdict.kind {
            Kind::Done | Kind::Passed if !notes.differences.is_empty() => Kind::Different,
            Kind::Done if page.thinned.recipe().verify => Kind::Passed,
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
        page: &Page<'_>,
        settings: &Settings,
        verdict: &mut Verdict,
        notes: &mut Notes,
    ) -> Result<()> {
        let skeleton = page.skeleton()?;
        let numbered = self.has_many_pages.then_some(page.index);
        let mut expected = self.golden.read(page.index - self.first_page, page)?;
        let is_identical = expected.pixels == *skeleton && expected.labels.is_none();
        let Difference { deviation, message } = if is_identical {
            Difference { deviation: Some(Deviation::default()), message: String::new() }
        } else {
            difference::between(skeleton, &mut expected)?
        };
        verdict.deviation = deviation;
        if deviation.is_some_and(|deviation| {
            deviation.distance.is_finite() && deviation.distance <= settings.tolerance
        }) {
            verdict.kind = Kind::Passed;
            verdict.golden = None;
            return diff::remove(self.files, numbered);
        }
        verdict.kind = Kind::Different;
        notes.differences.push(self.golden.differs(&message));
        if settings.wants_thumbnails {
            let relabelled = expected.labels.as_ref().map(|labels| &labels.changed);
            verdict.thumbnails =
                Some(Thumbnails::of_a_difference(skeleton, &expected.pixels, relabelled)?);
        }
        diff::draw(self.files, numbered, skeleton, &expected.pixels)
    }
}

//! Takes one input from its file to all the outputs and checks that were asked for. Nothing here
//! prints a message.

mod regions;
mod stages;
mod worker;

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use thinning::threads::in_order;

use crate::check::{self, Check, Verdict};
use crate::files::shown;
use crate::messages::Notes;
use crate::plan::Task;
use crate::read::{Document, Grouping};
use crate::thinned::AnyPage;
use crate::write::{Deferred, Writer};
use regions::Regions;
pub use stages::Stages;
pub use worker::Timing;
use worker::{Finished, Worker};

/// How many pages of a stack each thread may work ahead of the page that is written next. Tuned:
/// with fewer, threads wait for a slow page. With more, more finished pages wait in memory.
const PAGES_AHEAD: usize = 2;

/// The result of processing one input.
#[derive(Default)]
pub struct Outcome {
    pub skipped: bool,
    pub notes: Notes,
    pub error: Option<anyhow::Error>,
    /// The times taken for each page.
    pub timings: Vec<Timing>,
    /// The verdict of each page, or one verdict for the file as a whole.
    pub verdicts: Vec<Verdict>,
    pub deferred: Deferred,
}

/// Reads, thins, checks and writes every chosen page of one input.
fn process(stages: &Stages, task: &Task<'_>, outcome: &mut Outcome) -> Result<()> {
    let start = Instant::now();
    let mut document = Document::open(task.input, stages.read)?;
    let volumes = document.volumes()?;
    if let Some(doubt) = document.doubt() {
        outcome.notes.warn(doubt);
    }
    let count = volumes.as_ref().map_or(document.page_count(), Vec::len);
    let pages = document.choose_among(count, stages.page)?;
    let mut recipe = stages.recipe_for(volumes.is_some())?;
    let writer = Writer::new(&stages.write, &task.destinations, &document, pages.len())?;
    let regions = Regions::new(task.within.as_ref(), &document, count, &pages)?;
    let golden = task.golden.as_ref();
    let check =
        Check::new(&stages.check, golden, volumes.is_some(), count, &pages, &mut outcome.notes)?;

    recipe.discard_shape = !writer.encoder.needs_shape();
    let binarize = stages.binarize.for_numbering(document.numbering(), &mut outcome.notes);
    let mut worker = Worker {
        stages,
        file: &shown(task.input),
        regions,
        binarize,
        recipe,
        encoder: writer.encoder,
    };
    let notes_a_stack = stages.read.grouping == Grouping::ByFormat && volumes.is_none();
    let opening = start.elapsed();
    let mut receiver =
        Receiver { check, writer, outcome, pages: pages.len(), notes_a_stack, opening };

    // If pages can be read in parallel, the threads are divided among the pages. Otherwise all
    // threads work within one page at a time.
    let threads = stages.recipe.options.threads.min(pages.len());
    if let Some(volumes) = &volumes {
        for index in pages {
            receiver.add(worker.thin_volume(index, volumes, &mut document)?)?;
        }
    } else if threads > 1
        && let Some(read) = document.shared()
    {
        worker.recipe.options.threads /= threads;
        let thin =
            |&index: &usize| catch_panics(|| worker.thin(index, Instant::now(), read(index)?));
        in_order(&Vec::from_iter(pages), threads, PAGES_AHEAD, thin, |_, page| {
            receiver.add(page?)
        })?;
    } else {
        for index in pages {
            receiver.add(worker.thin(index, Instant::now(), document.read(index)?)?)?;
        }
    }
    receiver.outcome.deferred = receiver.writer.finish();
    Ok(())
}

/// Checks and writes the pages, in their order.
struct Receiver<'a, 'o> {
    check: Check<'a>,
    writer: Writer<'a>,
    outcome: &'o mut Outcome,
    pages: usize,
    /// Whether the user should be told of slices in z, having said nothing of them.
    notes_a_stack: bool,
    /// The time that opening the file took, which is added to the first page's reading time.
    opening: Duration,
}

impl Receiver<'_, '_> {
    fn add(&mut self, finished: Finished<'_>) -> Result<()> {
        let Finished { page, encoded, mut notes, mut timing } = finished;
        let start = Instant::now();
        let mut verdict = self.check.judge(&page, &mut notes)?;
        let page_number = (self.pages > 1).then_some(page.index() + 1);
        let of_the_file = self.notes_on_the_file(&page);
        // The verdict and the notes are recorded even if a file cannot be written.
        let written = encoded.and_then(|encoded| self.writer.add(page, encoded, &mut notes));
        self.outcome.notes.absorb(notes, page_number);
        for note in of_the_file {
            self.outcome.notes.note(note);
        }
        timing.read += std::mem::take(&mut self.opening);
        timing.write += start.elapsed();
        verdict.time = timing.read + timing.thin + timing.write;
        self.outcome.verdicts.push(verdict);
        self.outcome.timings.push(timing);
        written
    }

    fn notes_on_the_file(&self, page: &AnyPage<'_>) -> Vec<String> {
        let mut notes = Vec::new();
        let slices = page.origin().metadata.slice_count();
        if self.notes_a_stack && page.index() == 0 && self.pages > 1 && slices > 1 {
            notes.push(format!(
                "it has {slices} slices in z, and each was thinned by itself; \
                 --volume thins them as one, and --slices silences this"
            ));
        }
        let is_a_stack = self.pages > 1 || matches!(page, AnyPage::Volume(_));
        if is_a_stack && page.origin().metadata.is_turned {
            notes.push(
                "its orientation tag was applied, so the results are mirrored or turned against \
                 what tifffile and ImageJ read"
                    .into(),
            );
        }
        notes
    }
}

/// Processes one input. An error or a panic becomes part of the outcome.
pub fn run(stages: &Stages, task: &Task<'_>) -> Outcome {
    let mut outcome = Outcome { skipped: task.is_already_done(), ..Outcome::default() };
    if outcome.skipped {
        outcome.verdicts.push(Verdict::of(check::Kind::Skipped, "its output exists".into()));
        return outcome;
    }
    if let Err(error) = catch_panics(|| process(stages, task, &mut outcome)) {
        // A failed file reports only its error, without notes or warnings.
        outcome.notes.remarks.clear();
        outcome.timings.clear();
        outcome.verdicts.retain(|verdict| !verdict.message.is_empty());
        outcome.verdicts.push(Verdict::of(check::Kind::Failed, format!("{error:#}")));
        outcome.error = Some(error);
    }
    outcome
}

/// Runs `work` and turns a panic into an error, so that a fault in a decoder does not stop the rest
/// of a batch.
fn catch_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|payload| Err(internal_error(&*payload)))
}

fn internal_error(payload: &dyn Any) -> anyhow::Error {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let text = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default();
    anyhow!("internal error, perhaps from a damaged file: {text}")
}

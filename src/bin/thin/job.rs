//! One input, from its file to everything that was asked of it. Nothing here prints a message.

use std::any::Any;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};

use crate::binarize::{self, binarize};
use crate::check::{self, Check, Verdict};
use crate::files::shown;
use crate::messages::Notes;
use crate::page::Page;
use crate::picture::Picture;
use crate::plan::Task;
use crate::read::{self, Document, Kind};
use crate::recipe::{Hints, Recipe};
use crate::units::{self, Scale};
use crate::write::{self, Coded, Deferred, Writer};

/// For each thread that shares a stack.
const PAGES_AHEAD: usize = 2;

/// Each stage's own settings, in the order of the stages.
pub struct Stages {
    pub read: read::Settings,
    /// The only page to thin, counted from 1.
    pub page: Option<usize>,
    pub binarize: binarize::Settings,
    pub units: units::Settings,
    pub recipe: Recipe,
    pub check: check::Settings,
    pub write: write::Settings,
}

/// What became of an input.
#[derive(Default)]
pub struct Outcome {
    pub skipped: bool,
    pub notes: Notes,
    pub error: Option<anyhow::Error>,
    /// For each page.
    pub timings: Vec<Timing>,
    /// For each page, or for the file as a whole.
    pub verdicts: Vec<Verdict>,
    pub deferred: Deferred,
}

pub struct Timing {
    pub read: Duration,
    pub thin: Duration,
    pub write: Duration,
}

/// A page on its way from any thread to its turn.
struct Thinned<'a> {
    page: Page<'a>,
    coded: Result<Coded>,
    notes: Notes,
    timing: Timing,
}

type Read<'a> = &'a mut dyn FnMut() -> Result<Picture>;

/// An input's whole way.
fn process(stages: &Stages, task: &Task<'_>, outcome: &mut Outcome) -> Result<()> {
    let (file, start) = (shown(task.input), Instant::now());
    let mut document = Document::open(task.input, stages.read)?;
    let (pages, is_text) = (document.choose(stages.page)?, document.kind == Kind::Text);
    let mut writer = Writer::new(
        &stages.write,
        &task.destinations,
        is_text,
        pages.len(),
        stages.read.max_pixels,
    )?;
    let (golden, all) = (task.golden.as_ref(), document.page_count());
    let mut check = Check::new(&stages.check, golden, all, &pages, &mut outcome.notes)?;
    let (coder, mut opening) = (writer.coder, start.elapsed());

    let thin = |index: usize, read: Read<'_>, recipe: &Recipe| {
        let (mut notes, mut clock) = (Notes::default(), Stopwatch(Instant::now()));
        let (objects, mut origin) = binarize(read()?, &stages.binarize, &mut notes)?;
        let scale = Scale::of(&mut origin.metadata, origin.size, &stages.units, &mut notes)?;
        let (read, pixel) = (clock.lap(), scale.typical(origin.size));
        let hints = Hints { keeps_shape: coder.needs_shape(), shades: None, pixel };
        let (pieces, thin) = (recipe.run(objects, hints, &mut notes)?, clock.lap());
        let page = Page::new(&file, index, origin, scale, &stages.recipe, pieces);
        let coded = coder.code(&page);
        Ok(Thinned { page, coded, notes, timing: Timing { read, thin, write: clock.lap() } })
    };
    let deliver = |Thinned { page, coded, mut notes, mut timing }: Thinned<'_>| {
        let start = Instant::now();
        let judged = check.judge(&page, &mut notes).map(|verdict| outcome.verdicts.push(verdict));
        let delivered = judged.and_then(|()| writer.add(&page, coded?, &mut notes));
        // A difference is told even if a file then cannot be written.
        outcome.notes.absorb(notes, (pages.len() > 1).then_some(page.index + 1));
        let slices = page.origin.metadata.stack.as_ref().map_or(1, |stack| stack.slices());
        if page.index == 0 && pages.len() > 1 && slices > 1 {
            outcome
                .notes
                .note(format!("it has {slices} slices in z, and each was thinned by itself"));
        }
        timing.read += std::mem::take(&mut opening);
        timing.write += start.elapsed();
        if let Some(verdict) =
            outcome.verdicts.last_mut().filter(|last| last.page == Some(page.index))
        {
            verdict.time = timing.read + timing.thin + timing.write;
        }
        outcome.timings.push(timing);
        delivered
    };

    for_each_page(&mut document, pages.clone(), &stages.recipe, thin, deliver)?;
    outcome.deferred = writer.finish();
    Ok(())
}

/// The threads go to the pages where they can, and otherwise to the work within each.
fn for_each_page<'a>(
    document: &mut Document,
    mut pages: Range<usize>,
    recipe: &Recipe,
    thin: impl Fn(usize, Read<'_>, &Recipe) -> Result<Thinned<'a>> + Sync,
    mut deliver: impl FnMut(Thinned<'a>) -> Result<()>,
) -> Result<()> {
    if let (workers @ 2.., recipe) = recipe.shared_among(pages.len())
        && let Some(read) = document.shared()
    {
        let work = |&index: &usize| guarded(|| thin(index, &mut || read(index), &recipe));
        let indices: Vec<_> = pages.collect();
        return thinning::threads::in_order(&indices, workers, PAGES_AHEAD, work, |_, page| {
            deliver(page?)
        });
    }
    pages.try_for_each(|index| deliver(thin(index, &mut || document.read(index), recipe)?))
}

pub fn run(stages: &Stages, task: &Task<'_>) -> Outcome {
    let mut outcome = Outcome { skipped: task.is_already_done(), ..Outcome::default() };
    if outcome.skipped {
        outcome.verdicts.push(Verdict::of(check::Kind::Skipped, "its output exists".into()));
        return outcome;
    }
    if let Err(error) = guarded(|| process(stages, task, &mut outcome)) {
        // A failed file has one line to say.
        outcome.notes.remarks.clear();
        outcome.timings.clear();
        outcome.verdicts.retain(|verdict| !verdict.message.is_empty());
        outcome.verdicts.push(Verdict::of(check::Kind::Failed, format!("{error:#}")));
        outcome.error = Some(error);
    }
    outcome
}

/// A fault in a decoder must not stop the rest of a batch.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|payload| Err(internal_error(&*payload)))
}

fn internal_error(payload: &dyn Any) -> anyhow::Error {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let text = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default();
    anyhow!("internal error, perhaps from a damaged file: {text}")
}

struct Stopwatch(Instant);

impl Stopwatch {
    fn lap(&mut self) -> Duration {
        std::mem::replace(&mut self.0, Instant::now()).elapsed()
    }
}

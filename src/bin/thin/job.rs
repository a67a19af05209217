//! One input, from its file to everything that was asked of it. Nothing here prints a message.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};

use crate::binarize::{self, binarize};
use crate::check::{self, Check, Verdict};
use crate::files::shown;
use crate::notes::Notes;
use crate::page::Page;
use crate::plan::Task;
use crate::read::{self, Document, Kind};
use crate::recipe::{Hints, Recipe};
use crate::units::{self, Scale};
use crate::write::{self, Deferred, Writer};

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

/// An input's whole way.
fn process(stages: &Stages, task: &Task<'_>, outcome: &mut Outcome) -> Result<()> {
    let (file, mut clock) = (shown(task.input), Stopwatch(Instant::now()));
    let mut document = Document::open(task.input, stages.read)?;
    let pages = document.choose(stages.page)?;
    let is_text = document.kind == Kind::Text;
    let mut writer = Writer::new(&stages.write, &task.destinations, is_text, pages.len())?;
    let mut check = Check::new(
        &stages.check,
        task.golden.as_ref(),
        document.page_count(),
        &pages,
        &mut outcome.notes,
    )?;

    for index in pages.clone() {
        let mut notes = Notes::default();
        let picture = document.read(index)?;
        let (objects, mut origin) = binarize(picture, &stages.binarize, &mut notes)?;
        let scale = Scale::of(&mut origin.metadata, origin.size, &stages.units)?;
        let read = clock.lap();

        let hints = Hints {
            keeps_shape: writer.needs_shape(),
            shades: None,
            pixel: scale.typical(origin.size),
        };
        let pieces = stages.recipe.run(objects, hints, &mut notes)?;
        let thin = clock.lap();

        let page = Page::new(&file, index, origin, scale, &stages.recipe, pieces);
        let judged = check.judge(&page, &mut notes).map(|verdict| outcome.verdicts.push(verdict));
        let delivered = judged.and_then(|()| writer.add(&page, &mut notes));
        // A difference is told even if a file then cannot be written.
        outcome.notes.absorb(notes, (pages.len() > 1).then_some(index + 1));
        delivered?;
        outcome.timings.push(Timing { read, thin, write: clock.lap() });
    }
    outcome.deferred = writer.finish();
    Ok(())
}

pub fn run(stages: &Stages, task: &Task<'_>) -> Outcome {
    let mut outcome = Outcome { skipped: task.is_already_done(), ..Outcome::default() };
    if outcome.skipped {
        outcome.verdicts.push(Verdict::of(check::Kind::Skipped, "its output exists".into()));
        return outcome;
    }
    // A fault in a decoder must not stop the rest of a batch.
    let result = panic::catch_unwind(AssertUnwindSafe(|| process(stages, task, &mut outcome)));
    if let Err(error) = result.unwrap_or_else(|payload| Err(internal_error(&*payload))) {
        // A failed file has one line to say.
        outcome.notes.remarks.clear();
        outcome.timings.clear();
        outcome.verdicts.retain(|verdict| !verdict.message.is_empty());
        outcome.verdicts.push(Verdict::of(check::Kind::Failed, format!("{error:#}")));
        outcome.error = Some(error);
    }
    outcome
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

//! Processes the inputs in parallel, and reports on them in their original order.

mod collector;

use std::num::NonZeroUsize;

use anyhow::Result;

use crate::job::{self, Stages};
use crate::messages::Console;
use crate::messages::status::{Status, is_closed_pipe};
use crate::plan::{Input, Plan};
use crate::report;
use collector::Collector;

/// The limit on `--jobs`. More threads would only exhaust the system's resources.
const MOST_THREADS: usize = 1024;

/// How many files each worker may run ahead of the file that is reported next. Tuned: with fewer,
/// workers wait for one slow file. With more, more finished outcomes wait in memory.
const FILES_AHEAD: usize = 32;

pub struct Settings {
    threads: usize,
    /// How many files are processed at the same time.
    workers: usize,
    shows_timings: bool,
    report: report::Settings,
}

impl Settings {
    pub fn new(
        jobs: Option<NonZeroUsize>,
        files: usize,
        shows_timings: bool,
        report: report::Settings,
    ) -> Self {
        let cores = || std::thread::available_parallelism().ok();
        let threads = jobs.or_else(cores).map_or(1, NonZeroUsize::get).min(MOST_THREADS);
        Self { threads, workers: threads.min(files).max(1), shows_timings, report }
    }

    pub fn threads_for_each_file(&self) -> usize {
        self.threads / self.workers
    }
}

pub fn run(settings: &Settings, plan: &Plan, stages: &Stages, console: &Console) -> Result<Status> {
    // A panic is reported as the error of its file, so Rust's own message is silenced.
    std::panic::set_hook(Box::new(|_| {}));
    let mut collector = Collector::new(plan, console, settings)?;
    let mut work = || {
        let job = |input: &Input| job::run(stages, &plan.task(input));
        let deliver = |input: &Input, outcome| collector.add(&input.path, outcome);
        thinning::threads::in_order(&plan.inputs, settings.workers, FILES_AHEAD, job, deliver)?;
        collector.add_stale_goldens()
    };
    // The progress bar would be drawn through a skeleton that is printed.
    let result = if plan.prints_skeleton() {
        work()
    } else {
        console.with_progress(plan.inputs.len(), &stages.activity, work)
    };
    let status = collector.status();
    // A run that has failed says only why.
    if result.is_ok() && status != Status::Failed {
        for note in plan.idle_flags() {
            console.remark(&format!("note: {note}"));
        }
    }
    let has_more_work = collector.has_work_beyond_pipes();
    match result.and_then(|()| collector.finish()) {
        Err(error) if !is_closed_pipe(&error) => Err(error),
        Err(_) if has_more_work => Ok(Status::Failed),
        _ => Ok(status),
    }
}

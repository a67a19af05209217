//! Runs the inputs side by side, and reports on them in their own order.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;

use anyhow::{Context, Result, ensure};

use super::console::{Console, shown};
use super::inputs::Input;
use super::job::{self, Outcome};
use super::plan::Plan;
use super::{Status, columns, is_closed_pipe};
use crate::write::table::{Style, Table};
use crate::write::{is_stream, resolved};

/// How many files each worker may be ahead of the report. It bounds the rows held in memory.
const LEAD: usize = 32;

pub fn run(plan: &Plan, console: &Console) -> Result<Status> {
    // A panic is reported as that file's error.
    std::panic::set_hook(Box::new(|_| {}));
    let mut report = Report::new(plan, console)?;
    // The bar would be drawn through a skeleton that is printed.
    let mut work = || for_each_outcome(plan, |input, outcome| report.add(input, outcome));
    let result = if plan.prints_skeleton() {
        work()
    } else {
        console.with_progress(plan.inputs.len(), work)
    };
    let (status, owes_more) = (report.status(), report.owes_more_than_a_pipe());
    match result.and_then(|()| report.finish()) {
        Err(error) if !is_closed_pipe(&error) => Err(error),
        Err(_) if owes_more => Ok(Status::Failed),
        _ => Ok(status),
    }
}

/// Stops at the first error from `deliver`.
fn for_each_outcome(
    plan: &Plan,
    mut deliver: impl FnMut(&Input, Outcome) -> Result<()>,
) -> Result<()> {
    let build = || rayon::ThreadPoolBuilder::new().num_threads(plan.workers).build().ok();
    let Some(pool) = (plan.workers > 1).then(build).flatten() else {
        return plan.inputs.iter().try_for_each(|input| deliver(input, job::run(plan, input)));
    };
    let stopped = &AtomicBool::new(false);
    pool.in_place_scope_fifo(|scope| {
        let mut started = plan.inputs.iter().map(|input| {
            let (sender, outcome) = mpsc::sync_channel(1);
            scope.spawn_fifo(move |_| {
                if !stopped.load(Ordering::Relaxed) {
                    sender.send(job::run(plan, input)).ok();
                }
            });
            (input, outcome)
        });
        let mut waiting: VecDeque<_> = started.by_ref().take(LEAD * plan.workers).collect();
        while let Some((input, outcome)) = waiting.pop_front() {
            deliver(input, outcome.recv()?)
                .inspect_err(|_| stopped.store(true, Ordering::Relaxed))?;
            waiting.extend(started.next());
        }
        Ok(())
    })
}

struct Report<'a> {
    plan: &'a Plan,
    console: &'a Console,
    /// `--stats` and `--branches`.
    tables: [Option<(&'a Path, Table)>; 2],
    done: usize,
    skipped: usize,
    different: usize,
    failed: usize,
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", shown(path))
}

impl<'a> Report<'a> {
    fn new(plan: &'a Plan, console: &'a Console) -> Result<Self> {
        let create = |path: &'a Option<PathBuf>, style: Option<Style>, columns: &[&str]| {
            let (Some(path), Some(style)) = (path.as_deref(), style) else {
                return anyhow::Ok(None);
            };
            // A table may well be wanted inside the output folder.
            if let Some(folder) = plan
                .args
                .out_dir
                .as_ref()
                .filter(|folder| resolved(path).starts_with(resolved(folder)))
            {
                std::fs::create_dir_all(folder).with_context(|| cannot_write(folder))?;
            }
            Ok(Some((
                path,
                Table::create(path, style, columns).with_context(|| cannot_write(path))?,
            )))
        };
        let tables = [
            create(&plan.args.stats, plan.stats_style, &columns::STATS)?,
            create(&plan.args.branches, plan.branches_style, &columns::BRANCHES)?,
        ];
        Ok(Self { plan, console, tables, done: 0, skipped: 0, different: 0, failed: 0 })
    }

    fn add(&mut self, input: &Input, outcome: Outcome) -> Result<()> {
        let console = self.console;
        let file = if *input.path == *"-" { "standard input".into() } else { shown(&input.path) };
        outcome.notes.0.iter().for_each(|note| console.remark(&format!("{file}: {note}")));
        outcome.differences.iter().for_each(|how| console.error(&format!("{file}: {how}")));
        *match outcome.error {
            Some(error) if is_closed_pipe(&error) => return Err(error),
            Some(error) => {
                console.error(&format!("{file}: {error:#}"));
                &mut self.failed
            }
            None if outcome.skipped => &mut self.skipped,
            None if outcome.differences.is_empty() => &mut self.done,
            None => &mut self.different,
        } += 1;
        for timing in outcome.timings.iter().filter(|_| self.plan.args.timings) {
            let [read, thin, write] = timing.map(|part| part.as_secs_f64() * 1e3);
            let name = if self.plan.is_batch { format!(" file={file}") } else { String::new() };
            console.print(&format!("read={read:.3}ms thin={thin:.3}ms write={write:.3}ms{name}"));
        }
        console.advance();
        for (table, rows) in self.tables.iter_mut().zip([outcome.stats, outcome.branches]) {
            if let Some((path, table)) = table {
                console.suspend(|| table.append(&rows)).with_context(|| cannot_write(path))?;
            }
        }
        if !outcome.comparison.is_empty() {
            console.suspend(|| io::stdout().write_all(outcome.comparison.as_bytes()))?;
        }
        Ok(())
    }

    fn status(&self) -> Status {
        match (self.failed, self.different) {
            (0, 0) => Status::Success,
            (0, _) => Status::Different,
            _ => Status::Failed,
        }
    }

    /// Whether to stop now would leave a check unmade or a file unwritten.
    fn owes_more_than_a_pipe(&self) -> bool {
        let reported = self.done + self.skipped + self.different + self.failed;
        (reported < self.plan.inputs.len() && self.plan.does_more_than_print())
            || self.tables.iter().flatten().any(|(path, _)| !is_stream(path))
    }

    fn finish(self) -> Result<()> {
        let Self { done, skipped, different, failed, .. } = self;
        ensure!(
            self.plan.args.check.is_none() || done + different + failed > 0,
            "--skip-existing left no input, so nothing was checked"
        );
        // A run that thinned nothing leaves the tables of an earlier one as they were.
        if done + different > 0 || skipped + failed == 0 {
            for (path, table) in self.tables.into_iter().flatten() {
                table.commit().with_context(|| cannot_write(path))?;
            }
        }
        if self.plan.is_batch {
            self.console.remark(&format!(
                "{done} done, {skipped} skipped, {different} different, {failed} failed"
            ));
        }
        Ok(())
    }
}

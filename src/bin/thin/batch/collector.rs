//! Prints the outcome of each input, adds it to the tables and reports, and counts it.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::Settings;
use crate::check::{Kind, Verdict};
use crate::files::{cannot_write, is_stream, shown};
use crate::job::{Outcome, Timing};
use crate::messages::Console;
use crate::messages::status::{Status, is_closed_pipe};
use crate::plan::Plan;
use crate::report::Reports;
use crate::write::tables::TableFile;
use crate::write::{Deferred, PlannedTable};

pub struct Collector<'a> {
    plan: &'a Plan,
    console: &'a Console,
    settings: &'a Settings,
    reports: Reports<'a>,
    /// The open file of each of the plan's tables.
    tables: Vec<TableFile>,
    tally: Tally,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    done: usize,
    skipped: usize,
    different: usize,
    failed: usize,
    stale: usize,
}

impl Tally {
    fn count(&mut self, outcome: &Outcome) {
        if outcome.error.is_some() {
            self.failed += 1;
        } else if outcome.skipped {
            self.skipped += 1;
        } else if outcome.notes.differences.is_empty() {
            self.done += 1;
        } else {
            self.different += 1;
        }
    }

    fn total(self) -> usize {
        self.done + self.skipped + self.different + self.failed
    }
}

impl<'a> Collector<'a> {
    pub fn new(plan: &'a Plan, console: &'a Console, settings: &'a Settings) -> Result<Self> {
        let create = |PlannedTable { target, style, names, .. }: &PlannedTable| {
            TableFile::create(target, *style, names).with_context(|| cannot_write(&target.path))
        };
        let tables = plan.tables.iter().map(create).collect::<Result<_>>()?;
        Ok(Self {
            plan,
            console,
            settings,
            reports: Reports::new(&plan.reports, &settings.report)?,
            tables,
            tally: Tally::default(),
        })
    }

    pub fn add(&mut self, input: &Path, mut outcome: Outcome) -> Result<()> {
        let file = if input == "-" { "standard input".into() } else { shown(input) };
        for remark in &outcome.notes.remarks {
            self.console.remark(&format!("{file}: {remark}"));
        }
        for difference in &outcome.notes.differences {
            self.console.error(&format!("{file}: {difference}"));
        }
        if let Some(closed_pipe) = outcome.error.take_if(|error| is_closed_pipe(error)) {
            return Err(closed_pipe);
        }
        if let Some(error) = &outcome.error {
            self.console.error(&format!("{file}: {error:#}"));
        }
        self.tally.count(&outcome);
        self.reports.add(input, &outcome.verdicts)?;
        if self.settings.shows_timings {
            for timing in &outcome.timings {
                self.show(timing, &file);
            }
        }
        self.console.advance();
        self.deliver(&outcome.deferred)
    }

    fn show(&self, timing: &Timing, file: &str) {
        let milliseconds = |part: Duration| part.as_secs_f64() * 1e3;
        let [read, thin, write] = [timing.read, timing.thin, timing.write].map(milliseconds);
        let name = if self.plan.is_batch { format!(" file={file}") } else { String::new() };
        self.console.print(&format!("read={read:.3}ms thin={thin:.3}ms write={write:.3}ms{name}"));
    }

    /// Appends one input's rows to the shared tables, and prints its text to standard output.
    fn deliver(&mut self, deferred: &Deferred) -> Result<()> {
        for (index, file) in self.tables.iter_mut().enumerate() {
            let appended = self.console.suspend(|| file.append(deferred.rows.get(index)));
            appended.with_context(|| cannot_write(&self.plan.tables[index].target.path))?;
        }
        if !deferred.printed.is_empty() {
            self.console.suspend(|| io::stdout().write_all(deferred.printed.as_bytes()))?;
        }
        Ok(())
    }

    pub fn add_stale_goldens(&mut self) -> Result<()> {
        const WHY: &str = "no input accounts for this golden image";
        let is_strict = self.settings.report.is_strict;
        let stale = self.plan.stale_goldens();
        if is_strict && stale.is_none() {
            self.console
                .remark("note: no folder was searched, so --strict could find no stale golden");
        }
        for path in stale.into_iter().flatten() {
            if is_strict {
                self.console.error(&format!("{}: stale: {WHY}", shown(&path)));
            } else {
                self.console.remark(&format!("{}: note: stale: {WHY}", shown(&path)));
            }
            self.tally.stale += 1;
            self.reports.add(&path, &[Verdict::of(Kind::Stale, WHY.into())])?;
        }
        Ok(())
    }

    pub fn status(&self) -> Status {
        match self.tally {
            Tally { failed: 0, stale: 1.., .. } if self.settings.report.is_strict => {
                Status::Different
            }
            Tally { failed: 0, different: 0, .. } => Status::Success,
            Tally { failed: 0, .. } => Status::Different,
            _ => Status::Failed,
        }
    }

    /// Whether stopping now, because a pipe was closed, would leave a check undone or a file
    /// unwritten.
    pub fn has_work_beyond_pipes(&self) -> bool {
        let is_unfinished = self.tally.total() < self.plan.inputs.len();
        (is_unfinished && self.plan.does_more_than_print())
            || self.plan.reports.iter().any(|(target, _)| !is_stream(&target.path))
            || self.plan.tables.iter().any(|table| !is_stream(&table.target.path))
    }

    /// The last line of a batch. A check counts verdicts, as its reports do. Any other run counts
    /// files.
    fn summary(&self) -> String {
        if !self.plan.checks() {
            let Tally { done, skipped, different, failed, .. } = self.tally;
            return format!(
                "{done} done, {skipped} skipped, {different} different, {failed} failed"
            );
        }
        let counts = self.reports.counts();
        let kinds = [
            Kind::Passed,
            Kind::Skipped,
            Kind::Different,
            Kind::Missing,
            Kind::Failed,
            Kind::Stale,
        ];
        let is_listed =
            |&kind: &Kind| counts.of(kind) > 0 || !matches!(kind, Kind::Missing | Kind::Stale);
        let listed = kinds.into_iter().filter(is_listed);
        listed
            .map(|kind| format!("{} {}", counts.of(kind), kind.name()))
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn finish(self) -> Result<()> {
        let Tally { done, skipped, different, failed, .. } = self.tally;
        let summary = self.summary();
        self.reports.finish()?;
        ensure!(
            !self.plan.compares_with_goldens() || done + different + failed > 0,
            "--skip-existing left no input, so nothing was checked"
        );
        // A run that thinned nothing leaves the tables of an earlier one as they were.
        if done + different > 0 || skipped + failed == 0 {
            for (file, planned) in self.tables.into_iter().zip(&self.plan.tables) {
                file.commit().with_context(|| cannot_write(&planned.target.path))?;
            }
        }
        if self.plan.is_batch {
            self.console.remark(&summary);
        }
        Ok(())
    }
}

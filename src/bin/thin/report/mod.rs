//! `--report`: writes every verdict of a run, for a CI service, for scripts or for people.
//!
//! The counts come first in a report but are known last, so the entries wait in a temporary file.

mod command;
mod html;
mod junit;
mod table;

use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};
use tempfile::SpooledTempFile;

use crate::check::{Kind, Verdict};
use crate::files::{Target, cannot_write, extension_of, is_stream, shown};
use crate::write::tables::Style;
pub use command::Flags;

/// A report's entries are kept in memory up to this many bytes, and then in a temporary file.
const MOST_IN_MEMORY: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    JUnit,
    Html,
    Table(Style),
}

impl Form {
    pub fn for_path(path: &Path) -> Result<Self> {
        Ok(match (&*extension_of(path), Style::for_path(path)) {
            ("xml", _) => Self::JUnit,
            ("html" | "htm", _) => Self::Html,
            (_, Ok(style)) => Self::Table(style),
            _ => bail!(
                "a report's name must end in .xml, .html, .csv, .json or .jsonl, or be - for standard output"
            ),
        })
    }
}

pub struct Settings {
    /// Whether a stale golden is a failure.
    pub is_strict: bool,
    pub flags: Flags,
}

pub struct Entry<'a> {
    pub file: &'a Path,
    pub verdict: &'a Verdict,
    /// Whether the file has other verdicts too.
    pub is_one_of_many: bool,
}

impl Entry<'_> {
    fn title(&self) -> String {
        let page = self.verdict.page.filter(|&index| self.is_one_of_many || index > 0);
        format!(
            "{}{}",
            shown(self.file),
            page.map_or(String::new(), |index| format!(", page {}", index + 1))
        )
    }
}

/// The number of verdicts of each kind.
#[derive(Default)]
pub struct Counts([usize; Kind::ALL.len()]);

impl Counts {
    pub fn of(&self, kind: Kind) -> usize {
        self.0[kind as usize]
    }
}

pub trait Report {
    fn add(&mut self, entry: &Entry<'_>, settings: &Settings) -> Result<()>;

    fn write(&mut self, out: &mut dyn Write, counts: &Counts, settings: &Settings) -> Result<()>;
}

pub struct Reports<'a> {
    settings: &'a Settings,
    reports: Vec<(&'a Target, Box<dyn Report>)>,
    counts: Counts,
}

impl<'a> Reports<'a> {
    /// Starts the reports. Each file is tried now, so that one that cannot be written is refused
    /// before the run.
    pub fn new(planned: &'a [(Target, Form)], settings: &'a Settings) -> Result<Self> {
        let mut reports = Vec::new();
        for (target, form) in planned {
            if !is_stream(&target.path) {
                target.create().with_context(|| cannot_write(&target.path))?;
            }
            let report: Box<dyn Report> = match *form {
                Form::JUnit => Box::new(junit::JUnit::default()),
                Form::Html => Box::new(html::Html::default()),
                Form::Table(style) => Box::new(table::Table::new(style)),
            };
            reports.push((target, report));
        }
        Ok(Self { settings, reports, counts: Counts::default() })
    }

    pub fn add(&mut self, file: &Path, verdicts: &[Verdict]) -> Result<()> {
        for verdict in verdicts {
            self.counts.0[verdict.kind as usize] += 1;
            let entry = Entry { file, verdict, is_one_of_many: verdicts.len() > 1 };
            for (target, report) in &mut self.reports {
                report.add(&entry, self.settings).with_context(|| cannot_write(&target.path))?;
            }
        }
        Ok(())
    }

    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    /// Writes every report, even if one of them fails, and returns the first error.
    pub fn finish(self) -> Result<()> {
        let save = |(target, mut report): (&Target, Box<dyn Report>)| {
            target.save(|out| report.write(out, &self.counts, self.settings))
        };
        let results: Vec<_> = self.reports.into_iter().map(save).collect();
        results.into_iter().collect()
    }
}

/// Holds a report's entries until the counts that come before them are known.
struct Spool(BufWriter<SpooledTempFile>);

impl Default for Spool {
    fn default() -> Self {
        Self(BufWriter::new(SpooledTempFile::new(MOST_IN_MEMORY)))
    }
}

impl Spool {
    fn copy_to(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.0.rewind()?;
        io::copy(self.0.get_mut(), out).map(drop)
    }
}

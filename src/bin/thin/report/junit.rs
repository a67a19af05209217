//! The JUnit XML report, which a CI service shows in its own view of tests.

use std::io::Write;
use std::time::Duration;

use anyhow::Result;

use super::{Counts, Entry, Report, Settings, Spool, command};
use crate::check::Kind;
use crate::write::markup::escaped;

#[derive(Default)]
pub struct JUnit {
    cases: Spool,
    time: Duration,
}

/// Returns the name of the XML element within a test case, or `None` if the case passed.
fn element(kind: Kind, settings: &Settings) -> Option<&'static str> {
    match kind {
        Kind::Passed | Kind::Done => None,
        Kind::Different | Kind::Missing => Some("failure"),
        Kind::Stale if settings.is_strict => Some("failure"),
        Kind::Stale | Kind::Skipped => Some("skipped"),
        Kind::Failed => Some("error"),
    }
}

impl Report for JUnit {
    fn add(&mut self, entry: &Entry<'_>, settings: &Settings) -> Result<()> {
        let out = &mut self.cases.0;
        let verdict = entry.verdict;
        self.time += verdict.time;
        write!(out, r#"<testcase classname="thin" name="{}""#, escaped(&entry.title()))?;
        write!(out, r#" time="{:.3}""#, verdict.time.as_secs_f64())?;
        let Some(element) = element(verdict.kind, settings) else {
            return Ok(writeln!(out, "/>")?);
        };
        let kind = verdict.kind.name();
        let message = escaped(&verdict.message);
        write!(out, r#"><{element} type="{kind}" message="{message}">{message}"#)?;
        if let Some(command) = command::to_accept(entry, &settings.flags) {
            write!(out, "\nTo accept this: {}", escaped(&command))?;
        }
        Ok(writeln!(out, "</{element}></testcase>")?)
    }

    fn write(&mut self, out: &mut dyn Write, counts: &Counts, settings: &Settings) -> Result<()> {
        let count = |name: &str| -> usize {
            let kinds = Kind::ALL.into_iter().filter(|&kind| element(kind, settings) == Some(name));
            kinds.map(|kind| counts.of(kind)).sum()
        };
        let tests: usize = counts.0.iter().sum();
        let [failures, errors, skipped] = ["failure", "error", "skipped"].map(count);
        let time = self.time.as_secs_f64();
        let totals = format!(
            r#"name="thin" time="{time:.3}" tests="{tests}" failures="{failures}" errors="{errors}""#
        );
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        // Jenkins's schema allows `skipped` only on the inner element.
        writeln!(out, "<testsuites {totals}>\n<testsuite {totals} skipped=\"{skipped}\">")?;
        self.cases.copy_to(out)?;
        Ok(writeln!(out, "</testsuite>\n</testsuites>")?)
    }
}

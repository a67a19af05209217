//! The report as a table of verdicts, for scripts.

use std::io::Write;

use anyhow::Result;
use thinning::Cell::{Empty, Integer, Text, Thousandths};

use super::{Counts, Entry, Report, Settings, Spool};
use crate::files::shown;
use crate::write::tables::{Rows, Style};

const COLUMNS: &[&str] =
    &["file", "page", "verdict", "missing_pixels", "extra_pixels", "distance", "message"];

pub struct Table {
    rows: Rows,
    spool: Spool,
    is_empty: bool,
}

impl Table {
    pub fn new(style: Style) -> Self {
        Self { rows: Rows::new(style, COLUMNS.into()), spool: Spool::default(), is_empty: true }
    }
}

impl Report for Table {
    fn add(&mut self, &Entry { file, verdict, .. }: &Entry<'_>, _: &Settings) -> Result<()> {
        self.rows.encoded.clear();
        self.rows.push(&[
            Text(&shown(file)),
            verdict.page.map_or(Empty, |index| Integer(index as i64 + 1)),
            Text(verdict.kind.name()),
            verdict.deviation.map_or(Empty, |deviation| Integer(deviation.missing as i64)),
            verdict.deviation.map_or(Empty, |deviation| Integer(deviation.extra as i64)),
            verdict
                .deviation
                .filter(|deviation| deviation.distance.is_finite())
                .map_or(Empty, |deviation| Thousandths(deviation.distance)),
            if verdict.message.is_empty() { Empty } else { Text(&verdict.message) },
        ])?;
        let bytes = self.rows.style.continued(&self.rows.encoded, &mut self.is_empty);
        Ok(self.spool.0.write_all(bytes)?)
    }

    fn write(&mut self, out: &mut dyn Write, _: &Counts, _: &Settings) -> Result<()> {
        out.write_all(self.rows.style.head(&self.rows.names).as_bytes())?;
        self.spool.copy_to(out)?;
        Ok(out.write_all(self.rows.style.tail().as_bytes())?)
    }
}

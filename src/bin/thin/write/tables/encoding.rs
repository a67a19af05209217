//! Rows of named values, as JSON Lines, a JSON array or CSV.

use std::fmt::{self, Write as _};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail};

use super::{Output, extension_of, is_stream};

#[derive(Clone, Copy)]
pub enum Cell<'a> {
    Text(&'a str),
    Count(u64),
    /// Written to three decimals.
    Measure(f64),
    /// Written in full.
    Exact(f64),
    Empty,
}

/// As CSV has it.
impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            // A spreadsheet would run such text as a formula.
            Self::Text(text)
                if text != "-" && text.starts_with(['=', '+', '-', '@', '\t', '\r']) =>
            {
                write!(f, "'{text}")
            }
            Self::Text(text) => f.write_str(text),
            Self::Count(count) => count.fmt(f),
            // Always with a decimal point, so that readers take the column for reals.
            Self::Measure(value) => {
                let thousandths = (value * 1000.0).round() as u64;
                write!(f, "{}.{:03}", thousandths / 1000, thousandths % 1000)
            }
            Self::Exact(value) => value.fmt(f),
            Self::Empty => Ok(()),
        }
    }
}

pub fn json_object(row: &[(&str, Cell<'_>)]) -> String {
    let mut json = String::with_capacity(256);
    for (i, (name, cell)) in row.iter().enumerate() {
        json.extend([if i == 0 { "{\"" } else { ",\"" }, name, "\":"]);
        match cell {
            // JSON lets the control characters above ASCII stand raw, but a terminal obeys them.
            Cell::Text(text) => {
                for c in serde_json::Value::from(*text).to_string().chars() {
                    match c.is_control() {
                        true => json.push_str(&format!("\\u{:04x}", u32::from(c))),
                        false => json.push(c),
                    }
                }
            }
            Cell::Empty => json.push_str("null"),
            number => write!(json, "{number}").unwrap_or_default(),
        }
    }
    json + "}"
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    JsonLines,
    JsonArray,
    Csv,
}

impl Style {
    pub fn for_path(path: &Path) -> Result<Self> {
        Ok(match &*extension_of(path) {
            "jsonl" | "ndjson" => Self::JsonLines,
            "json" => Self::JsonArray,
            "csv" => Self::Csv,
            _ if is_stream(path) => Self::JsonLines,
            _ => bail!(
                "a table's name must end in .csv, .json or .jsonl, or be - for standard output"
            ),
        })
    }

    /// Adds rows to `bytes`, which any thread may do before [`Table::append`] puts them in order.
    pub fn encode<'a, const N: usize>(
        self,
        rows: impl IntoIterator<Item = [(&'a str, Cell<'a>); N]>,
        bytes: &mut Vec<u8>,
    ) -> io::Result<()> {
        let mut rows = rows.into_iter();
        match self {
            Self::JsonLines => rows.try_for_each(|row| writeln!(bytes, "{}", json_object(&row))),
            Self::JsonArray => rows.try_for_each(|row| write!(bytes, ",\n{}", json_object(&row))),
            Self::Csv => {
                let (mut csv, mut field) = (csv::Writer::from_writer(bytes), String::new());
                for row in rows {
                    for (_, cell) in row {
                        field.clear();
                        write!(field, "{cell}").map_err(io::Error::other)?;
                        csv.write_field(&field)?;
                    }
                    csv.write_record(None::<&str>)?;
                }
                csv.flush()
            }
        }
    }
}

/// A table that is being written.
pub struct Table {
    out: Output,
    style: Style,
    is_empty: bool,
}

impl Table {
    pub fn create(path: &Path, style: Style, columns: &[&str]) -> io::Result<Self> {
        let mut out = Output::create(path)?;
        match style {
            Style::JsonLines => {}
            Style::JsonArray => write!(out, "[")?,
            Style::Csv => writeln!(out, "{}", columns.join(","))?,
        }
        Ok(Self { out, style, is_empty: true })
    }

    pub fn append(&mut self, encoded: &[u8]) -> io::Result<()> {
        let after_first_comma = encoded.strip_prefix(b",").filter(|_| self.is_empty);
        self.out.write_all(after_first_comma.unwrap_or(encoded))?;
        self.is_empty &= encoded.is_empty();
        // Whoever reads a pipe gets each file's rows as soon as they are known.
        self.out.flush()
    }

    pub fn commit(mut self) -> io::Result<()> {
        if self.style == Style::JsonArray {
            writeln!(self.out, "\n]")?;
        }
        self.out.commit()
    }
}

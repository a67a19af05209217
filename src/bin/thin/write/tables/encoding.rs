//! Rows as JSON Lines, a JSON array or CSV.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail};
use thinning::{Cell, Error, memory};

use super::cells::{push_csv, push_json};
use crate::files::{Output, Target, extension_of, is_stream};

/// No row is longer, unless its file's name has over a thousand letters.
const ROOM_FOR_A_ROW: usize = 2048;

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

    pub fn head(self, names: &[&str]) -> String {
        match self {
            Self::JsonLines => String::new(),
            Self::JsonArray => "[".into(),
            Self::Csv => names.join(",") + "\n",
        }
    }

    /// Returns encoded rows as they must be written after the head or after other rows. In a JSON
    /// array every row starts with a comma, which the first row must lose.
    pub fn continued<'a>(self, rows: &'a [u8], is_first: &mut bool) -> &'a [u8] {
        let has_spare_comma = self == Self::JsonArray && *is_first && !rows.is_empty();
        *is_first &= rows.is_empty();
        &rows[usize::from(has_spare_comma)..]
    }

    pub fn tail(self) -> &'static str {
        if self == Self::JsonArray { "\n]\n" } else { "" }
    }
}

/// One input's rows, which any thread may encode before [`TableFile::append`] puts them in order.
pub struct Rows {
    pub style: Style,
    pub names: Vec<&'static str>,
    pub encoded: Vec<u8>,
}

impl Rows {
    pub fn new(style: Style, names: Vec<&'static str>) -> Self {
        Self { style, names, encoded: Vec::new() }
    }

    pub fn push(&mut self, row: &[Cell<'_>]) -> Result<(), Error> {
        let bytes = &mut self.encoded;
        memory::reserve(bytes, ROOM_FOR_A_ROW)?;
        match self.style {
            Style::JsonLines => {
                push_json_object(bytes, &self.names, row);
                bytes.push(b'\n');
            }
            Style::JsonArray => {
                bytes.extend(b",\n");
                push_json_object(bytes, &self.names, row);
            }
            Style::Csv => {
                for &cell in row {
                    push_csv(bytes, cell);
                    bytes.push(b',');
                }
                bytes.pop();
                bytes.push(b'\n');
            }
        }
        Ok(())
    }
}

/// A table that is being written.
pub struct TableFile {
    out: Output,
    style: Style,
    names: Vec<&'static str>,
    /// The head waits for the first input, since only then is it known whether a pipe holds a volume.
    has_head: bool,
    is_empty: bool,
}

impl TableFile {
    pub fn create(target: &Target, style: Style, names: &[&'static str]) -> io::Result<Self> {
        Ok(Self {
            out: target.create()?,
            style,
            names: names.into(),
            has_head: false,
            is_empty: true,
        })
    }

    /// Adds the rows of one input, if it has any.
    pub fn append(&mut self, rows: Option<&Rows>) -> io::Result<()> {
        if !std::mem::replace(&mut self.has_head, true) {
            self.names = rows.map_or(&self.names, |rows| &rows.names).clone();
            self.out.write_all(self.style.head(&self.names).as_bytes())?;
        }
        if let Some(rows) = rows {
            if rows.names != self.names && self.style == Style::Csv {
                return Err(io::Error::other(
                    "a volume from a pipe has other columns than flat images",
                ));
            }
            self.out.write_all(self.style.continued(&rows.encoded, &mut self.is_empty))?;
        }
        // The flush lets the reader of a pipe get each file's rows as soon as they are known.
        self.out.flush()
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.append(None)?;
        self.out.write_all(self.style.tail().as_bytes())?;
        self.out.commit()
    }
}

pub fn push_json_object(out: &mut Vec<u8>, names: &[&str], row: &[Cell<'_>]) {
    for (i, (name, &cell)) in names.iter().zip(row).enumerate() {
        for part in [if i == 0 { "{\"" } else { ",\"" }, name, "\":"] {
            out.extend(part.as_bytes());
        }
        push_json(out, cell);
    }
    out.push(b'}');
}

//! One value of a table, as CSV and JSON spell it.

use std::fmt::{self, Write};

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

impl Cell<'_> {
    pub fn count(count: usize) -> Self {
        Self::Count(count as u64)
    }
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

pub fn json_object(columns: &[&str], row: &[Cell<'_>]) -> String {
    let mut json = String::with_capacity(256);
    for (i, (name, cell)) in columns.iter().zip(row).enumerate() {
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

//! One value of a table, as CSV and JSON spell it.

use std::fmt::{self};

#[derive(Clone, Copy)]
pub enum Cell<'a> {
    Text(&'a str),
    Count(u64),
    /// Written to three decimals.
    Measure(f64),
    /// Written to so many decimals.
    Fixed(f64, usize),
    Label(i64),
    Flag(bool),
    /// Written in full.
    Exact(f64),
    Empty,
}

impl Cell<'_> {
    pub fn count(count: usize) -> Self {
        Self::Count(count as u64)
    }

    /// Tables count from 1.
    pub fn number(index: usize) -> Self {
        Self::count(index + 1)
    }
}

/// As CSV has it.
impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(text) => {
                // A spreadsheet would run such text as a formula.
                let guard = if text != "-" && text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
                    "'"
                } else {
                    ""
                };
                match text.contains([',', '"', '\r', '\n']) {
                    true => write!(f, "\"{guard}{}\"", text.replace('"', "\"\"")),
                    false => write!(f, "{guard}{text}"),
                }
            }
            Self::Count(count) => count.fmt(f),
            // Always with a decimal point, so that readers take the column for reals.
            Self::Measure(value) => {
                let thousandths = (value.abs() * 1000.0).round() as u64;
                let sign = if value < 0.0 && thousandths > 0 { "-" } else { "" };
                write!(f, "{sign}{}.{:03}", thousandths / 1000, thousandths % 1000)
            }
            Self::Fixed(value, decimals) => write!(f, "{value:.decimals$}"),
            Self::Label(label) => label.fmt(f),
            Self::Flag(flag) => flag.fmt(f),
            Self::Exact(value) => value.fmt(f),
            Self::Empty => Ok(()),
        }
    }
}

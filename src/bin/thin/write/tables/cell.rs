//! One value of a table, as CSV and JSON spell it.

use std::io::Write;

use crate::write::decimal::{push_thousandths, push_whole};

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

    #[inline]
    pub fn push_csv(&self, out: &mut Vec<u8>) {
        match *self {
            Self::Text(text) => push_csv_text(out, text),
            Self::Count(count) => push_whole(out, count),
            // Always with a decimal point, so that readers take the column for reals.
            Self::Measure(value) => push_thousandths(out, value),
            Self::Fixed(value, decimals) => write!(out, "{value:.decimals$}").unwrap_or_default(),
            Self::Label(label) => write!(out, "{label}").unwrap_or_default(),
            Self::Flag(flag) => write!(out, "{flag}").unwrap_or_default(),
            Self::Exact(value) => write!(out, "{value}").unwrap_or_default(),
            Self::Empty => {}
        }
    }

    pub fn push_json(&self, out: &mut Vec<u8>) {
        match *self {
            Self::Text(text) => push_json_text(out, text),
            Self::Empty => out.extend(b"null"),
            _ => self.push_csv(out),
        }
    }
}

fn push_csv_text(out: &mut Vec<u8>, text: &str) {
    // A spreadsheet would run such text as a formula.
    let is_formula = text != "-" && text.starts_with(['=', '+', '-', '@', '\t', '\r']);
    let guard = if is_formula { "'" } else { "" };
    let is_special = |byte: u8| matches!(byte, b',' | b'"' | b'\r' | b'\n');
    if text.bytes().fold(false, |any, byte| any | is_special(byte)) {
        out.extend(format!("\"{guard}{}\"", text.replace('"', "\"\"")).as_bytes());
    } else {
        out.extend(guard.as_bytes());
        out.extend(text.as_bytes());
    }
}

/// JSON lets the control characters above ASCII stand raw, but a terminal obeys them.
fn push_json_text(out: &mut Vec<u8>, text: &str) {
    for c in serde_json::Value::from(text).to_string().chars() {
        match c.is_control() {
            true => out.extend(format!("\\u{:04x}", u32::from(c)).as_bytes()),
            false => out.extend(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

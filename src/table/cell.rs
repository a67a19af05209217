//! One value of a table.

use std::fmt;
use std::io::Write;

use crate::Colour;
use crate::support::decimal::{push_thousandths, push_whole};

/// One value of a table. `Display` formats it as the command `thin` writes it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// A text, such as a name.
    Text(&'a str),
    /// A whole number, such as a count or a label.
    Integer(i64),
    /// A length or a coordinate in pixels, or an angle. It is written with three decimals.
    Thousandths(f64),
    /// A length in a real unit, and the number of decimals that it is written with.
    Fixed(f64, usize),
    /// A number that is written in full.
    Exact(f64),
    /// A value that is true or false.
    Flag(bool),
    /// A colour, which is written as the text `#rrggbb`.
    Colour(Colour),
    /// The column does not apply to this row.
    Empty,
}

impl Cell<'_> {
    /// The cell's value before any rounding, if it is a number.
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Integer(value) => Some(value as f64),
            Self::Thousandths(value) | Self::Fixed(value, _) | Self::Exact(value) => Some(value),
            Self::Text(_) | Self::Flag(_) | Self::Colour(_) | Self::Empty => None,
        }
    }

    /// Appends to `text` what `Display` would write, but several times as fast. Text is not
    /// escaped.
    #[inline]
    pub fn append_to(self, text: &mut Vec<u8>) {
        match self {
            Self::Text(name) => text.extend(name.as_bytes()),
            Self::Integer(value) => {
                if value < 0 {
                    text.push(b'-');
                }
                push_whole(text, value.unsigned_abs());
            }
            // The decimal point is always there, so that readers take the column for reals.
            Self::Thousandths(value) => push_thousandths(text, value),
            Self::Fixed(value, decimals) => write!(text, "{value:.decimals$}").unwrap_or_default(),
            Self::Exact(value) => write!(text, "{value}").unwrap_or_default(),
            Self::Flag(flag) => write!(text, "{flag}").unwrap_or_default(),
            Self::Colour(colour) => write!(text, "{colour}").unwrap_or_default(),
            Self::Empty => {}
        }
    }
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.append_to(&mut text);
        f.pad(&String::from_utf8_lossy(&text))
    }
}

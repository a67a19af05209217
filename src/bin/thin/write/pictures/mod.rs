//! The list of pictures for people. Each has a file.

mod compare;
mod overlay;
pub mod steps;

use std::path::Path;

use anyhow::Result;

use super::listed::Listed;
use crate::page::Page;
use crate::paint::Painting;

impl Listed for Illustration {
    const ALL: &[Self] = &[overlay::PICTURE, compare::PICTURE, steps::PICTURE];

    fn flag(&self) -> &'static str {
        self.flag
    }

    fn help(&self) -> &'static str {
        self.help
    }
}

pub struct Illustration {
    flag: &'static str,
    help: &'static str,
    /// What its name may end in. A stream gets the first.
    pub extensions: &'static [&'static str],
    /// Whether a batch gets one for each input, in a folder. Otherwise it refuses a batch.
    pub serves_batches: bool,
    /// Whether it also prints a table to standard output.
    pub prints: bool,
    pub runs_every_algorithm: bool,
    pub draw: fn(&Page<'_>, &Path) -> Result<Drawing>,
}

pub struct Drawing {
    pub file: Vec<u8>,
    pub printed: String,
}

impl Drawing {
    fn of(painting: &Painting) -> Result<Self> {
        Ok(Self { file: painting.to_png()?, printed: String::new() })
    }
}

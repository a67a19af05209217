//! The list of illustrations, which are pictures for people to look at. Each has its own file.

mod compare;
mod overlay;
pub mod steps;
mod trees;

use std::path::Path;

use anyhow::Result;

use super::listed::Listed;
use crate::messages::only_for_flat_images;
use crate::paint::Painting;
use crate::thinned::{AnyPage, FlatPage, VolumePage};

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
    /// The extensions that the picture's name may have. A stream gets the format of the first.
    pub extensions: &'static [&'static str],
    /// Whether a batch writes this picture for each input, into a folder. If not, the flag is
    /// refused in a batch.
    pub serves_batches: bool,
    /// Whether the flag also prints a table to standard output.
    pub prints: bool,
    pub runs_every_algorithm: bool,
    draw: fn(&FlatPage<'_>, &Path) -> Result<Drawing>,
    /// If this is `None`, the flag is refused for a volume.
    pub draw_volume: Option<fn(&VolumePage<'_>) -> Result<Drawing>>,
}

impl Illustration {
    pub fn of(&self, page: &AnyPage<'_>, path: &Path) -> Result<Drawing> {
        match page {
            AnyPage::Flat(page) => (self.draw)(page, path),
            AnyPage::Volume(page) => {
                self.draw_volume.ok_or_else(|| only_for_flat_images(self.flag))?(page)
            }
        }
    }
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

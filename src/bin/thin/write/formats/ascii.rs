//! Text output, with one character for each pixel.

use std::io::Write;
use std::str::FromStr;

use anyhow::Result;

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::thinned::FlatPage;

pub const FORMAT: Definition = Definition {
    name: "ascii",
    extensions: &["txt"],
    medium: Medium::TextPixels,
    needs_shape: false,
    keeps_labels: false,
    georeferencing: Georeferencing::Lost,
    caveats: |_, _| {},
    encoding: Encoding::OnePage(write),
};

#[derive(Clone, Copy)]
pub struct Chars {
    background: char,
    object: char,
}

impl Chars {
    /// Whether one of the two is background in any text. Such a pair says nothing about an input:
    /// `--chars '#.'` inverts the output alone.
    pub fn has_a_blank(self) -> bool {
        [self.background, self.object].iter().any(|c| ['.', ' ', '0'].contains(c))
    }
}

impl From<Chars> for [char; 2] {
    fn from(chars: Chars) -> Self {
        [chars.background, chars.object]
    }
}

impl FromStr for Chars {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.chars().collect::<Vec<_>>()[..] {
            [background, object] if background != object && !text.contains(char::is_control) => {
                Ok(Self { background, object })
            }
            _ => Err("expected two different characters, background then object, as in ' #' or 01"),
        }
    }
}

fn write(out: &mut dyn Write, page: &FlatPage<'_>, settings: &Settings) -> Result<()> {
    let skeleton = page.skeleton()?;
    let chars = settings.chars;
    let mut line = String::new();
    for y in 0..skeleton.height() {
        let cell = |x| if skeleton.get(x, y) { chars.object } else { chars.background };
        line.clear();
        line.extend((0..skeleton.width()).map(cell));
        writeln!(out, "{line}")?;
    }
    Ok(())
}

//! `--object`, which selects the object's pixels by the values that they store.

use std::ops::RangeInclusive;
use std::str::FromStr;

use anyhow::Result;
use thinning::Bitmap;
use thinning::for_decoders::Level;

use crate::decoded::{Meaning, Raster};
use crate::messages::Notes;

/// A warning lists at most this many of an image's values.
const MOST_LISTED: usize = 8;

#[derive(Clone, Default)]
pub struct Selection {
    numbers: Vec<RangeInclusive<f64>>,
    /// The selected colours, each as `0xRRGGBB`.
    colours: Vec<u32>,
}

impl FromStr for Selection {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str =
            "expected values, rising ranges or colours, as in 1 or 2,5-9 or '#ff0000'";
        let mut selection = Self::default();
        for item in text.split(',').map(str::trim) {
            match item.strip_prefix('#') {
                Some(digits) => selection.colours.push(colour(digits).ok_or(EXPECTED)?),
                None => selection.numbers.push(range(item).ok_or(EXPECTED)?),
            }
        }
        Ok(selection)
    }
}

/// Parses the hexadecimal digits of `#rgb` or `#rrggbb`.
fn colour(digits: &str) -> Option<u32> {
    let nibbles = digits.chars().map(|digit| digit.to_digit(16)).collect::<Option<Vec<_>>>()?;
    match nibbles.len() {
        3 => Some(nibbles.iter().fold(0, |colour, nibble| colour << 8 | (nibble * 0x11))),
        6 => Some(nibbles.iter().fold(0, |colour, nibble| colour << 4 | nibble)),
        _ => None,
    }
}

/// Parses a number, or a range such as `5-9`. A dash may also be a minus sign, so each dash is
/// tried in turn as the separator.
fn range(text: &str) -> Option<RangeInclusive<f64>> {
    let number = |text: &str| text.trim().parse::<f64>().ok().filter(|value| !value.is_nan());
    let split_at = |(dash, _)| Some(number(&text[..dash])?..=number(&text[dash + 1..])?);
    let single = number(text).map(|value| value..=value);
    single.or_else(|| text.match_indices('-').find_map(split_at)).filter(|range| !range.is_empty())
}

impl Selection {
    pub fn contains(&self, value: f64, meaning: &Meaning) -> bool {
        let has_colour =
            |[r, g, b]: [u8; 3]| self.colours.contains(&u32::from_be_bytes([0, r, g, b]));
        match meaning {
            Meaning::Greys { black, white } => {
                let grey = (value - black) * 255.0 / (white - black);
                self.has_number(value)
                    || (f64::from(grey as u8) == grey && has_colour([grey as u8; 3]))
            }
            Meaning::Indices(palette) => {
                let entry = palette.get(value as usize);
                self.has_number(value) || entry.is_some_and(|&[r, g, b, _]| has_colour([r, g, b]))
            }
            // Grey is often saved as colour, so a number also selects the grey of that level.
            Meaning::Colours => {
                let [_, r, g, b] = (value as u32).to_be_bytes();
                has_colour([r, g, b]) || (r == g && g == b && self.has_number(r.into()))
            }
        }
    }

    /// Whether a range holds the value. A fractional end of a range also matches its nearest `f32`,
    /// since a file of 32-bit floats can only come close to 0.1.
    fn has_number(&self, value: f64) -> bool {
        let is_close = |end: &f64| end.fract() != 0.0 && f64::from(*end as f32) == value;
        let contains = |range: &RangeInclusive<f64>| {
            range.contains(&value) || is_close(range.start()) || is_close(range.end())
        };
        self.numbers.iter().any(contains)
    }

    /// Whether there are numbers, and all are above `value`.
    pub fn lies_above(&self, value: f64) -> bool {
        !self.numbers.is_empty() && self.numbers.iter().all(|range| *range.start() > value)
    }

    pub fn shift(&mut self, offset: f64) {
        for range in &mut self.numbers {
            *range = range.start() + offset..=range.end() + offset;
        }
    }

    /// Whether the user gave exactly this number, rather than a range that holds it.
    pub fn names(&self, value: f64) -> bool {
        self.numbers.contains(&(value..=value))
    }

    /// Returns the selected pixels. Hidden pixels are left out, unless the user named the no-data
    /// value.
    pub fn pixels(
        &self,
        raster: &Raster,
        visible: Option<&Bitmap>,
        notes: &mut Notes,
    ) -> Result<Bitmap> {
        let object = self.pixels_if_any(raster, visible)?;
        if object.count() == 0 {
            warn_of_no_match(&raster.channels.values().levels(visible)?, &raster.meaning, notes);
        }
        Ok(object)
    }

    pub fn pixels_if_any(&self, raster: &Raster, visible: Option<&Bitmap>) -> Result<Bitmap> {
        let (width, height) = raster.channels.tones.size();
        let mut object = Bitmap::with_capacity(width, height)?;
        let mut row = Vec::new();
        let mut is_object = Vec::new();
        for y in 0..height {
            raster.channels.values().copy_row(y, &mut row);
            is_object.clear();
            for run in row.chunk_by(|a, b| a == b) {
                let is_selected = self.contains(run[0], &raster.meaning);
                is_object.resize(is_object.len() + run.len(), is_selected);
            }
            object.push_row_where(&is_object, |is_object| is_object)?;
        }
        let asks_for_no_data = raster.channels.no_data.is_some_and(|value| self.names(value));
        if let Some(visible) = visible.filter(|_| !asks_for_no_data) {
            object = object.intersection(visible)?;
        }
        Ok(object)
    }
}

/// Warns that nothing was selected, and lists the lowest of the image's `levels`.
pub fn warn_of_no_match(levels: &[Level], meaning: &Meaning, notes: &mut Notes) {
    let mut values: Vec<_> =
        levels.iter().take(MOST_LISTED).map(|level| meaning.spell(level.value)).collect();
    if levels.len() > MOST_LISTED {
        values.push("and more".into());
    }
    let listed = if values.is_empty() { "no data".into() } else { values.join(", ") };
    notes.warn(format!("no pixel has a value of --object; the image holds {listed}"));
}

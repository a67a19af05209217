//! Text with two kinds of pixel: a grid of `0` and `1`, or a picture with one character as ink.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use thinning::Bitmap;

use super::cells::{self, Separator, is_filler, quoted};
use super::lines::{Line, TextLines};
use crate::decoded::{Content, DecodedPage, Metadata};
use crate::read::Reading;

/// The lines of a text image, and the form in which they give their pixels.
pub struct BilevelText<'a> {
    lines: TextLines<'a>,
    form: Form,
}

enum Form {
    /// Cells that hold 0 or 1.
    Grid(Separator),
    /// One character for each pixel. `is_dotted` says whether dots are used as background.
    Drawing { ink: char, is_dotted: bool },
}

impl<'a> BilevelText<'a> {
    /// Decides whether the text is a grid or a drawing.
    pub fn of(text: &'a str) -> Self {
        let lines = TextLines::of(text);
        let inks = count_inks(text);
        let commonest = inks.iter().max_by_key(|&(_, count)| count).map_or('#', |(&ink, _)| ink);
        let of_a_grid =
            inks.iter().filter(|(ink, _)| "01,;\"".contains(**ink)).map(|(_, count)| count);
        let grid = Self::grid(lines);
        let is_grid = if !inks.contains_key(&'0') && !inks.contains_key(&'1') {
            false
        } else if inks.len() == 1 {
            // `1 1 1` is a row of a grid, but `.1.` and `1  1` are drawn in ones.
            grid.extent().is_ok_and(|extent| {
                (!extent.is_ragged && !is_drawn(lines))
                    || (commonest == '0' && is_featureless(lines))
            })
        } else {
            of_a_grid.sum::<usize>() >= inks[&commonest]
        };
        if is_grid { grid } else { Self::drawing(lines, commonest) }
    }

    fn grid(lines: TextLines<'a>) -> Self {
        let lines = lines.without_margins(|line| line.chars().all(is_filler));
        Self { lines, form: Form::Grid(Separator::used_in(lines.texts())) }
    }

    /// Takes the lines as a drawing. If its background is dots, white space round it is not part of
    /// it. If its background is spaces, a line of spaces above or below it is a row only if it is
    /// as long as the longest line with ink.
    fn drawing(lines: TextLines<'a>, ink: char) -> Self {
        let is_dotted = lines.texts().any(|line| line.contains('.'));
        let inked = lines.texts().filter(|line| line.contains(ink));
        let width = inked.map(|line| line.chars().count()).max();
        let is_margin = |line: &str| {
            let is_no_row =
                || is_dotted || width.is_some_and(|width| width != line.chars().count());
            line.is_empty() || (line.trim().is_empty() && is_no_row())
        };
        Self { lines: lines.without_margins(is_margin), form: Form::Drawing { ink, is_dotted } }
    }

    /// Measures the image. It fails if any line holds something that is not a pixel.
    pub fn extent(&self) -> Result<Extent> {
        let mut extent = Extent { width: 0, height: 0, is_ragged: false };
        let mut row = Vec::new();
        for line in self.lines.iter() {
            self.parse(line, &mut row)?;
            extent.is_ragged |= extent.height > 0 && row.len() != extent.width;
            extent.width = extent.width.max(row.len());
            extent.height += 1;
        }
        Ok(extent)
    }

    pub fn read(&self, extent: &Extent, reading: Reading) -> Result<DecodedPage> {
        ensure!(extent.width > 0, "the file holds only blank lines");
        reading.check_size(extent.width, extent.height)?;
        let mut ink = Bitmap::with_capacity(extent.width, extent.height)?;
        let mut row = Vec::new();
        for line in self.lines.iter() {
            self.parse(line, &mut row)?;
            ink.push_row_where(&row, |is_ink| is_ink)?;
        }
        let is_drawn_in_spaces = matches!(self.form, Form::Drawing { is_dotted: false, .. })
            && self.lines.texts().any(|line| line.contains(' '));
        // The left margin is indentation, which editors leave alone.
        let (right, bottom) = (extent.width - 1, extent.height - 1);
        let is_at_an_edge = |(x, y)| x == right || y == 0 || y == bottom;
        let may_lack_its_margin = is_drawn_in_spaces && ink.pixels().any(is_at_an_edge);
        Ok(DecodedPage::new(
            Content::Ink(ink),
            Metadata { may_lack_its_margin, ..Metadata::default() },
        ))
    }

    fn parse(&self, line: Line<'_>, row: &mut Vec<bool>) -> Result<()> {
        row.clear();
        match self.form {
            Form::Grid(separator) => parse_grid(line, separator, row),
            Form::Drawing { ink, is_dotted } => parse_drawing(line, ink, is_dotted, row),
        }
    }
}

pub struct Extent {
    width: usize,
    pub height: usize,
    /// Whether the rows differ in length.
    pub is_ragged: bool,
}

fn parse_drawing(
    Line { number, text }: Line<'_>,
    ink: char,
    is_dotted: bool,
    row: &mut Vec<bool>,
) -> Result<()> {
    let text = if is_dotted { text.trim_end() } else { text.trim_end_matches('\t') };
    for c in text.chars() {
        ensure!(c != '\t', "line {number}: a tab has no fixed width; use spaces or dots");
        ensure!(
            c == ink || is_background(c),
            "line {number}: {c:?} is neither the ink ({ink:?}) nor background (space or '.'); \
             a text image holds nothing else"
        );
        row.push(c == ink);
    }
    Ok(())
}

fn parse_grid(
    Line { number, text }: Line<'_>,
    separator: Separator,
    row: &mut Vec<bool>,
) -> Result<()> {
    let digits = text.trim_end_matches(is_filler).trim_start();
    ensure!(!digits.is_empty(), "line {number}: an empty row inside a grid");
    if separator == Separator::Spaces && digits.bytes().all(|digit| digit == b'0' || digit == b'1')
    {
        row.extend(digits.bytes().map(|digit| digit == b'1'));
        return Ok(());
    }
    for cell in separator.cells(text) {
        row.push(match (cell, cells::number(cell)) {
            ("", _) => bail!("line {number}: an empty cell in a grid of 0 and 1"),
            (_, Some(value @ (0.0 | 1.0))) => value == 1.0,
            _ => {
                bail!("line {number}: {} is not a number; a grid holds nothing else", quoted(cell))
            }
        });
    }
    Ok(())
}

/// Counts how often each character occurs, apart from the background characters.
pub fn count_inks(text: &str) -> BTreeMap<char, usize> {
    let mut inks = BTreeMap::new();
    let mut ascii = [0; 128];
    for c in text.chars() {
        match ascii.get_mut(c as usize) {
            Some(count) => *count += 1,
            None => *inks.entry(c).or_default() += 1,
        }
    }
    inks.extend(('\0'..).zip(ascii).filter(|&(_, count)| count > 0));
    inks.retain(|&c, _| !is_background(c));
    inks
}

fn is_background(c: char) -> bool {
    c == '.' || c.is_whitespace()
}

/// Whether spaces or dots stand for pixels, rather than between or within numbers.
fn is_drawn(lines: TextLines<'_>) -> bool {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let is_number = |cell: &str| ["0", "1", "0.", "1."].contains(&cell) || cell.starts_with("0.0");
    let lines = lines.without_margins(|line| line.trim().is_empty());
    let first_indent = indent(lines.first());
    lines.texts().any(|line| {
        let is_bare = !line.trim().contains(is_background);
        let is_spaced = line.trim().split([' ', '\t']).all(is_number) && line.trim() != "1.";
        indent(line) != first_indent || !(is_bare || is_spaced)
    })
}

/// Whether no line has a gap, or all have the same ones, as in a blank grid.
fn is_featureless(lines: TextLines<'_>) -> bool {
    let lines = lines.without_margins(|line| line.trim().is_empty());
    let first = lines.first();
    lines.texts().all(|line| !line.trim_end().contains(is_background))
        || lines.texts().all(|line| line == first)
}

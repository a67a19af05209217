//! Text: a grid of `0` and `1`, or a picture with one character as ink.

use std::borrow::Cow;
use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use thinning::Bitmap;

use super::Reading;
use crate::packed::words_where;
use crate::picture::{Content, Metadata, Picture};

/// A line's number, from 1, and its text.
type Line<'a> = (usize, &'a str);

type Rows = Vec<Vec<bool>>;

pub fn read(bytes: &[u8], reading: Reading, spelling: Option<[char; 2]>) -> Result<Picture> {
    let mut text = decode(bytes).replace("\r\n", "\n");
    if let Some(respelled) = spelling.and_then(|spelling| respelled(&text, spelling)) {
        text = respelled;
    }
    let text = text.trim_end_matches('\x1a');
    let lines: Vec<Line> = (1..).zip(text.split(['\n', '\r'])).collect();

    let inks = count_inks(text);
    let commonest = inks.iter().max_by_key(|&(_, count)| count).map_or('#', |(&ink, _)| ink);
    let of_a_grid = inks.iter().filter(|(ink, _)| "01,;\"".contains(**ink)).map(|(_, count)| count);
    let has_digits = inks.contains_key(&'0') || inks.contains_key(&'1');
    let rows = if has_digits && inks.len() == 1 {
        // `1 1 1` is a row of a grid, but `.1.` and `1  1` are drawn in ones.
        match grid(&lines) {
            Ok(rows) if rows.iter().all(|row| row.len() == rows[0].len()) && !is_drawn(&lines) => {
                rows
            }
            Ok(rows) if commonest == '0' && is_featureless(&lines) => rows,
            _ => drawing(&lines, commonest)?,
        }
    } else if has_digits && of_a_grid.sum::<usize>() >= inks[&commonest] {
        grid(&lines)?
    } else {
        drawing(&lines, commonest)?
    };

    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    ensure!(width > 0, "the file holds only blank lines");
    reading.admit(width, rows.len())?;
    let mut ink = Bitmap::with_capacity(width, rows.len())?;
    for row in &rows {
        ink.push_row(words_where(row, |cell| cell))?;
    }
    Ok(Picture { content: Content::Ink(ink), metadata: Metadata::default() })
}

/// In dots and hashes, if the text has no characters but these two.
fn respelled(text: &str, [background, object]: [char; 2]) -> Option<String> {
    let plain = |c| match c {
        '\n' => Some(c),
        _ if c == background => Some('.'),
        _ => (c == object).then_some('#'),
    };
    text.chars().map(plain).collect()
}

/// UTF-8 or UTF-16, with or without a byte-order mark. Anything else is taken a byte at a time,
/// which is right for any code page, since only one character is ink.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        Cow::Owned(String::from_utf16_lossy(&units))
    };
    let zeros_at = |parity: usize| bytes.iter().skip(parity).step_by(2).take(32).all(|&b| b == 0);
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [_, 0, ..] if zeros_at(1) => utf16(bytes, u16::from_le_bytes),
        [0, _, ..] if zeros_at(0) => utf16(bytes, u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text.trim_start_matches('\u{feff}')),
            Err(_) => bytes.iter().copied().map(char::from).collect(),
        },
    }
}

/// Whether text is mostly made of very few characters, unlike prose or a table of measurements.
pub fn resembles_an_image(head: &[u8]) -> bool {
    let inks = count_inks(&decode(head));
    let spells_only_bits = inks.keys().all(|&ink| "01eE+,;\"".contains(ink));
    let mut counts: Vec<_> = inks.into_values().collect();
    counts.sort_unstable();
    spells_only_bits
        || counts.iter().rev().take(3).sum::<usize>() * 100 >= counts.iter().sum::<usize>() * 85
}

fn count_inks(text: &str) -> BTreeMap<char, usize> {
    let mut inks = BTreeMap::new();
    for ink in text.chars().filter(|&c| !is_background(c)) {
        *inks.entry(ink).or_default() += 1;
    }
    inks
}

fn is_background(c: char) -> bool {
    c == '.' || c.is_whitespace()
}

/// Whether spaces or dots stand for pixels, rather than between or within numbers.
fn is_drawn(lines: &[Line]) -> bool {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let lines = without_margins(lines, |line| line.trim().is_empty());
    lines.iter().any(|&(_, line)| {
        let is_number =
            |cell: &str| ["0", "1", "0.", "1."].contains(&cell) || cell.starts_with("0.0");
        let is_bare = !line.trim().contains(is_background);
        let is_spaced = line.trim().split([' ', '\t']).all(is_number) && line.trim() != "1.";
        indent(line) != indent(lines[0].1) || !(is_bare || is_spaced)
    })
}

/// Whether no line has a gap, or all have the same ones, as in a blank grid.
fn is_featureless(lines: &[Line]) -> bool {
    let lines = without_margins(lines, |line| line.trim().is_empty());
    lines.iter().all(|(_, line)| !line.trim_end().contains(is_background))
        || lines.iter().all(|(_, line)| *line == lines[0].1)
}

fn without_margins<'a, 'b>(
    lines: &'a [Line<'b>],
    is_blank: impl Fn(&str) -> bool,
) -> &'a [Line<'b>] {
    let start = lines.iter().position(|(_, line)| !is_blank(line)).unwrap_or(0);
    let end = lines.iter().rposition(|(_, line)| !is_blank(line)).map_or(0, |last| last + 1);
    &lines[start..end]
}

fn drawing(lines: &[Line], ink: char) -> Result<Rows> {
    // Where dots are the background, white space round the picture is not part of it. Where spaces
    // are, a line of them is a row only if it is as long as the picture's own.
    let dotted = lines.iter().any(|(_, line)| line.contains('.'));
    let trim: fn(&str) -> &str = if dotted { str::trim_end } else { |line| line };
    let inked = lines.iter().filter(|(_, line)| line.contains(ink));
    let width = inked.map(|(_, line)| line.chars().count()).max();
    let is_margin = |line: &str| {
        trim(line).is_empty()
            || (line.trim().is_empty() && width.is_some_and(|n| n != line.chars().count()))
    };
    let row = |&(number, line): &Line| {
        let cell = |c: char| match c {
            '\t' => bail!("line {number}: a tab has no fixed width; use spaces or dots"),
            _ if c == ink || is_background(c) => Ok(c == ink),
            _ => bail!(
                "line {number}: {c:?} is neither the ink ({ink:?}) nor background (space or '.'); \
                 a text image holds nothing else"
            ),
        };
        trim(line).trim_end_matches('\t').chars().map(cell).collect()
    };
    without_margins(lines, is_margin).iter().map(row).collect()
}

fn grid(lines: &[Line]) -> Result<Rows> {
    let is_filler = |c: char| c.is_whitespace() || c == ',' || c == ';';
    let lines = without_margins(lines, |line| line.chars().all(is_filler));
    let used = |c: &char| lines.iter().any(|(_, line)| line.trim().contains(*c));
    let separator = [';', '\t', ','].into_iter().find(used);
    let row = |&(number, line): &Line| {
        let line = line.trim_end_matches(is_filler);
        ensure!(!line.is_empty(), "line {number}: a blank line inside a grid of 0 and 1");
        let cells: Vec<&str> = match separator {
            Some(separator) => line.split(separator).collect(),
            None if line.trim_start().bytes().all(|digit| digit == b'0' || digit == b'1') => {
                return Ok(line.trim_start().bytes().map(|digit| digit == b'1').collect());
            }
            None => line.split_whitespace().collect(),
        };
        cells.into_iter().map(|cell| bit(number, cell.trim().trim_matches('"'))).collect()
    };
    lines.iter().map(row).collect()
}

fn bit(line: usize, cell: &str) -> Result<bool> {
    // `01` would pass for the number 1, but is more likely two pixels.
    let one_digit = !cell.as_bytes().get(1).is_some_and(u8::is_ascii_digit);
    match cell {
        "0" | "1" => Ok(cell == "1"),
        "" => bail!("line {line}: an empty cell in a grid of 0 and 1"),
        _ => match cell.replace(',', ".").parse::<f64>() {
            Ok(value @ (0.0 | 1.0)) if one_digit => Ok(value == 1.0),
            _ => {
                let shown: String = cell.chars().take(24).collect();
                bail!("line {line}: {shown:?} is not 0 or 1; a grid holds nothing else")
            }
        },
    }
}

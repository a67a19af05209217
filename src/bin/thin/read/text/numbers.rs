//! A grid of any numbers, as `numpy.savetxt` and ImageJ's text images hold them.

use anyhow::{Context, Result, ensure};
use thinning::memory;

use super::cells::{self, Separator, is_filler, quoted};
use super::lines::{Line, TextLines};
use crate::decoded::{Alpha, Colour, DecodedPage, Layout, Metadata, Number};
use crate::read::Reading;

/// A first row of 0, 1, 2 and so on is a heading if it has at least this many cells. A shorter one
/// may well be pixels.
const SHORTEST_HEADING: usize = 4;

pub struct Grid<'a> {
    lines: TextLines<'a>,
    separator: Separator,
    width: usize,
}

impl<'a> Grid<'a> {
    /// Returns `None` unless the first line holds several numbers. NumPy's comments may come before
    /// that line.
    pub fn of(text: &'a str) -> Option<Self> {
        let is_margin = |line: &str| line.chars().all(is_filler) || is_comment(line);
        let lines = TextLines::of(text).without_margins(is_margin);
        let separator = Separator::used_in(lines.texts());
        let count_one = |count, cell| cells::number(cell).map(|_| count + 1);
        let width = separator.cells(lines.first()).try_fold(0, count_one)?;
        (width > 1).then_some(Self { lines, separator, width })
    }

    pub fn read(&self, reading: Reading) -> Result<DecodedPage> {
        let height = self.lines.texts().count();
        reading.check_size(self.width, height)?;
        self.ensure_no_heading()?;
        let grey = Layout::new(self.width, height, 64, Colour::Grey);
        let layout = Layout { number: Number::Float, alpha: Alpha::NoData(f64::NAN), ..grey };
        let mut assembler = reading.assembler(&layout)?;
        let mut row = memory::with_capacity(layout.row_bytes())?;
        for line in self.lines.iter() {
            self.parse(line, &mut row)?;
            assembler.push_row(&row)?;
        }
        Ok(assembler.finish(Metadata::default()))
    }

    fn parse(&self, Line { number, text }: Line<'_>, row: &mut Vec<u8>) -> Result<()> {
        ensure!(!text.chars().all(is_filler), "line {number}: an empty row inside a grid");
        let cells = self.separator.cells(text);
        row.clear();
        for cell in cells.take(self.width + 1) {
            ensure!(
                !cell.is_empty(),
                "line {number}: an empty cell in a grid; nan stands for no data"
            );
            let fault = || {
                format!(
                    "line {number}: {} is not a number; a grid holds nothing else",
                    quoted(cell)
                )
            };
            row.extend(cells::number(cell).with_context(fault)?.to_be_bytes());
        }
        ensure!(
            row.len() == self.width * size_of::<f64>(),
            "line {number}: it does not have the {} numbers of the first row",
            self.width
        );
        Ok(())
    }

    /// Refuses a first row that numbers the columns. pandas writes such a row, and it would pass
    /// for pixels.
    fn ensure_no_heading(&self) -> Result<()> {
        let counts_up = |line: &Line<'_>| {
            let numbers = self.separator.cells(line.text).map(cells::number);
            numbers.eq((0..self.width).map(|column| Some(column as f64)))
        };
        let mut lines = self.lines.iter();
        if let (Some(first), Some(second)) = (lines.next(), lines.next()) {
            ensure!(
                self.width < SHORTEST_HEADING || !counts_up(&first) || counts_up(&second),
                "line {}: it numbers the columns; save the grid with no header and no index",
                first.number
            );
        }
        Ok(())
    }
}

/// Whether a line is a comment. A `#` with no space after it may be a spreadsheet's `#N/A` instead.
fn is_comment(line: &str) -> bool {
    line == "#" || line.starts_with("# ")
}

//! Collects one channel row by row. It uses one bit per pixel while there are only two values.

use super::tone::Tone;
use super::tones::{Grid, Tones, TwoValued};
use crate::support::debug_with;
use crate::support::zeros::Zeros;
use crate::{Bitmap, Error, vectorised};

/// A channel that is still being filled.
pub struct Plane<T> {
    height: usize,
    rows: Rows<T>,
}

debug_with!(Plane<T> { height });

enum Rows<T> {
    /// Nothing is allocated until the file has shown that it holds a row.
    None,
    /// At most two values have been seen, so each pixel is one bit.
    Packed { first: T, second: Option<T>, is_second: Bitmap },
    /// More values have been seen, so each pixel is a sample. `filled` is the number of rows so
    /// far.
    Wide { grid: Grid<T>, filled: usize },
}

impl<T: Tone> Plane<T> {
    /// Makes a channel that will get `height` rows.
    pub fn new(height: usize) -> Self {
        Self { height, rows: Rows::None }
    }

    /// Adds the next row, which must not be empty.
    pub fn push_row(&mut self, row: &[T]) -> Result<(), Error> {
        match &mut self.rows {
            Rows::None => {
                let is_second = Bitmap::with_capacity(row.len(), self.height)?;
                self.rows = Rows::Packed { first: row[0], second: None, is_second };
            }
            Rows::Packed { first, second, is_second } => {
                let first = *first;
                let holds_only = |other: T| {
                    let is_third = |value: T| (value != first) & (value != other);
                    vectorised!(
                        row.iter().fold(0, |any, &value| any | u32::from(is_third(value))) == 0
                    )
                };
                if second.is_none() {
                    if holds_only(first) {
                        return is_second.push_row([]);
                    }
                    *second = row.iter().copied().find(|&value| value != first);
                }
                let second = second.unwrap_or(first);
                if holds_only(second) {
                    return is_second.push_row_where(row, |value| value != first);
                }
                let grid = widened(is_second, [first, second], self.height)?;
                self.rows = Rows::Wide { grid, filled: is_second.height() };
            }
            Rows::Wide { grid, filled } => {
                grid.values[*filled * row.len()..][..row.len()].copy_from_slice(row);
                *filled += 1;
                return Ok(());
            }
        }
        // The storage has just changed its form, and the row is not in it yet.
        self.push_row(row)
    }

    /// Whether all pixels so far have one value.
    pub fn is_uniform(&self) -> bool {
        matches!(self.rows, Rows::None | Rows::Packed { second: None, .. })
    }

    /// Returns the channel, which must have a row.
    pub fn finish(self) -> Box<dyn Tones> {
        match self.rows {
            Rows::None => unreachable!("every picture has a row"),
            Rows::Packed { first, second, is_second } => {
                let values = [first.into(), second.unwrap_or(first).into()];
                Box::new(TwoValued { values, is_second })
            }
            Rows::Wide { grid, .. } => Box::new(grid),
        }
    }
}

/// Unpacks the rows so far into a grid with room for `height` rows. `pair` holds the two values.
fn widened<T: Tone>(is_second: &Bitmap, pair: [T; 2], height: usize) -> Result<Grid<T>, Error> {
    let width = is_second.width();
    let mut values = Zeros::new(width * height)?;
    for (y, row) in (0..is_second.height()).zip(values.chunks_mut(width)) {
        row.fill(pair[0]);
        for run in is_second.runs(y) {
            row[run].fill(pair[1]);
        }
    }
    Ok(Grid { width, values })
}

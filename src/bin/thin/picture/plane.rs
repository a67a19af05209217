//! Collects one channel row by row, at one bit a pixel for as long as it has only two values.

use thinning::{Bitmap, Error};

use super::Tones;
use super::sample::Sample;
use super::tones::{Grid, TwoValued};
use crate::packed::words_where;

pub struct Plane<T> {
    height: usize,
    rows: Rows<T>,
}

enum Rows<T> {
    /// Nothing is allocated until the file has shown that it holds a row.
    None,
    Packed {
        first: T,
        second: Option<T>,
        is_second: Bitmap,
    },
    Wide(Grid<T>),
}

impl<T: Sample> Plane<T> {
    pub fn new(height: usize) -> Self {
        Self { height, rows: Rows::None }
    }

    pub fn push_row(&mut self, row: &[T]) -> Result<(), Error> {
        match &mut self.rows {
            Rows::None => {
                let is_second = Bitmap::with_capacity(row.len(), self.height)?;
                self.rows = Rows::Packed { first: row[0], second: None, is_second };
            }
            Rows::Packed { first, second, is_second } => {
                let first = *first;
                let holds_only = |other: T| {
                    row.iter().fold(true, |all, &value| all & ((value == first) | (value == other)))
                };
                if second.is_none() && !holds_only(first) {
                    *second = row.iter().copied().find(|&value| value != first);
                }
                let second = second.unwrap_or(first);
                if holds_only(second) {
                    return is_second.push_row(words_where(row, |value| value != first));
                }
                self.rows = Rows::Wide(widened(is_second, [first, second], self.height)?);
            }
            Rows::Wide(grid) => {
                grid.values.extend_from_slice(row);
                return Ok(());
            }
        }
        self.push_row(row)
    }

    pub fn is_uniform(&self) -> bool {
        matches!(self.rows, Rows::None | Rows::Packed { second: None, .. })
    }

    pub fn finish(self) -> Box<dyn Tones> {
        match self.rows {
            Rows::None => Box::new(Grid::<T> { width: 1, values: Vec::new() }),
            Rows::Packed { first, second, is_second } => {
                let values = [first.into(), second.unwrap_or(first).into()];
                Box::new(TwoValued { values, is_second })
            }
            Rows::Wide(grid) => Box::new(grid),
        }
    }
}

fn widened<T: Sample>(is_second: &Bitmap, pair: [T; 2], height: usize) -> Result<Grid<T>, Error> {
    let width = is_second.width();
    let mut values = Vec::new();
    values.try_reserve_exact(width * height)?;
    values.resize(width * is_second.height(), pair[0]);
    for (y, row) in values.chunks_mut(width).enumerate() {
        is_second.runs(y).for_each(|run| row[run].fill(pair[1]));
    }
    Ok(Grid { width, values })
}

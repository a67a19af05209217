//! The cells that several tables have alike.

use thinning::{Measures, Point};

use super::cell::Cell::{self, Count, Empty, Measure};
use crate::page::Page;
use crate::recipe::Piece;

impl<'a> Page<'a> {
    pub(super) fn file_and_page(&self) -> [Cell<'a>; 2] {
        [Cell::Text(self.file), Cell::number(self.index)]
    }

    /// Only fitted lines lie between pixels.
    pub(super) fn place(&self, piece: &Piece, point: Point) -> [Cell<'a>; 2] {
        let Point { x, y } = piece.frame.place(point);
        [x, y].map(|at| if self.recipe.fit.is_some() { Measure(at) } else { Count(at as u64) })
    }

    pub(super) fn length(&self, value: f64) -> Cell<'a> {
        match self.scale.unit.metres {
            None => Measure(value),
            Some(_) => Cell::Fixed(value, self.scale.decimals),
        }
    }

    /// The last two cells of every table.
    pub(super) fn label_and_unit(&self, label: Option<i64>) -> [Cell<'a>; 2] {
        [label.map_or(Empty, Cell::Label), Cell::Text(self.scale.unit.name)]
    }

    /// Their length, and their width: weighted by length, unless all are dots.
    pub(super) fn totals<'m>(
        &self,
        branches: impl Iterator<Item = &'m Measures> + Clone,
    ) -> [Cell<'a>; 2] {
        let total = |term: fn(&Measures) -> f64| {
            branches.clone().fold(0.0, |sum, branch| sum + term(branch))
        };
        let length = total(|branch| branch.length);
        let width = match branches.clone().count() {
            0 => Empty,
            dots if length == 0.0 => self.length(total(|dot| dot.mean_width) / dots as f64),
            _ => self.length(total(|branch| branch.mean_width * branch.length) / length),
        };
        [self.length(length), width]
    }
}

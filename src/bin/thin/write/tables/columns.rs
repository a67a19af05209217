//! Which of a table's columns a run has. A command without the flag for one never gets it.

use super::cell::Cell;

#[derive(Clone, Copy, Default)]
pub struct Extras {
    pub stroke: bool,
    pub nodes: bool,
    pub label: bool,
    pub unit: bool,
}

#[derive(Clone, Copy)]
pub struct Columns {
    all: &'static [&'static str],
    /// A bit for each.
    shown: u64,
}

impl Columns {
    pub fn new(all: &'static [&'static str], extras: Extras) -> Self {
        let is_shown = |name: &str| match name {
            "stroke" => extras.stroke,
            "from" | "to" => extras.nodes,
            "label" => extras.label,
            "unit" => extras.unit,
            _ => true,
        };
        Self {
            all,
            shown: all.iter().rev().fold(0, |bits, name| bits << 1 | u64::from(is_shown(name))),
        }
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.pick(self.all).copied()
    }

    /// From a row that has a cell for every column.
    pub fn cells<'a>(self, row: &'a [Cell<'a>]) -> impl Iterator<Item = &'a Cell<'a>> {
        self.pick(row)
    }

    fn pick<T>(self, items: &[T]) -> impl Iterator<Item = &T> {
        items
            .iter()
            .enumerate()
            .filter(move |(i, _)| self.shown >> i & 1 == 1)
            .map(|(_, item)| item)
    }
}

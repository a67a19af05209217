//! A column's name and type, and how it gets its value from a row's record.

use super::Cell;
use crate::{Measures, Point};

/// A named, typed list of cells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column<'a> {
    /// As in the command's tables.
    pub name: &'static str,
    /// What its cells hold, unless they are empty.
    pub kind: ColumnKind,
    /// One for each row.
    pub cells: Vec<Cell<'a>>,
}

/// The type of a column's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnKind {
    /// Names.
    Text,
    /// Whole numbers.
    Integer,
    /// Numbers with fractions.
    Real,
    /// Yes or no.
    Flag,
}

/// Which of the columns that are not always there a table has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extras {
    /// Those that come from a [`Source`].
    pub source: bool,
    /// `stroke`. Places then have fractions.
    pub fitted: bool,
    /// `from` and `to`.
    pub nodes: bool,
    /// `label`.
    pub label: bool,
    /// `unit`.
    pub unit: bool,
}

/// The file that an image came from, for the columns that speak of it.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Source<'a> {
    /// The file's name.
    pub file: &'a str,
    /// Counted from 0.
    pub page: usize,
    /// The name of the object's tone.
    pub foreground: &'a str,
    /// The highest dark value.
    pub threshold: Option<f64>,
    /// Gives the map's coordinates of a point in the image.
    pub to_map: Option<&'a dyn Fn(Point) -> Point>,
}

/// What all rows of a table share.
pub struct Context<'a> {
    pub extras: Extras,
    pub source: Source<'a>,
    pub unit: &'static str,
    /// The decimals of a length, unless it is in pixels.
    pub decimals: Option<usize>,
}

/// A column's name, and how it gets its value from a record of type `R`.
pub type Definition<R> = (&'static str, Value<R>);

/// Where a real number is NaN, the cell is empty.
pub enum Value<R> {
    Count(fn(&R) -> u64),
    /// Counted from 0 in the record, and from 1 in the table.
    Number(fn(&R) -> usize),
    /// A coordinate in pixels. Only fitted lines lie between pixels.
    Place(fn(&R) -> f64),
    /// A length or a width, in the table's unit.
    Length(fn(&R) -> f64),
    Degrees(fn(&R) -> f64),
    Text(fn(&R) -> &'static str),
    Flag(fn(&R) -> bool),
    /// The number of a branch's stroke, and that of one of its nodes.
    Stroke(fn(&R) -> Option<usize>),
    Node(fn(&R) -> usize),
    Label(fn(&R) -> Option<i64>),
    Unit,
    // These speak of the source.
    File,
    Page,
    Foreground,
    Threshold,
    OnTheMap(fn(&R) -> f64),
}

impl<R> Value<R> {
    fn is_shown(&self, extras: Extras) -> bool {
        match self {
            Self::Stroke(_) => extras.fitted,
            Self::Node(_) => extras.nodes,
            Self::Label(_) => extras.label,
            Self::Unit => extras.unit,
            Self::File | Self::Page | Self::Foreground | Self::Threshold | Self::OnTheMap(_) => {
                extras.source
            }
            _ => true,
        }
    }

    fn kind(&self, extras: Extras) -> ColumnKind {
        match self {
            Self::Place(_) if extras.fitted => ColumnKind::Real,
            Self::Length(_) | Self::Degrees(_) | Self::Threshold | Self::OnTheMap(_) => {
                ColumnKind::Real
            }
            Self::Text(_) | Self::Unit | Self::File | Self::Foreground => ColumnKind::Text,
            Self::Flag(_) => ColumnKind::Flag,
            _ => ColumnKind::Integer,
        }
    }

    fn cell<'a>(&self, record: &R, context: &Context<'a>) -> Cell<'a> {
        let number = |index: usize| Cell::Integer(index as i64 + 1);
        let real = |value: f64, cell: fn(f64) -> Cell<'a>| {
            if value.is_nan() { Cell::Empty } else { cell(value) }
        };
        match *self {
            Self::Count(get) => Cell::Integer(get(record) as i64),
            Self::Number(get) | Self::Node(get) => number(get(record)),
            Self::Place(get) if context.extras.fitted => real(get(record), Cell::Thousandths),
            Self::Place(get) => real(get(record), |at| Cell::Integer(at as i64)),
            Self::Length(get) => match (get(record), context.decimals) {
                (length, Some(decimals)) if !length.is_nan() => Cell::Fixed(length, decimals),
                (length, _) => real(length, Cell::Thousandths),
            },
            Self::Degrees(get) => real(get(record), Cell::Thousandths),
            Self::Text(get) => Cell::Text(get(record)),
            Self::Flag(get) => Cell::Flag(get(record)),
            Self::Stroke(get) => get(record).map_or(Cell::Empty, number),
            Self::Label(get) => get(record).map_or(Cell::Empty, Cell::Integer),
            Self::Unit => Cell::Text(context.unit),
            Self::File => Cell::Text(context.source.file),
            Self::Page => number(context.source.page),
            Self::Foreground => Cell::Text(context.source.foreground),
            Self::Threshold => context.source.threshold.map_or(Cell::Empty, Cell::Exact),
            Self::OnTheMap(get) => real(get(record), Cell::Exact),
        }
    }
}

pub fn shown<R>(all: &[Definition<R>], extras: Extras) -> Vec<Column<'static>> {
    let shown = all.iter().filter(|(_, value)| value.is_shown(extras));
    shown
        .map(|(name, value)| Column { name, kind: value.kind(extras), cells: Vec::new() })
        .collect()
}

/// Turns records into rows of cells, and hands each row on.
pub struct RowMaker<'p, 'a, R> {
    values: Vec<&'p Value<R>>,
    context: &'p Context<'a>,
    row: Vec<Cell<'a>>,
    visit: &'p mut dyn FnMut(&[Cell<'a>]),
}

impl<'p, 'a, R> RowMaker<'p, 'a, R> {
    pub fn new(
        all: &'p [Definition<R>],
        context: &'p Context<'a>,
        visit: &'p mut dyn FnMut(&[Cell<'a>]),
    ) -> Self {
        let values =
            all.iter().map(|(_, value)| value).filter(|value| value.is_shown(context.extras));
        Self { values: values.collect(), context, row: Vec::new(), visit }
    }

    pub fn add(&mut self, record: &R) {
        self.row.clear();
        self.row.extend(self.values.iter().map(|value| value.cell(record, self.context)));
        (self.visit)(&self.row);
    }
}

/// The length and the width of several branches together.
#[derive(Clone, Copy)]
pub struct Totals {
    pub length: f64,
    /// Weighted by length, unless all are dots. It is NaN if there is no branch.
    pub mean_width: f64,
}

impl Totals {
    pub fn of<'m>(branches: impl Iterator<Item = &'m Measures> + Clone) -> Self {
        let total = |term: fn(&Measures) -> f64| {
            branches.clone().fold(0.0, |sum, branch| sum + term(branch))
        };
        let length = total(|branch| branch.length);
        let mean_width = if length == 0.0 {
            total(|dot| dot.mean_width) / branches.clone().count() as f64
        } else {
            total(|branch| branch.mean_width * branch.length) / length
        };
        Self { length, mean_width }
    }
}

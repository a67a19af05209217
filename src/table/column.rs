//! A column's name and type, and how it gets its value from a row's record.

use super::Cell;
use crate::support::debug_with;
use crate::{Colour, Point};

/// One column of a [`Table`](super::Table): a list of cells with a name and a type.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column<'a> {
    /// The column's name, as in the tables that the command `thin` writes.
    pub name: &'static str,
    /// The type of the column's cells, apart from those that are empty.
    pub kind: ColumnKind,
    /// The column's cell in each row.
    pub cells: Vec<Cell<'a>>,
}

/// The type of a column's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnKind {
    /// The cells hold text.
    Text,
    /// The cells hold whole numbers.
    Integer,
    /// The cells hold numbers that may have fractions.
    Real,
    /// The cells hold true or false.
    Flag,
}

/// Chooses the optional columns of a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extras {
    /// Whether to include the columns that come from a [`Source`], such as `file` and `page`.
    pub source: bool,
    /// Whether the lines were fitted. The table of branches then has the column `stroke`, and
    /// coordinates have fractions.
    pub fitted: bool,
    /// Whether the table of branches has the columns `from` and `to`, the numbers of its nodes.
    pub nodes: bool,
    /// Whether to include the column `label`.
    pub label: bool,
    /// Whether to include the column `unit`, which names the unit of lengths and widths.
    pub unit: bool,
    /// Whether the table of branches has the column `ink`.
    pub ink: bool,
    /// Whether to include the columns for volumes, such as `z`. They are empty for a flat image.
    pub volume: bool,
    /// Whether to include the columns of a [tree](crate::Recipe::tree), such as `parent`. They are
    /// empty for lines that have no roots.
    pub tree: bool,
}

/// Facts about the file that an image came from. They fill the columns that [`Extras::source`]
/// adds.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Source<'a> {
    /// The file's name.
    pub file: &'a str,
    /// The number of the page in the file, counted from 0. The tables count from 1.
    pub page: usize,
    /// The name of the object's tone, such as `dark` or `light`.
    pub foreground: &'a str,
    /// The threshold that made the image two-valued: the highest value that counts as dark.
    pub threshold: Option<f64>,
    /// A function that gives the map coordinates of a point in the image, for the columns `map_x`
    /// and `map_y`.
    pub to_map: Option<&'a dyn Fn(Point) -> Point>,
    /// The same for a place in a volume, with the column `map_z`.
    pub to_space: Option<&'a dyn Fn([f64; 3]) -> [f64; 3]>,
}

debug_with!(Source<'a> { file, page, foreground, threshold });

/// What all rows of a table share.
pub struct Context<'a> {
    pub extras: Extras,
    pub source: Source<'a>,
    pub unit: &'static str,
    /// The decimals of a length, unless it is in pixels.
    pub decimals: Option<usize>,
    pub is_volume: bool,
    pub is_rooted: bool,
}

/// A column's name, and how it gets its value from a record of type `R`.
pub type Definition<R> = (&'static str, Value<R>);

/// How a column gets its value from a record of type `R`. A real number that is NaN gives an empty
/// cell.
pub enum Value<R: 'static> {
    Count(fn(&R) -> u64),
    /// An index, which is counted from 0 in the record and from 1 in the table.
    Number(fn(&R) -> usize),
    /// A coordinate in pixels. Only fitted lines lie between pixels.
    Place(fn(&R) -> f64),
    /// A length or a width, in the table's unit.
    Length(fn(&R) -> f64),
    Degrees(fn(&R) -> f64),
    Ratio(fn(&R) -> f64),
    Text(fn(&R) -> &'static str),
    Flag(fn(&R) -> bool),
    /// The index of a branch's stroke.
    Stroke(fn(&R) -> Option<usize>),
    /// The index of one of a branch's nodes.
    Node(fn(&R) -> usize),
    /// The index of the branch before another.
    Parent(fn(&R) -> Option<usize>),
    Order(fn(&R) -> Option<usize>),
    Label(fn(&R) -> Option<i64>),
    Ink(fn(&R) -> Option<Colour>),
    Unit,
    /// A value that only a volume has.
    InVolume(&'static Value<R>),
    /// A value that only rooted lines have.
    InTree(&'static Value<R>),
    // The remaining values come from the `Source`.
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
            Self::InVolume(value) => extras.volume && value.is_shown(extras),
            Self::InTree(_) => extras.tree,
            Self::Ink(_) => extras.ink,
            Self::File | Self::Page | Self::Foreground | Self::Threshold | Self::OnTheMap(_) => {
                extras.source
            }
            _ => true,
        }
    }

    fn kind(&self, extras: Extras) -> ColumnKind {
        match self {
            Self::Place(_) if extras.fitted => ColumnKind::Real,
            Self::Length(_)
            | Self::Degrees(_)
            | Self::Ratio(_)
            | Self::Threshold
            | Self::OnTheMap(_) => ColumnKind::Real,
            Self::Text(_) | Self::Ink(_) | Self::Unit | Self::File | Self::Foreground => {
                ColumnKind::Text
            }
            Self::Flag(_) => ColumnKind::Flag,
            Self::InVolume(value) | Self::InTree(value) => value.kind(extras),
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
            Self::Degrees(get) | Self::Ratio(get) => real(get(record), Cell::Thousandths),
            Self::Text(get) => Cell::Text(get(record)),
            Self::Flag(get) => Cell::Flag(get(record)),
            Self::Stroke(get) | Self::Parent(get) => get(record).map_or(Cell::Empty, number),
            Self::Order(get) => {
                get(record).map_or(Cell::Empty, |order| Cell::Integer(order as i64))
            }
            Self::Label(get) => get(record).map_or(Cell::Empty, Cell::Integer),
            Self::Ink(get) => get(record).map_or(Cell::Empty, Cell::Colour),
            Self::Unit => Cell::Text(context.unit),
            Self::InVolume(value) if context.is_volume => value.cell(record, context),
            Self::InTree(value) if context.is_rooted => value.cell(record, context),
            Self::InVolume(_) | Self::InTree(_) => Cell::Empty,
            Self::File => Cell::Text(context.source.file),
            Self::Page => number(context.source.page),
            Self::Foreground => Cell::Text(context.source.foreground),
            Self::Threshold => context.source.threshold.map_or(Cell::Empty, Cell::Exact),
            Self::OnTheMap(get) => real(get(record), Cell::Exact),
        }
    }
}

/// The columns that a table has with these extras, with no cells yet.
pub fn shown<R>(all: &[Definition<R>], extras: Extras) -> Vec<Column<'static>> {
    let shown = all.iter().filter(|(_, value)| value.is_shown(extras));
    shown
        .map(|(name, value)| Column { name, kind: value.kind(extras), cells: Vec::new() })
        .collect()
}

/// Turns records into rows of cells, and hands each row on.
pub struct RowMaker<'p, 'a, R: 'static> {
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

//! The five tables. Each is one list of named, typed columns, and those are promised for good.
//!
//! A table's file has its list of columns, and the plain record that they read their values from.

pub mod branches;
mod cell;
mod column;
pub mod components;
pub mod nodes;
pub mod points;
pub mod stats;

pub use cell::Cell;
pub use column::{Column, ColumnKind, Context, Extras, RowMaker, Source, Totals};

/// One of the tables that a result can give. The manual describes their columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Table {
    /// A row for the image, or for each label.
    Stats,
    /// A row for each branch.
    Branches,
    /// A row for each component.
    Components,
    /// A row for each end, junction, dot and plain ring.
    Nodes,
    /// A row for each point along each branch.
    Points,
}

impl Table {
    /// Its columns, with no cells yet.
    pub fn columns(self, extras: Extras) -> Vec<Column<'static>> {
        match self {
            Self::Stats => column::shown(stats::COLUMNS, extras),
            Self::Branches => column::shown(branches::COLUMNS, extras),
            Self::Components => column::shown(components::COLUMNS, extras),
            Self::Nodes => column::shown(nodes::COLUMNS, extras),
            Self::Points => column::shown(points::COLUMNS, extras),
        }
    }
}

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
mod totals;

use crate::Error;
use crate::support::memory::{self, NO_MEMORY};
pub use cell::Cell;
pub use column::{Column, ColumnKind, Context, Extras, RowMaker, Source};
pub use totals::Totals;

/// One of the tables that [`Thinned::table`](crate::Thinned::table) can give. The manual describes
/// their columns in `docs/tables.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Table {
    /// The table of totals, with one row for the image, or one for each label.
    Stats,
    /// The table with a row for each branch.
    Branches,
    /// The table with a row for each component.
    Components,
    /// The table with a row for each node: each free end, junction, dot and ring with no junction.
    Nodes,
    /// The table with a row for each point along each branch.
    Points,
}

impl Table {
    /// The columns that this table has with the given extras. They have no cells yet.
    pub fn columns(self, extras: Extras) -> Vec<Column<'static>> {
        match self {
            Self::Stats => column::shown(stats::COLUMNS, extras),
            Self::Branches => column::shown(branches::COLUMNS, extras),
            Self::Components => column::shown(components::COLUMNS, extras),
            Self::Nodes => column::shown(nodes::COLUMNS, extras),
            Self::Points => column::shown(points::COLUMNS, extras),
        }
    }

    /// The columns with their cells. `for_each_row` must call its argument with each row, as
    /// [`Thinned::for_each_row`](crate::Thinned::for_each_row) does.
    ///
    /// # Errors
    /// Any error from `for_each_row`.
    ///
    /// # Panics
    /// If there is not enough memory.
    pub fn filled<'a, E>(
        self,
        extras: Extras,
        for_each_row: impl FnOnce(&mut dyn FnMut(&[Cell<'a>])) -> Result<(), E>,
    ) -> Result<Vec<Column<'a>>, E> {
        Ok(self.gather(extras, for_each_row)?.expect(NO_MEMORY))
    }

    /// Like [`filled`](Self::filled), but a lack of memory for the cells is an error.
    #[doc(hidden)]
    pub fn try_filled<'a, E: From<Error>>(
        self,
        extras: Extras,
        for_each_row: impl FnOnce(&mut dyn FnMut(&[Cell<'a>])) -> Result<(), E>,
    ) -> Result<Vec<Column<'a>>, E> {
        Ok(self.gather(extras, for_each_row)??)
    }

    /// The outer error is that of `for_each_row`, and the inner one a lack of memory.
    fn gather<'a, E>(
        self,
        extras: Extras,
        for_each_row: impl FnOnce(&mut dyn FnMut(&[Cell<'a>])) -> Result<(), E>,
    ) -> Result<Result<Vec<Column<'a>>, Error>, E> {
        let mut columns = self.columns(extras);
        let mut pushed = Ok(());
        for_each_row(&mut |row| {
            if pushed.is_ok() {
                let mut cells = columns.iter_mut().zip(row);
                pushed =
                    cells.try_for_each(|(column, &cell)| memory::push(&mut column.cells, cell));
            }
        })?;
        Ok(pushed.map(|()| columns))
    }
}

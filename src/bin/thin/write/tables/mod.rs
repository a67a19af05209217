//! The list of tables. Each has a file, and its columns are promised for good.

pub mod branches;
mod cell;
mod columns;
mod components;
mod encoding;
pub mod nodes;
mod points;
mod spelling;
mod stats;

use anyhow::Result;

use super::listed::Listed;
use crate::page::Page;
pub use cell::Cell;
pub use columns::{Columns, Extras};
pub use encoding::{Rows, Style, TableFile, push_json_object};

impl Listed for Table {
    const ALL: &[Self] =
        &[stats::TABLE, branches::TABLE, components::TABLE, nodes::TABLE, points::TABLE];

    fn flag(&self) -> &'static str {
        self.flag
    }

    fn help(&self) -> &'static str {
        self.help
    }
}

pub struct Table {
    flag: &'static str,
    help: &'static str,
    /// All that it can have.
    columns: &'static [&'static str],
    pub add_rows: fn(&Page<'_>, &mut Rows) -> Result<()>,
}

impl Table {
    pub fn columns(&self, extras: Extras) -> Columns {
        Columns::new(self.columns, extras)
    }
}

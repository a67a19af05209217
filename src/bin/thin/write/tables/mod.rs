//! The flag for each of the library's tables, and the files that they are written to.

mod cells;
mod encoding;

use thinning::{Extras, Table};

use super::listed::Listed;
pub use encoding::{Rows, Style, TableFile, push_json_object};

pub struct TableFlag {
    pub table: Table,
    flag: &'static str,
    help: &'static str,
}

impl Listed for TableFlag {
    const ALL: &[Self] = &[
        Self {
            table: Table::Stats,
            flag: "stats",
            help: "Write a row for each image (.csv, .json, .jsonl or -)",
        },
        Self {
            table: Table::Branches,
            flag: "branches",
            help: "Write a row for each branch, in the same formats",
        },
        Self {
            table: Table::Components,
            flag: "components",
            help: "Write a row for each component: its box, length, longest path and width",
        },
        Self {
            table: Table::Nodes,
            flag: "nodes",
            help: "Write a row for each end and junction, with its direction\n\n\
                   Branches then gain from and to, the numbers of their nodes.",
        },
        Self {
            table: Table::Points,
            flag: "points",
            help: "Write a row for each point along each branch, with the width there",
        },
    ];

    fn flag(&self) -> &'static str {
        self.flag
    }

    fn help(&self) -> &'static str {
        self.help
    }
}

pub fn column_names(table: Table, extras: Extras) -> Vec<&'static str> {
    table.columns(extras).iter().map(|column| column.name).collect()
}

//! GraphML: the tables of nodes and of branches, as one graph.

use std::io::Write;

use anyhow::Result;
use thinning::{Table, write_graphml};

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::thinned::AnyPage;

pub const FORMAT: Definition = Definition {
    name: "graphml",
    extensions: &["graphml"],
    medium: Medium::Vectors,
    needs_shape: true,
    keeps_labels: true,
    georeferencing: Georeferencing::Coordinates(|_| None),
    caveats: |_, _| {},
    encoding: Encoding::Graph(write),
};

fn write(out: &mut dyn Write, page: &AnyPage<'_>, settings: &Settings) -> Result<()> {
    let mut extras = page.with_own_columns(settings.extras);
    extras.nodes = true;
    page.with_source(|source| {
        let table = |table: Table| {
            table.try_filled(extras, |visit| page.for_each_row(table, extras, source, visit))
        };
        Ok(write_graphml(out, &table(Table::Nodes)?, &table(Table::Branches)?)?)
    })
}

//! `--branches`: a row for each branch, which GeoJSON carries too.

use anyhow::Result;

use super::Table;
use super::cell::Cell::{self, Count, Measure, Text};
use crate::page::Page;

#[rustfmt::skip]
pub const TABLE: Table = Table {
    flag: "branches",
    help: "Write a row for each branch, in the same formats",
    columns: &[
        "file", "page", "component", "branch", "kind", "x0", "y0", "x1", "y1",
        "length", "step_length", "chord", "mean_width", "max_width",
    ],
    add_rows: |page, rows| rows.extend(each_row(page)?),
};

pub fn each_row<'a>(page: &'a Page<'a>) -> Result<impl Iterator<Item = [Cell<'a>; 14]>> {
    let branches = page.graph()?.branches().zip(page.measures()?);
    Ok(branches.enumerate().map(|(index, (branch, measures))| {
        [
            Text(page.file),
            Cell::count(page.index + 1),
            Cell::count(branch.component + 1),
            Cell::count(index + 1),
            Text(branch.kind.name()),
            Count(branch.start().x as u64),
            Count(branch.start().y as u64),
            Count(branch.end().x as u64),
            Count(branch.end().y as u64),
            Measure(measures.length),
            Measure(measures.step_length),
            Measure(measures.chord),
            Measure(measures.mean_width),
            Measure(measures.max_width),
        ]
    }))
}

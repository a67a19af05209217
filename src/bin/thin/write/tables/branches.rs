//! `--branches`: a row for each branch, which GeoJSON carries too.

use anyhow::Result;

use super::Table;
use super::cell::Cell::{self, Count, Empty, Measure, Text};
use crate::page::Page;

#[rustfmt::skip]
pub const TABLE: Table = Table {
    flag: "branches",
    help: "Write a row for each branch, in the same formats",
    columns: &[
        "file", "page", "component", "branch", "kind", "x0", "y0", "x1", "y1",
        "length", "step_length", "chord", "mean_width", "max_width", "stroke",
    ],
    add_rows: |page, rows| rows.extend(each_row(page)?),
};

pub fn each_row<'a>(page: &'a Page<'a>) -> Result<impl Iterator<Item = [Cell<'a>; 15]>> {
    let branches = page.graph()?.branches().zip(page.measures()?);
    Ok(branches.enumerate().map(|(index, (branch, measures))| {
        let place = |at: f64| if branch.stroke.is_some() { Measure(at) } else { Count(at as u64) };
        [
            Text(page.file),
            Cell::count(page.index + 1),
            Cell::count(branch.component + 1),
            Cell::count(index + 1),
            Text(branch.kind.name()),
            place(branch.start().x),
            place(branch.start().y),
            place(branch.end().x),
            place(branch.end().y),
            Measure(measures.length),
            Measure(measures.step_length),
            Measure(measures.chord),
            Measure(measures.mean_width),
            Measure(measures.max_width),
            branch.stroke.map_or(Empty, |stroke| Cell::count(stroke + 1)),
        ]
    }))
}

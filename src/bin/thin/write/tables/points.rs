//! `--points`: a row for each place along each branch.

use anyhow::Result;

use super::Table;
use super::cell::Cell;
use super::encoding::Rows;
use crate::page::{Page, Traced};

pub const TABLE: Table = Table {
    flag: "points",
    help: "Write a row for each point along each branch, with the width there",
    columns: &["file", "page", "branch", "distance", "x", "y", "width", "label", "unit"],
    add_rows,
};

fn add_rows(page: &Page<'_>, rows: &mut Rows) -> Result<()> {
    let [file, number] = page.file_and_page();
    for Traced { piece, graph, before } in page.traced()? {
        let [label, unit] = page.label_and_unit(piece.frame.label);
        for (index, branch) in graph.branches().enumerate() {
            for station in page.with_ruler(piece, |ruler| Ok(ruler.stations(&branch)))? {
                let ([x, y], branch) =
                    (page.place(piece, station.point), Cell::number(before.branches + index));
                let (distance, width) = (page.length(station.distance), page.length(station.width));
                rows.push(&[file, number, branch, distance, x, y, width, label, unit])?;
            }
        }
    }
    Ok(())
}

//! `--branches`: a row for each branch, which GeoJSON carries too.

use anyhow::Result;
use thinning::Branch;

use super::Table;
use super::cell::Cell::{self, Empty, Text};
use crate::page::{Page, Traced};
use crate::recipe::Piece;

#[rustfmt::skip]
pub const TABLE: Table = Table {
    flag: "branches",
    help: "Write a row for each branch, in the same formats",
    columns: &[
        "file", "page", "component", "branch", "kind", "x0", "y0", "x1", "y1",
        "length", "step_length", "chord", "mean_width", "max_width", "stroke",
        "from", "to", "label", "unit",
    ],
    add_rows: |page, rows| for_each(page, |_, _, row| rows.push(row)),
};

pub fn for_each(
    page: &Page<'_>,
    mut visit: impl FnMut(&Piece, &Branch<'_>, &[Cell<'_>]) -> Result<()>,
) -> Result<()> {
    let [file, number] = page.file_and_page();
    for (Traced { piece, graph, before }, measures) in
        page.traced()?.into_iter().zip(page.measures()?)
    {
        let [label, unit] = page.label_and_unit(piece.frame.label);
        for (index, (branch, size)) in graph.branches().zip(measures).enumerate() {
            let ([x0, y0], [x1, y1]) =
                (page.place(piece, branch.start()), page.place(piece, branch.end()));
            let row = [
                file,
                number,
                Cell::number(before.components + branch.component),
                Cell::number(before.branches + index),
                Text(branch.kind.name()),
                x0,
                y0,
                x1,
                y1,
                page.length(size.length),
                page.length(size.step_length),
                page.length(size.chord),
                page.length(size.mean_width),
                page.length(size.max_width),
                branch.stroke.map_or(Empty, |stroke| Cell::number(before.strokes + stroke)),
                Cell::number(before.nodes + branch.from),
                Cell::number(before.nodes + branch.to),
                label,
                unit,
            ];
            visit(piece, &branch, &row)?;
        }
    }
    Ok(())
}

//! `--stats`: a row for each page, or for each label on it.

use anyhow::Result;
use thinning::{Measures, NodeKind};

use super::Table;
use super::cell::Cell::{self, Count, Empty, Exact, Text};
use super::encoding::Rows;
use crate::page::{Counts, Page};
use crate::recipe::Piece;

#[rustfmt::skip]
pub const TABLE: Table = Table {
    flag: "stats",
    help: "Write a row for each image (.csv, .json, .jsonl or -)",
    columns: &[
        "file", "page", "width", "height", "algorithm", "foreground", "threshold", "iterations",
        "object_pixels", "skeleton_pixels", "components", "holes", "endpoints", "junctions",
        "branches", "length", "mean_width", "label", "unit",
    ],
    add_rows,
};

fn add_rows(page: &Page<'_>, rows: &mut Rows) -> Result<()> {
    let mut measures = page.measures()?;
    for pieces in page.pieces.chunk_by(|a, b| a.frame.label == b.frame.label) {
        add_row(page, pieces, measures.split_off(..pieces.len()).unwrap_or_default(), rows)?;
    }
    if page.pieces.is_empty() { add_row(page, &[], &[], rows) } else { Ok(()) }
}

fn add_row(
    page: &Page<'_>,
    pieces: &[Piece],
    measures: &[Vec<Measures>],
    rows: &mut Rows,
) -> Result<()> {
    let (mut counts, mut object, mut skeleton) = (Counts::default(), 0, 0);
    let mut nodes = Vec::new();
    for piece in pieces {
        counts = counts.and(piece.graph()?);
        (object, skeleton) =
            (object + piece.object()?.count(), skeleton + piece.skeleton()?.count());
        nodes.push(piece.graph()?.nodes());
    }
    let count =
        |kind: NodeKind| nodes.iter().copied().flatten().filter(|node| node.kind == kind).count();
    let ([file, number], [length, mean_width]) =
        (page.file_and_page(), page.totals(measures.iter().flatten()));
    let [label, unit] = page.label_and_unit(pieces.first().and_then(|piece| piece.frame.label));
    rows.push(&[
        file,
        number,
        Cell::count(page.origin.size.0),
        Cell::count(page.origin.size.1),
        Text(page.recipe.algorithm.name()),
        Text(page.origin.polarity.name()),
        page.origin.threshold.map_or(Empty, Exact),
        Cell::count(pieces.iter().map(|piece| piece.iterations).max().unwrap_or(0)),
        Count(object),
        Count(skeleton),
        Cell::count(counts.components),
        // Euler's formula.
        Cell::count(counts.branches + counts.components - count(NodeKind::Dot) - counts.nodes),
        Cell::count(count(NodeKind::End)),
        Cell::count(count(NodeKind::Junction)),
        Cell::count(counts.branches),
        length,
        mean_width,
        label,
        unit,
    ])
}

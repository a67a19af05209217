//! `--components`: a row for each component.

use anyhow::Result;

use super::Table;
use super::cell::Cell::{self, Count, Flag};
use super::encoding::Rows;
use crate::page::{Page, Traced};

#[rustfmt::skip]
pub const TABLE: Table = Table {
    flag: "components",
    help: "Write a row for each component: its box, length, longest path and width",
    columns: &[
        "file", "page", "component", "left", "top", "right", "bottom", "object_pixels",
        "skeleton_pixels", "holes", "endpoints", "junctions", "branches", "length", "longest_path",
        "mean_width", "on_edge", "label", "unit",
    ],
    add_rows,
};

fn add_rows(page: &Page<'_>, rows: &mut Rows) -> Result<()> {
    let [file, number] = page.file_and_page();
    for (Traced { piece, graph, before }, measures) in
        page.traced()?.into_iter().zip(page.measures()?)
    {
        let components = page.with_ruler(piece, |ruler| {
            Ok(ruler.components(graph, piece.skeleton()?, measures)?)
        })?;
        let [label, unit] = page.label_and_unit(piece.frame.label);
        for (index, size) in components.into_iter().enumerate() {
            let [(left, top), (right, bottom)] =
                size.corners.map(|corner| piece.frame.place(corner).pixel());
            let [length, mean_width] = page.totals(measures[size.branches.clone()].iter());
            rows.push(&[
                file,
                number,
                Cell::number(before.components + index),
                Cell::count(left),
                Cell::count(top),
                Cell::count(right),
                Cell::count(bottom),
                Count(size.object_pixels),
                Count(size.skeleton_pixels),
                Cell::count(size.holes),
                Cell::count(size.endpoints),
                Cell::count(size.junctions),
                Cell::count(size.branches.len()),
                length,
                page.length(size.longest_path),
                mean_width,
                Flag(size.on_edge),
                label,
                unit,
            ])?;
        }
    }
    Ok(())
}

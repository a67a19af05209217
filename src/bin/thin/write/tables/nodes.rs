//! `--nodes`: a row for each end and junction.

use anyhow::Result;
use thinning::Point;

use super::Table;
use super::cell::Cell::{self, Empty, Exact, Flag, Measure, Text};
use super::encoding::Rows;
use crate::geo::GeoTags;
use crate::page::{Page, Traced};

#[rustfmt::skip]
pub const TABLE: Table = Table {
    flag: FLAG,
    help: "Write a row for each end and junction, with its direction\n\n\
           Branches then gain from and to, the numbers of their nodes.",
    columns: &[
        "file", "page", "component", "node", "kind", "x", "y", "map_x", "map_y", "degree",
        "direction", "width", "on_edge", "label", "unit",
    ],
    add_rows,
};

pub const FLAG: &str = "nodes";

fn add_rows(page: &Page<'_>, rows: &mut Rows) -> Result<()> {
    let [file, number] = page.file_and_page();
    let to_map = page.origin.metadata.geo.as_ref().and_then(GeoTags::transform);
    for Traced { piece, graph, before } in page.traced()? {
        let measures = page.with_ruler(piece, |ruler| Ok(ruler.nodes(graph)))?;
        let [label, unit] = page.label_and_unit(piece.frame.label);
        for (index, (node, size)) in graph.nodes().iter().zip(measures).enumerate() {
            let [x, y] = page.place(piece, node.point);
            let on_the_map =
                to_map.map(|to_map| to_map.place(piece.frame.rounded_place(node.point)));
            rows.push(&[
                file,
                number,
                Cell::number(before.components + node.component),
                Cell::number(before.nodes + index),
                Text(node.kind.name()),
                x,
                y,
                on_the_map.map_or(Empty, |place| Exact(place.x)),
                on_the_map.map_or(Empty, |place| Exact(place.y)),
                Cell::count(node.degree),
                size.direction.map_or(Empty, |way| Measure(degrees(way))),
                page.length(size.width),
                Flag(size.on_edge),
                label,
                unit,
            ])?;
        }
    }
    Ok(())
}

/// Clockwise from the east. Rounded first, so that it is never 360.
fn degrees(way: Point) -> f64 {
    ((way.y.atan2(way.x).to_degrees() * 100.0).round() / 100.0).rem_euclid(360.0)
}

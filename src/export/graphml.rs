//! GraphML, for NetworkX and igraph: the tables of nodes and of branches as one graph.

use std::io::{self, Write};

use crate::{BranchKind, Cell, Column, ColumnKind};

/// Writes a node for each row of [`Table::Nodes`](crate::Table::Nodes), and an edge for each row of
/// [`Table::Branches`](crate::Table::Branches) that is no dot. Their cells become attributes.
/// With the columns of a [tree](crate::Extras::tree), the graph is directed.
///
/// # Errors
/// Any error from `out`, and [`io::ErrorKind::InvalidInput`] if the tables lack the columns that
/// [`Extras::nodes`](crate::Extras::nodes) adds.
pub fn write_graphml(
    out: &mut dyn Write,
    nodes: &[Column<'_>],
    branches: &[Column<'_>],
) -> io::Result<()> {
    let [numbers] = cells_of(nodes, ["node"])?;
    let [branch_numbers, kinds, from, to] = cells_of(branches, ["branch", "kind", "from", "to"])?;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    for (element, columns) in [("node", nodes), ("edge", branches)] {
        for Column { name, kind, .. } in columns {
            let kind = match kind {
                ColumnKind::Text => "string",
                ColumnKind::Integer => "long",
                ColumnKind::Real => "double",
                ColumnKind::Flag => "boolean",
            };
            writeln!(
                out,
                r#"<key id="{element}_{name}" for="{element}" attr.name="{name}" attr.type="{kind}"/>"#
            )?;
        }
    }
    let is_rooted = cells_of(nodes, ["is_root"]).is_ok();
    let edges = if is_rooted { "directed" } else { "undirected" };
    writeln!(out, r#"<graph edgedefault="{edges}">"#)?;
    for (row, number) in numbers.iter().enumerate() {
        write!(out, r#"<node id="{number}">"#)?;
        write_data(out, "node", nodes, row)?;
    }
    for row in (0..kinds.len()).filter(|&row| kinds[row] != Cell::Text(BranchKind::Dot.name())) {
        write!(
            out,
            r#"<edge id="{}" source="{}" target="{}">"#,
            branch_numbers[row], from[row], to[row]
        )?;
        write_data(out, "edge", branches, row)?;
    }
    writeln!(out, "</graph>\n</graphml>")
}

fn cells_of<'c, 'a, const N: usize>(
    columns: &'c [Column<'a>],
    names: [&str; N],
) -> io::Result<[&'c [Cell<'a>]; N]> {
    let mut found = [&[][..]; N];
    for (cells, name) in found.iter_mut().zip(names) {
        let column = columns.iter().find(|column| column.name == name);
        *cells = &column.ok_or(io::ErrorKind::InvalidInput)?.cells;
    }
    Ok(found)
}

/// Writes the cells of one row that are not empty, and closes their element.
fn write_data(
    out: &mut dyn Write,
    element: &str,
    columns: &[Column<'_>],
    row: usize,
) -> io::Result<()> {
    for Column { name, cells, .. } in columns {
        match cells[row] {
            Cell::Empty => {}
            Cell::Text(text) => {
                write!(out, r#"<data key="{element}_{name}">{}</data>"#, escaped(text))?
            }
            cell => write!(out, r#"<data key="{element}_{name}">{cell}</data>"#)?,
        }
    }
    writeln!(out, "</{element}>")
}

/// XML cannot hold most control characters in any form, so those are escaped with a backslash.
fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' | '<' | '>' => safe += &format!("&#{};", u32::from(c)),
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => {
                safe.extend(c.escape_default())
            }
            _ => safe.push(c),
        }
    }
    safe
}

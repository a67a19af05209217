//! A row for each branch.

use super::column::Definition;
use super::column::Value::*;
use crate::lines::shared::tree::Descent;
use crate::{BranchKind, Colour, Measures};

pub struct Record {
    pub component: usize,
    pub branch: usize,
    pub kind: BranchKind,
    pub start: [f64; 3],
    pub end: [f64; 3],
    pub measures: Measures,
    pub stroke: Option<usize>,
    pub ink: Option<Colour>,
    pub nodes: [usize; 2],
    pub label: Option<i64>,
    pub descent: Descent,
}

pub const COLUMNS: &[Definition<Record>] = &[
    ("file", File),
    ("page", Page),
    ("component", Number(|row| row.component)),
    ("branch", Number(|row| row.branch)),
    ("kind", Text(|row| row.kind.name())),
    ("x0", Place(|row| row.start[0])),
    ("y0", Place(|row| row.start[1])),
    ("x1", Place(|row| row.end[0])),
    ("y1", Place(|row| row.end[1])),
    ("length", Length(|row| row.measures.length)),
    ("step_length", Length(|row| row.measures.step_length)),
    ("chord", Length(|row| row.measures.chord)),
    ("mean_width", Length(|row| row.measures.mean_width)),
    ("max_width", Length(|row| row.measures.max_width)),
    ("stroke", Stroke(|row| row.stroke)),
    ("from", Node(|row| row.nodes[0])),
    ("to", Node(|row| row.nodes[1])),
    ("label", Label(|row| row.label)),
    ("unit", Unit),
    ("ink", Ink(|row| row.ink)),
    ("z0", InVolume(&Place(|row| row.start[2]))),
    ("z1", InVolume(&Place(|row| row.end[2]))),
    ("parent", InTree(&Parent(|row| row.descent.parent))),
    ("generation", InTree(&Count(|row| row.descent.generation as u64))),
    ("strahler", InTree(&Order(|row| row.descent.strahler))),
    ("root_distance", InTree(&Length(|row| row.descent.root_distance))),
    ("angle", InTree(&Degrees(|row| row.descent.angle.unwrap_or(f64::NAN)))),
    ("tortuosity", InTree(&Ratio(|row| row.measures.tortuosity().unwrap_or(f64::NAN)))),
    // The widths of pixels are measured again once a body or a path has changed their line.
    ("min_width", InTree(&Length(|row| row.descent.min_width.min(row.measures.max_width)))),
    ("main", InTree(&Flag(|row| row.descent.is_main))),
    ("closes_loop", InTree(&Flag(|row| row.descent.closes_a_loop()))),
];

//! A row for each component.

use super::Totals;
use super::column::Definition;
use super::column::Value::*;
use crate::ComponentMeasures;

pub struct Record {
    pub component: usize,
    /// The top left and the bottom right pixel of the component's ink, in the image's coordinates.
    pub corners: [(usize, usize); 2],
    pub measures: ComponentMeasures,
    pub totals: Totals,
    pub label: Option<i64>,
}

pub const COLUMNS: &[Definition<Record>] = &[
    ("file", File),
    ("page", Page),
    ("component", Number(|row| row.component)),
    ("left", Count(|row| row.corners[0].0 as u64)),
    ("top", Count(|row| row.corners[0].1 as u64)),
    ("right", Count(|row| row.corners[1].0 as u64)),
    ("bottom", Count(|row| row.corners[1].1 as u64)),
    ("object_pixels", Count(|row| row.measures.object_pixels)),
    ("skeleton_pixels", Count(|row| row.measures.skeleton_pixels)),
    ("holes", Count(|row| row.measures.holes as u64)),
    ("endpoints", Count(|row| row.measures.endpoints as u64)),
    ("junctions", Count(|row| row.measures.junctions as u64)),
    ("branches", Count(|row| row.measures.branches.len() as u64)),
    ("length", Length(|row| row.totals.length)),
    ("longest_path", Length(|row| row.measures.longest_path)),
    ("mean_width", Length(|row| row.totals.mean_width)),
    ("on_edge", Flag(|row| row.measures.on_edge)),
    ("label", Label(|row| row.label)),
    ("unit", Unit),
];

//! A row for each component.

use super::Totals;
use super::column::Definition;
use super::column::Value::*;

pub struct Record {
    pub component: usize,
    /// The first and the last corner of the box round the component's ink.
    pub corners: [[usize; 3]; 2],
    pub object_pixels: u64,
    pub skeleton_pixels: u64,
    pub holes: usize,
    pub tunnels: usize,
    pub endpoints: usize,
    pub junctions: usize,
    pub branches: usize,
    pub totals: Totals,
    pub longest_path: f64,
    pub on_edge: bool,
    pub label: Option<i64>,
}

pub const COLUMNS: &[Definition<Record>] = &[
    ("file", File),
    ("page", Page),
    ("component", Number(|row| row.component)),
    ("left", Count(|row| row.corners[0][0] as u64)),
    ("top", Count(|row| row.corners[0][1] as u64)),
    ("right", Count(|row| row.corners[1][0] as u64)),
    ("bottom", Count(|row| row.corners[1][1] as u64)),
    ("object_pixels", Count(|row| row.object_pixels)),
    ("skeleton_pixels", Count(|row| row.skeleton_pixels)),
    ("holes", Count(|row| row.holes as u64)),
    ("endpoints", Count(|row| row.endpoints as u64)),
    ("junctions", Count(|row| row.junctions as u64)),
    ("branches", Count(|row| row.branches as u64)),
    ("length", Length(|row| row.totals.length)),
    ("longest_path", Length(|row| row.longest_path)),
    ("mean_width", Length(|row| row.totals.mean_width)),
    ("on_edge", Flag(|row| row.on_edge)),
    ("label", Label(|row| row.label)),
    ("unit", Unit),
    ("front", InVolume(&Count(|row| row.corners[0][2] as u64))),
    ("back", InVolume(&Count(|row| row.corners[1][2] as u64))),
    ("tunnels", InVolume(&Count(|row| row.tunnels as u64))),
];

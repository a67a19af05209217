//! A row for each image, or for each label in it.

use super::Totals;
use super::column::Definition;
use super::column::Value::*;

pub struct Record {
    pub size: [usize; 3],
    pub algorithm: &'static str,
    pub iterations: usize,
    pub object_pixels: u64,
    pub skeleton_pixels: u64,
    pub components: usize,
    pub holes: usize,
    pub tunnels: usize,
    pub endpoints: usize,
    pub junctions: usize,
    pub branches: usize,
    pub totals: Totals,
    pub label: Option<i64>,
}

pub const COLUMNS: &[Definition<Record>] = &[
    ("file", File),
    ("page", Page),
    ("width", Count(|row| row.size[0] as u64)),
    ("height", Count(|row| row.size[1] as u64)),
    ("algorithm", Text(|row| row.algorithm)),
    ("foreground", Foreground),
    ("threshold", Threshold),
    ("iterations", Count(|row| row.iterations as u64)),
    ("object_pixels", Count(|row| row.object_pixels)),
    ("skeleton_pixels", Count(|row| row.skeleton_pixels)),
    ("components", Count(|row| row.components as u64)),
    ("holes", Count(|row| row.holes as u64)),
    ("endpoints", Count(|row| row.endpoints as u64)),
    ("junctions", Count(|row| row.junctions as u64)),
    ("branches", Count(|row| row.branches as u64)),
    ("length", Length(|row| row.totals.length)),
    ("mean_width", Length(|row| row.totals.mean_width)),
    ("label", Label(|row| row.label)),
    ("unit", Unit),
    ("depth", InVolume(&Count(|row| row.size[2] as u64))),
    ("tunnels", InVolume(&Count(|row| row.tunnels as u64))),
];

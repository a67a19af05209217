//! A row for each point along each branch.

use super::column::Definition;
use super::column::Value::*;

pub struct Record {
    pub branch: usize,
    pub distance: f64,
    pub point: [f64; 3],
    pub width: f64,
    pub label: Option<i64>,
}

pub const COLUMNS: &[Definition<Record>] = &[
    ("file", File),
    ("page", Page),
    ("branch", Number(|row| row.branch)),
    ("distance", Length(|row| row.distance)),
    ("x", Place(|row| row.point[0])),
    ("y", Place(|row| row.point[1])),
    ("width", Length(|row| row.width)),
    ("label", Label(|row| row.label)),
    ("unit", Unit),
    ("z", InVolume(&Place(|row| row.point[2]))),
];

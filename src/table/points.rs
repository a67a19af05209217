//! A row for each point along each branch.

use super::column::Definition;
use super::column::Value::*;
use crate::Point;

pub struct Record {
    pub branch: usize,
    pub distance: f64,
    pub point: Point,
    pub width: f64,
    pub label: Option<i64>,
}

pub const COLUMNS: &[Definition<Record>] = &[
    ("file", File),
    ("page", Page),
    ("branch", Number(|row| row.branch)),
    ("distance", Length(|row| row.distance)),
    ("x", Place(|row| row.point.x)),
    ("y", Place(|row| row.point.y)),
    ("width", Length(|row| row.width)),
    ("label", Label(|row| row.label)),
    ("unit", Unit),
];

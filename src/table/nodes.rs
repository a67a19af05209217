//! A row for each end, junction, dot and plain ring.

use super::column::Definition;
use super::column::Value::*;
use crate::{NodeKind, Point};

pub struct Record {
    pub component: usize,
    pub node: usize,
    pub kind: NodeKind,
    pub point: Point,
    pub on_the_map: Option<Point>,
    pub degree: usize,
    pub direction: Option<Point>,
    pub width: f64,
    pub on_edge: bool,
    pub label: Option<i64>,
}

pub const COLUMNS: &[Definition<Record>] = &[
    ("file", File),
    ("page", Page),
    ("component", Number(|row| row.component)),
    ("node", Number(|row| row.node)),
    ("kind", Text(|row| row.kind.name())),
    ("x", Place(|row| row.point.x)),
    ("y", Place(|row| row.point.y)),
    ("map_x", OnTheMap(|row| row.on_the_map.map_or(f64::NAN, |place| place.x))),
    ("map_y", OnTheMap(|row| row.on_the_map.map_or(f64::NAN, |place| place.y))),
    ("degree", Count(|row| row.degree as u64)),
    ("direction", Degrees(|row| row.direction.map_or(f64::NAN, degrees))),
    ("width", Length(|row| row.width)),
    ("on_edge", Flag(|row| row.on_edge)),
    ("label", Label(|row| row.label)),
    ("unit", Unit),
];

/// The angle of a direction in degrees, clockwise from the east. It is rounded before it is
/// wrapped, so that it is never 360.
fn degrees(way: Point) -> f64 {
    ((way.y.atan2(way.x).to_degrees() * 100.0).round() / 100.0).rem_euclid(360.0)
}

//! A row for each end, junction, dot and plain ring.

use super::column::Definition;
use super::column::Value::*;
use crate::NodeKind;

pub struct Record {
    pub component: usize,
    pub node: usize,
    pub kind: NodeKind,
    pub point: [f64; 3],
    pub on_the_map: Option<[f64; 3]>,
    pub degree: usize,
    pub direction: Option<[f64; 3]>,
    pub width: f64,
    pub on_edge: bool,
    pub label: Option<i64>,
    pub is_root: bool,
}

pub const COLUMNS: &[Definition<Record>] = &[
    ("file", File),
    ("page", Page),
    ("component", Number(|row| row.component)),
    ("node", Number(|row| row.node)),
    ("kind", Text(|row| row.kind.name())),
    ("x", Place(|row| row.point[0])),
    ("y", Place(|row| row.point[1])),
    ("map_x", OnTheMap(|row| row.on_the_map.map_or(f64::NAN, |place| place[0]))),
    ("map_y", OnTheMap(|row| row.on_the_map.map_or(f64::NAN, |place| place[1]))),
    ("degree", Count(|row| row.degree as u64)),
    ("direction", Degrees(|row| row.direction.map_or(f64::NAN, degrees))),
    ("width", Length(|row| row.width)),
    ("on_edge", Flag(|row| row.on_edge)),
    ("label", Label(|row| row.label)),
    ("unit", Unit),
    ("z", InVolume(&Place(|row| row.point[2]))),
    ("map_z", InVolume(&OnTheMap(|row| row.on_the_map.map_or(f64::NAN, |place| place[2])))),
    ("elevation", InVolume(&Degrees(|row| row.direction.map_or(f64::NAN, elevation)))),
    ("is_root", InTree(&Flag(|row| row.is_root))),
];

/// The angle of a direction in degrees, clockwise from the east. It is rounded before it is
/// wrapped, so that it is never 360.
fn degrees([x, y, _]: [f64; 3]) -> f64 {
    if x == 0.0 && y == 0.0 { f64::NAN } else { rounded_angle(x, y).rem_euclid(360.0) + 0.0 }
}

/// The angle in degrees by which a direction rises towards the later slices.
fn elevation([x, y, z]: [f64; 3]) -> f64 {
    rounded_angle((x * x + y * y).sqrt(), z) + 0.0
}

fn rounded_angle(x: f64, y: f64) -> f64 {
    (y.atan2(x).to_degrees() * 100.0).round() / 100.0
}

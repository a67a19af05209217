//! Fitted lines of shapes that are no plain round tubes.

use super::fitting::run;
use super::{column, fitting};
use crate::Table;
use crate::geometry::Point3;

const CUBES: [f64; 3] = [1.0; 3];

#[test]
fn a_narrowing_keeps_its_width() {
    for (length, voxel) in [(3.0, CUBES), (8.0, CUBES), (8.0, [1.0, 1.0, 2.0])] {
        let is_inside = |Point3([x, y, z]): Point3| {
            x.hypot(y) < 7.0 - 4.5 / (1.0 + (z / length).powi(2)).powi(2)
        };
        let widths = column(&run(&fitting(), 64.0, voxel, is_inside), Table::Points, "width");
        let least = widths.into_iter().fold(f64::INFINITY, f64::min);
        assert!((least - 5.0).abs() < 0.6, "{length}: {least}");
    }
}

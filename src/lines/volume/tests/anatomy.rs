//! Fitted lines of shapes that are no plain round tubes.

use super::fitting::{assert_total, run};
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

#[test]
fn a_flat_cord_has_its_line_in_the_middle_and_the_width_of_its_area() {
    let is_inside = |Point3([x, y, z]): Point3| ((x - 0.2 * z) / 12.0).hypot(y / 5.0) < 1.0;
    let cord = run(&fitting(), 96.0, [1.0, 1.0, 4.0], is_inside);
    assert_total(&cord, "branches", 1.0, 0.5);
    assert_total(&cord, "mean_width", 2.0 * (12.0 * 5.0_f64).sqrt(), 0.8);
    let off_the_axis = |&[x, _, z]: &[f64; 3]| (x - 48.3 - 0.2 * (4.0 * z - 48.1)).abs();
    assert!(cord.paths().unwrap()[0].iter().map(off_the_axis).all(|off| off < 1.5));
}

//! Fitted lines of shapes that are no plain round tubes.

use super::fitting::{assert_total, from_segment, run};
use super::{column, fitting};
use crate::geometry::Point3;
use crate::{Table, Volume};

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

#[test]
fn a_tube_runs_straight_on_to_a_face_that_cuts_it_at_a_slant() {
    for slope in [0.35, 0.5, 0.8, 2.0_f64] {
        let way = Point3([1.0, 0.0, slope]).unit();
        let offset = |at: [usize; 3]| Point3(at.map(|at| at as f64)) - Point3([70.2, 10.4, 14.5]);
        let is_inside = |at| offset(at).cross(way).length() < 5.5;
        let tube = Volume::from_fn([140, 22, 30], is_inside).unwrap();
        // The line ends at the centres of the first slice and the last.
        let length = 29.0 / way.0[2];
        assert_total(&fitting().run_on_volume(tube).unwrap(), "length", length, 0.03 * length);
    }
}

#[test]
fn a_tube_that_lies_along_a_face_keeps_its_own_ends() {
    let axis = [[15.0, 12.3, 2.0], [75.0, 14.0, 3.0]];
    let is_inside = |at: [usize; 3]| from_segment(Point3(at.map(|at| at as f64)), axis) < 6.0;
    let tube = fitting().run_on_volume(Volume::from_fn([90, 26, 20], is_inside).unwrap()).unwrap();
    assert_total(&tube, "length", 60.0, 0.5);
    assert_total(&tube, "mean_width", 12.0, 0.3);
}

#[test]
fn a_short_twig_on_a_wide_trunk_is_no_bump() {
    let is_inside = |at| {
        from_segment(at, [[-24.0, -3.0, 0.0], [24.0, 3.0, 0.0]]) < 14.0
            || from_segment(at, [[0.0; 3], [0.0, 5.0, 24.0]]) < 2.0
    };
    assert_total(&run(&fitting(), 84.0, CUBES, is_inside), "branches", 3.0, 0.5);
}

#[test]
fn the_short_stem_of_a_y_is_no_spur() {
    let is_inside = |at| {
        let daughters = [[-22.0, 0.0, 34.0], [26.0, 0.0, 30.0]];
        from_segment(at, [[0.0; 3], [0.0, 0.0, -28.0]]) < 9.0
            || daughters.into_iter().any(|end| from_segment(at, [[0.0; 3], end]) < 7.0)
    };
    assert_total(&run(&fitting(), 90.0, [1.0, 1.0, 3.0], is_inside), "branches", 3.0, 0.5);
}

#[test]
fn a_ribbon_does_not_fork_at_its_ends() {
    for half_width in [14.0, 15.0, 16.0, 17.0] {
        let is_inside =
            |Point3([x, y, z]): Point3| (x / half_width).hypot((y + 0.002 * z * z) / 5.5) < 1.0;
        assert_total(&run(&fitting(), 120.0, [1.0, 1.0, 6.0], is_inside), "branches", 1.0, 0.5);
    }
}

//! Fitted lines of shapes that are no plain round tubes.

use super::fitting::{assert_total, from_segment, run};
use super::{column, fitting};
use crate::geometry::Point3;
use crate::{Table, ThinnedVolume, Volume};

const CUBES: [f64; 3] = [1.0; 3];

/// Checks that there is one junction, near a place in voxels.
#[track_caller]
fn assert_junction(thinned: &ThinnedVolume, place: [f64; 3], tolerance: f64) {
    let [_, junctions] = thinned.ends_and_junctions().unwrap();
    let [junction] = junctions[..] else { panic!("{junctions:?}") };
    let off = [0, 1, 2].map(|axis| (junction[axis] - place[axis]) * thinned.grid.sides[axis]);
    assert!(Point3(off).length() < tolerance, "{junction:?}");
}

/// Checks a width of each branch, from the thinnest to the widest.
#[track_caller]
fn assert_widths(thinned: &ThinnedVolume, name: &str, truth: &[f64], tolerance: f64) {
    let mut widths = column(thinned, Table::Branches, name);
    widths.sort_by(f64::total_cmp);
    let is_right = |(width, truth): (&f64, &f64)| (width - truth).abs() < tolerance;
    assert!(widths.len() == truth.len() && widths.iter().zip(truth).all(is_right), "{widths:?}");
}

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

#[test]
fn a_twig_at_a_slant_meets_the_axis_of_its_trunk_and_keeps_its_own_width() {
    let is_inside = |at| {
        from_segment(at, [[-32.0, 0.0, 0.0], [32.0, 0.0, 0.0]]) < 11.0
            || from_segment(at, [[0.0; 3], [30.0, 24.0, 14.0]]) < 2.5
    };
    let tree = run(&fitting(), 96.0, CUBES, is_inside);
    assert_junction(&tree, [48.3, 48.8, 48.1], 1.0);
    assert_widths(&tree, "max_width", &[5.0, 22.0, 22.0], 0.3);
}

#[test]
fn dendrites_leave_out_the_width_of_their_soma() {
    let tips = [[42.0, 9.0, 3.0], [-20.0, 38.0, 5.0], [-31.0, -27.0, -9.0], [8.0, -20.0, 38.0]];
    for stretch in [1.0, 1.5] {
        let is_inside = |at @ Point3([x, y, z]): Point3| {
            (x / stretch).hypot(y).hypot(z) < 12.0
                || tips.into_iter().any(|tip| from_segment(at, [[0.0; 3], tip]) < 2.5)
        };
        let neuron = run(&fitting(), 96.0, CUBES, is_inside);
        assert_junction(&neuron, [48.3, 48.8, 48.1], 1.5);
        assert_widths(&neuron, "mean_width", &[5.0; 4], 0.5);
    }
}

#[test]
fn a_rounded_fork_in_thick_slices_lies_where_its_arms_meet() {
    let arms = [([27.0, 0.0, 32.0], 10.0), ([-15.0, 0.0, -36.0], 8.0), ([-42.0, 0.0, 3.0], 7.0)];
    // A smooth minimum of the heights above the arms fills in the crotches.
    let is_inside = |at| {
        let height = |(end, radius): ([f64; 3], f64)| from_segment(at, [[0.0; 3], end]) - radius;
        let mut heights = arms.map(height);
        heights.sort_by(f64::total_cmp);
        let nearness = (1.0 - (heights[1] - heights[0]) / 4.0).max(0.0);
        heights[0] < nearness * nearness
    };
    let airway = run(&fitting(), 110.0, [1.0, 1.0, 5.0], is_inside);
    assert_junction(&airway, [55.3, 55.8, 55.1 / 5.0], 2.0);
}

#[test]
fn a_trunk_keeps_its_end_beyond_a_twig() {
    // The volume's face lies 40 before the middle, so only the last trunk has a round end.
    for (twig, end) in [(-30.0, -99.0), (-22.0, -99.0), (-14.0, -99.0), (-8.0, -20.0)] {
        let is_inside = |at| {
            from_segment(at, [[-20.0, 0.0, end], [-20.0, 0.0, 99.0]]) < 14.0
                || from_segment(at, [[-20.0, 0.0, twig], [34.0, 2.0, twig]]) < 2.0
        };
        let tree = run(&fitting(), 80.0, CUBES, is_inside);
        assert_widths(&tree, "mean_width", &[4.0, 28.0, 28.0], 0.5);
        assert_junction(&tree, [20.3, 40.8, 40.1 + twig], 1.5);
    }
}

#[test]
fn a_cube_is_a_dot_however_it_is_turned() {
    let upright = [0, 1, 2].map(Point3::along);
    let turned =
        [[1.0, 2.0, 2.0], [2.0, 1.0, -2.0], [2.0, -2.0, 1.0]].map(|way| Point3(way).unit());
    for (normals, half) in
        [upright, turned].into_iter().flat_map(|n| [2.5, 4.0, 7.0, 12.0].map(|h| (n, h)))
    {
        let is_inside = |at: Point3| normals.iter().all(|&normal| at.dot(normal).abs() < half);
        assert_total(&run(&fitting(), 48.0, CUBES, is_inside), "length", 0.0, 1e-9);
    }
}

#[test]
fn a_line_does_not_leap_out_to_a_bleb() {
    let blebs = [[-20.0, 7.5, 0.0], [0.0, -4.0, 6.0], [21.0, 0.0, -8.0]].map(Point3);
    let is_inside = |at: Point3| {
        from_segment(at, [[-38.0, 0.0, 0.0], [38.0, 0.0, 0.0]]) < 8.0
            || blebs.iter().any(|&bleb| at.distance(bleb) < 4.5)
    };
    assert_total(&run(&fitting(), 100.0, CUBES, is_inside), "length", 76.0, 1.0);
}

#[test]
fn a_ribbon_has_the_width_of_its_area() {
    let is_inside =
        |Point3([x, y, z]): Point3| (x - 0.3 * z).abs() < 12.5 && (y + 0.2 * z).abs() < 4.0;
    let ribbon = run(&fitting(), 90.0, CUBES, is_inside);
    // The slant makes the section 6% smaller than the 25 by 8 of a slice.
    let area = 25.0 * 8.0 / Point3([0.3, 0.2, 1.0]).length();
    assert_widths(&ribbon, "mean_width", &[2.0 * (area / std::f64::consts::PI).sqrt()], 0.8);
}

#[test]
fn a_fork_keeps_the_short_stem_that_a_face_cuts() {
    for fork in [-27.0, -23.0, -19.0] {
        let is_inside = |at| {
            let daughters = [[-30.0, 2.0, 25.0], [33.0, -3.0, 22.0]];
            from_segment(at, [[0.0, 0.0, fork], [0.0, 0.0, -99.0]]) < 9.0
                || daughters.into_iter().any(|end| from_segment(at, [[0.0, 0.0, fork], end]) < 6.5)
        };
        let airway = run(&fitting(), 90.0, [1.0, 1.0, 3.0], is_inside);
        assert_widths(&airway, "mean_width", &[13.0, 13.0, 18.0], 0.7);
    }
}

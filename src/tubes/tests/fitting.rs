//! Fitted lines against the tubes that were drawn.

use super::{column, fitting, total};
use crate::geometry::Point3;
use crate::tubes::Grid;
use crate::{Recipe, Table, Volume, VolumeInput};

const FORK: Point3 = Point3([30.3, 31.6, 29.2]);

/// Three straight tubes from the fork, in the order of the tables: each with its free end and its
/// radius.
const ARMS: [(Point3, f64); 3] = [
    (Point3([9.4, 22.1, 14.8]), 5.0),
    (Point3([38.9, 56.3, 33.1]), 3.0),
    (Point3([52.2, 24.5, 47.7]), 4.0),
];

fn distance_from_arm(point: Point3, end: Point3) -> f64 {
    let share = (point - FORK).dot(end - FORK) / (end - FORK).dot(end - FORK);
    point.distance(FORK.towards(end, share.clamp(0.0, 1.0)))
}

#[test]
fn a_fitted_fork_lies_on_the_true_lines_also_in_thick_slices() {
    for (depth, most) in [(1.0, 0.06), (3.0, 0.15)] {
        let grid = Grid::new([1.0, 1.0, depth]);
        let is_inside = |at| {
            ARMS.iter().any(|&(end, radius)| distance_from_arm(grid.centre_of(at), end) < radius)
        };
        let mut input = VolumeInput::from(
            Volume::from_fn([64, 64, (64.0 / depth) as usize], is_inside).unwrap(),
        );
        input.voxel = grid.sides;
        let thinned = fitting().run_on_volume(input).unwrap();
        let paths = thinned.paths().unwrap();
        assert_eq!(paths.len(), 3);
        let widths = column(&thinned, Table::Branches, "mean_width");
        for ((path, width), (end, radius)) in paths.iter().zip(widths).zip(ARMS) {
            let points = Vec::from_iter(path.iter().map(|&[x, y, z]| Point3([x, y, z * depth])));
            let mean = points.iter().map(|&point| distance_from_arm(point, end)).sum::<f64>()
                / points.len() as f64;
            assert!(mean < most, "{mean}");
            assert!(
                points[0].distance(end) < 4.0 * most
                    && points[points.len() - 1].distance(FORK) < 5.0 * most
            );
            assert!((width - 2.0 * radius).abs() < 0.2, "{width}");
        }
    }
}

#[test]
fn a_fit_opens_the_loop_round_a_pinhole_but_keeps_a_ring() {
    let tunnels = |hole: usize| {
        let is_inside = |[x, y, z]: [usize; 3]| {
            let from_the_hole = x.abs_diff(40).max(y.abs_diff(20));
            let in_the_bar = y.abs_diff(20) < 4 && (3..77).contains(&x);
            z.abs_diff(5) < 4 && from_the_hole >= hole && (in_the_bar || from_the_hole < 3 * hole)
        };
        let bar = Volume::from_fn([80, 41, 11], is_inside).unwrap();
        [Recipe::default(), fitting()]
            .map(|recipe| recipe.run_on_volume(bar.clone()).unwrap().tunnels().unwrap())
    };
    assert_eq!([tunnels(1), tunnels(4)], [[1, 0], [1, 1]]);
}

#[test]
fn a_fit_opens_the_loop_round_one_voxel_also_in_a_thin_line() {
    let is_inside = |[x, y, z]: [usize; 3]| {
        let is_on_the_line = y == 5 && x != 10 && (2..19).contains(&x);
        z == 2 && (is_on_the_line || x == 10 && y.abs_diff(5) == 1)
    };
    let line = Volume::from_fn([21, 11, 5], is_inside).unwrap();
    let tunnels = |recipe: Recipe| recipe.run_on_volume(line.clone()).unwrap().tunnels().unwrap();
    assert_eq!([tunnels(Recipe::default()), tunnels(fitting())], [1, 0]);
}

#[test]
fn a_fitted_line_turns_gently_in_a_bent_ribbon() {
    // The ribbon is bent into a V, whose tip is cut off.
    let is_inside = |[x, y, z]: [usize; 3]| {
        let from_the_middle = (y as f64 - 12.0 - 1.5 * x.abs_diff(40) as f64).abs();
        from_the_middle < 24.0 && (5..64).contains(&y) && z.abs_diff(6) < 5
    };
    let ribbon = Volume::from_fn([81, 68, 13], is_inside).unwrap();
    let paths = fitting().run_on_volume(ribbon).unwrap().paths().unwrap();
    let turns = paths.iter().flat_map(|path| path.windows(3)).map(|points| {
        let [a, b, c] = [0, 1, 2].map(|index| Point3(points[index]));
        (b - a).unit().dot((c - b).unit()).min(1.0).acos().to_degrees()
    });
    let sharpest = turns.fold(0.0, f64::max);
    assert!((5.0..25.0).contains(&sharpest), "{sharpest}");
}

#[test]
fn a_fit_does_not_depend_on_the_threads() {
    let wave = |at: usize| (at as f64 / 3.0).sin();
    let sponge = Volume::from_fn([60; 3], |at| at.map(wave).iter().sum::<f64>() > 0.7).unwrap();
    let paths = |threads| {
        let mut recipe = fitting();
        recipe.options.threads = threads;
        recipe.run_on_volume(sponge.clone()).unwrap().paths().unwrap()
    };
    assert!(paths(1).len() > 50 && paths(1) == paths(3));
}

#[test]
fn a_wide_rod_across_thick_slices_has_its_length() {
    for axis in 0..3 {
        let mut sides = [1.0; 3];
        sides[axis] = 4.0;
        let grid = Grid::new(sides);
        let is_inside = |at| {
            let mut offset = grid.centre_of(at) - Point3([54.3; 3]);
            offset.0[axis] = (offset.0[axis].abs() - 30.0).max(0.0);
            offset.length() < 17.0
        };
        let rod = Volume::from_fn(sides.map(|side| (110.0 / side) as usize), is_inside).unwrap();
        let mut input = VolumeInput::from(rod.clone());
        (input.voxel, input.unit) = (sides, Some("um"));
        let fitted = fitting().run_on_volume(input).unwrap();
        let length = total(&fitted, Table::Stats, "length");
        assert!((length - 60.0).abs() < 1.5, "{length}");
    }
}

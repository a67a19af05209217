//! Fitted lines against the tubes that were drawn.

use super::{column, fitting, total};
use crate::geometry::Point3;
use crate::lines::volume::Grid;
use crate::lines::volume::fit::ensure_no_noise;
use crate::testing::{random_volumes, volume_topology};
use crate::{Ends, Error, Recipe, Table, ThinnedVolume, Volume, VolumeInput};

const FORK: Point3 = Point3([30.3, 31.6, 29.2]);

/// Three straight tubes from the fork, in the order of the tables: each with its free end and its
/// radius.
const ARMS: [(Point3, f64); 3] = [
    (Point3([9.4, 22.1, 14.8]), 5.0),
    (Point3([38.9, 56.3, 33.1]), 3.0),
    (Point3([52.2, 24.5, 47.7]), 4.0),
];

/// Draws a shape round the middle of a volume of this side in space, and runs a recipe on it.
pub fn run(
    recipe: &Recipe,
    side: f64,
    voxel: [f64; 3],
    is_inside: impl Fn(Point3) -> bool,
) -> ThinnedVolume {
    let grid = Grid::new(voxel);
    let middle = Point3([0.3, 0.8, 0.1].map(|offset| side / 2.0 + offset));
    let size = voxel.map(|along| (side / along) as usize);
    let shape = Volume::from_fn(size, |at| is_inside(grid.centre_of(at) - middle)).unwrap();
    let mut input = VolumeInput::from(shape);
    input.voxel = voxel;
    input.unit = Some("um");
    recipe.run_on_volume(input).unwrap()
}

pub fn from_segment(point: Point3, [a, b]: [[f64; 3]; 2]) -> f64 {
    let (a, b) = (Point3(a), Point3(b));
    let share = (point - a).dot(b - a) / (b - a).dot(b - a);
    point.distance(a.towards(b, share.clamp(0.0, 1.0)))
}

#[track_caller]
pub fn assert_total(thinned: &ThinnedVolume, name: &str, truth: f64, tolerance: f64) {
    let found = total(thinned, Table::Stats, name);
    assert!((found - truth).abs() < tolerance, "{name} is {found}");
}

/// A voxel that is four times as long along one axis.
fn long_along(axis: usize) -> [f64; 3] {
    [0, 1, 2].map(|other| if other == axis { 4.0 } else { 1.0 })
}

#[test]
fn a_fitted_fork_lies_on_the_true_lines_also_in_thick_slices() {
    for (depth, most) in [(1.0, 0.06), (3.0, 0.15)] {
        let grid = Grid::new([1.0, 1.0, depth]);
        let is_inside = |at| {
            ARMS.iter()
                .any(|&(end, radius)| from_segment(grid.centre_of(at), [FORK.0, end.0]) < radius)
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
            let mean =
                points.iter().map(|&point| from_segment(point, [FORK.0, end.0])).sum::<f64>()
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
    let wave = |at: usize| (at as f64 / 2.0).sin();
    let sponge = Volume::from_fn([100; 3], |at| at.map(wave).iter().sum::<f64>() > 0.7).unwrap();
    let paths = |threads| {
        let mut recipe = fitting();
        recipe.options.threads = threads;
        recipe.run_on_volume(sponge.clone()).unwrap().paths().unwrap()
    };
    let alone = paths(1);
    // So many branches are fitted in several lots.
    assert!(alone.len() > 1200);
    assert!(alone == paths(3));
}

#[test]
fn a_wide_rod_across_thick_slices_has_its_length() {
    for axis in 0..3 {
        let ends = [-30.0, 30.0].map(|half| (Point3::along(axis) * half).0);
        let rod = run(&fitting(), 110.0, long_along(axis), |at| from_segment(at, ends) < 17.0);
        assert_total(&rod, "length", 60.0, 1.5);
    }
}

#[test]
fn a_diagonal_tube_is_not_eaten_from_its_ends() {
    for across in 0..3 {
        let half = (Point3([1.0; 3]) - Point3::along(across)) * 20.0;
        for radius in [2.0, 2.5, 3.0, 4.0] {
            let is_inside = |at| from_segment(at, [(-half).0, half.0]) < radius;
            assert_total(
                &run(&fitting(), 60.0, [1.0; 3], is_inside),
                "length",
                2.0 * half.length(),
                1.0,
            );
        }
    }
}

#[test]
fn an_oblong_cell_across_thick_slices_is_a_line_and_a_ball_is_a_dot() {
    let to_the_tips = Recipe { fit: Some(Ends::Tip), ..Recipe::default() };
    for axis in 0..3 {
        let is_inside = |mut at: Point3| {
            at.0[axis] *= 14.0 / 30.0;
            at.length() < 14.0
        };
        assert_total(&run(&to_the_tips, 80.0, long_along(axis), is_inside), "length", 60.0, 4.0);
        let ball = run(&to_the_tips, 80.0, long_along(axis), |at| at.length() < 14.0);
        assert_total(&ball, "length", 0.0, 1e-9);
    }
}

#[test]
fn the_longest_path_is_not_pulled_by_the_branches_that_it_drops() {
    let is_inside = |at @ Point3([x, y, z]): Point3| {
        (x.hypot(y) - 12.0).hypot(z) < 3.0
            || from_segment(at, [[12.0, 0.0, 0.0], [26.0, 0.0, 0.0]]) < 3.0
    };
    let axis = run(&Recipe { longest_path: true, ..fitting() }, 64.0, [1.0; 3], is_inside);
    assert_total(&axis, "length", 14.0 + 12.0 * std::f64::consts::PI, 1.0);
    assert_total(&axis, "mean_width", 6.0, 0.2);
}

#[test]
fn a_short_branch_within_a_thick_slice_is_no_bump() {
    let is_inside = |at| {
        from_segment(at, [[-30.0, 0.0, 0.0], [30.0, 0.0, 0.0]]) < 5.0
            || from_segment(at, [[0.0; 3], [0.0, 15.0, 0.0]]) < 5.0
    };
    assert_total(&run(&fitting(), 84.0, [1.0, 1.0, 7.0], is_inside), "branches", 3.0, 0.5);
}

#[test]
fn on_noise_each_component_is_drawn_whole_and_within_the_object() {
    for volume in random_volumes() {
        for (ends, voxel) in [(Ends::Centre, [1.0; 3]), (Ends::Tip, [2.0, 1.0, 5.0])] {
            let mut input = VolumeInput::from(volume.clone());
            input.voxel = voxel;
            let thinned =
                Recipe { fit: Some(ends), ..Recipe::default() }.run_on_volume(input).unwrap();
            let drawn = thinned.skeleton().unwrap();
            assert!(drawn.voxels().all(|at| volume.get(at)));
            assert_eq!(volume_topology(drawn)[0], volume_topology(&volume)[0]);
            let lengths = column(&thinned, Table::Branches, "length");
            let paths = thinned.paths().unwrap();
            assert!(
                paths.iter().zip(lengths).all(|(path, length)| path.len() == 1 || length > 0.0)
            );
        }
    }
}

#[test]
fn noise_is_refused_only_if_it_is_large_and_to_be_fitted() {
    let noise = |side| {
        let mut rng = fastrand::Rng::with_seed(1);
        Volume::from_fn([side; 3], |_| rng.bool()).unwrap()
    };
    assert_eq!(fitting().run_on_volume(noise(90)).err(), Some(Error::TooIntricate));
    assert!(fitting().run_on_volume(noise(12)).is_ok());
    assert!(Recipe::default().run_on_volume(noise(90)).is_ok());
}

#[test]
fn a_fine_lattice_does_not_pass_for_noise() {
    let is_on_a_strut = |at: [usize; 3]| at.iter().filter(|&at| at % 3 == 0).count() >= 2;
    let lattice = Volume::from_fn([91; 3], is_on_a_strut).unwrap();
    assert!(lattice.euler_characteristic() < -50_000);
    assert_eq!(ensure_no_noise(&lattice), Ok(()));
}

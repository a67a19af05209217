//! The graph of a skeleton against its voxels, and lines against the tubes that were drawn.

use super::{Grid, Probe, trace};
use crate::geometry::Point3;
use crate::testing::{random_volumes, volume_topology};
use crate::{Algorithm, Cancel, Ends, Pruning, Recipe, Table, ThinnedVolume, Volume, VolumeInput};

fn column(thinned: &ThinnedVolume, table: Table, name: &str) -> Vec<f64> {
    let columns = thinned.table(table).unwrap();
    let cells = &columns.iter().find(|column| column.name == name).unwrap().cells;
    cells.iter().map(|cell| cell.number().unwrap()).collect()
}

fn total(thinned: &ThinnedVolume, table: Table, name: &str) -> f64 {
    column(thinned, table, name).iter().sum()
}

fn fitting() -> Recipe {
    Recipe { fit: Some(Ends::Centre), ..Recipe::default() }
}

#[test]
fn on_noise_the_graph_has_the_components_and_tunnels_of_the_skeleton() {
    let prunings =
        [None, Some(Pruning::Auto), Some(Pruning::Pixels(4.0)), Some(Pruning::Widths(2.0))];
    for (volume, prune) in
        random_volumes().iter().flat_map(|volume| prunings.map(|prune| (volume, prune)))
    {
        for algorithm in Algorithm::for_volumes() {
            let thinned = Recipe { algorithm, prune, ..Recipe::default() }
                .run_on_volume(volume.clone())
                .unwrap();
            let of_the_graph =
                ["components", "tunnels"].map(|name| total(&thinned, Table::Stats, name) as i64);
            assert_eq!(of_the_graph, volume_topology(thinned.skeleton().unwrap())[..2]);
            assert!(
                !algorithm.keeps_volume_topology() || of_the_graph == volume_topology(volume)[..2]
            );
        }
    }
}

#[test]
fn on_noise_the_tables_agree_with_one_another_and_the_lines_lie_in_the_object() {
    let longest = Recipe { longest_path: true, ..Recipe::default() };
    for volume in random_volumes() {
        for (recipe, voxel) in [
            (Recipe::default(), [1.0; 3]),
            (longest.clone(), [2.0, 1.0, 1.0]),
            (fitting(), [1.0, 1.0, 3.0]),
        ] {
            let mut input = VolumeInput::from(volume.clone());
            input.voxel = voxel;
            let thinned = recipe.run_on_volume(input).unwrap();
            let stat = |name| total(&thinned, Table::Stats, name);
            for name in [
                "object_pixels",
                "skeleton_pixels",
                "holes",
                "tunnels",
                "endpoints",
                "junctions",
                "branches",
                "length",
            ] {
                assert!(
                    (total(&thinned, Table::Components, name) - stat(name)).abs() < 1e-6,
                    "{name}"
                );
            }
            assert!((total(&thinned, Table::Branches, "length") - stat("length")).abs() < 1e-6);
            // Each branch but a dot has a first step, away from a distance of 0.
            let edges = column(&thinned, Table::Points, "distance")
                .windows(2)
                .filter(|pair| pair[0] == 0.0 && pair[1] > 0.0)
                .count();
            assert_eq!(total(&thinned, Table::Nodes, "degree"), 2.0 * edges as f64);
            let listed = thinned.ends_and_junctions().unwrap().map(|places| places.len() as f64);
            assert_eq!(listed, [stat("endpoints"), stat("junctions")]);
            assert!(!recipe.longest_path || stat("junctions") == 0.0);
            assert!(!recipe.longest_path || stat("branches") == stat("components"));

            // A line may cut the corner of a voxel of background, but no more.
            let is_near_the_object = |at: &[f64; 3]| {
                (0..8).any(|corner| {
                    volume.get(
                        [0, 1, 2].map(|axis| (at[axis] + f64::from(corner >> axis & 1)) as usize),
                    )
                })
            };
            assert!(thinned.paths().unwrap().iter().flatten().all(is_near_the_object));
        }
    }
}

#[test]
fn voxels_that_touch_one_another_make_one_junction_and_no_loop() {
    let arms =
        |[x, y, z]: [usize; 3]| [x == 4, y == 4, z == 0].into_iter().filter(|&is| is).count() > 1;
    let star = Volume::from_fn([9, 9, 5], arms).unwrap();
    let lines = trace(&star, Grid::new([1.0; 3]), &Cancel::default()).unwrap().finish();
    assert_eq!((lines.tubes.len(), lines.nodes.len()), (5, 6));
}

#[test]
fn clearances_match_brute_force() {
    let grid = Grid::new([1.5, 1.0, 2.0]);
    let mut rng = fastrand::Rng::with_seed(8);
    let shape = &Volume::from_fn([140, 40, 20], |_| rng.f64() < 0.998).unwrap();
    let background = Volume::from_fn(shape.size(), |at| !shape.get(at)).unwrap();
    for x in 0..140 {
        let point = grid.centre_of([x, 20, 10]);
        let nearest =
            background.voxels().map(|at| grid.centre_of(at).distance(point)).fold(20.0, f64::min);
        assert!((Probe { shape, grid }.clearance(point, 20.0) - nearest).abs() < 1e-9);
    }
}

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
fn a_width_is_the_mean_of_both_chords_also_where_the_volume_cuts_one() {
    let shape = &Volume::from_fn([99, 51, 1], |[_, y, _]| (10..41).contains(&y)).unwrap();
    let probe = Probe { shape, grid: Grid::new([1.0; 3]) };
    assert_eq!(probe.width(Point3([50.0, 25.0, 0.0]), Point3::along(0)), (31.0 + 1.0) / 2.0);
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
fn the_longest_path_spares_a_ring_and_takes_in_the_tail_of_one() {
    for tail in [0, 15] {
        let is_inside = |[x, y, z]: [usize; 3]| {
            let on_the_ring = ((x as f64 - 25.0).hypot(y as f64 - 25.0) - 20.0).abs() < 2.0;
            z.abs_diff(3) < 2 && (on_the_ring || y.abs_diff(25) < 2 && (45..45 + tail).contains(&x))
        };
        let shape = Volume::from_fn([70, 50, 7], is_inside).unwrap();
        let [whole, axis] = [false, true].map(|longest_path| {
            Recipe { longest_path, ..Recipe::default() }.run_on_volume(shape.clone()).unwrap()
        });
        let expected = total(&whole, Table::Components, "longest_path");
        assert!((total(&axis, Table::Stats, "length") - expected).abs() < 2.0, "{tail}");
    }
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

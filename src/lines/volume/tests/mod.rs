//! The graph of a skeleton and its measures, against its voxels.

mod anatomy;
mod fitting;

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

#[test]
fn a_width_is_the_mean_of_both_chords_also_where_the_volume_cuts_one() {
    let shape = &Volume::from_fn([99, 51, 1], |[_, y, _]| (10..41).contains(&y)).unwrap();
    let probe = Probe { shape, grid: Grid::new([1.0; 3]) };
    assert_eq!(probe.width(Point3([50.0, 25.0, 0.0]), Point3::along(0)), (31.0 + 1.0) / 2.0);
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

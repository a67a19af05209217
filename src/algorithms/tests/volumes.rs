//! The rules for volumes against their oracles, and against what they promise.

use super::levels;
use super::volume_oracle::{Solid, is_simple, object_groups};
use crate::algorithms::six_sided;
use crate::engine::options::machine::Machine;
use crate::engine::volume::Axis;
use crate::lines::volume::Grid;
use crate::raster::window::cube::Cube;
use crate::testing::{random_volumes, volume_topology};
use crate::{Algorithm, Bitmap, Error, Options, Volume, thin, thin_volume};

fn thinned(volume: &Volume, algorithm: Algorithm, options: &Options) -> (Volume, usize) {
    let mut skeleton = volume.clone();
    let iterations = thin_volume(&mut skeleton, algorithm, options).unwrap();
    (skeleton, iterations)
}

fn by_default(volume: &Volume) -> (Volume, usize) {
    thinned(volume, Algorithm::default_for_volumes(), &Options::default())
}

/// Checks the formulas against flood fills, and returns whether the centre is simple. The number
/// has a bit for each of the 26 neighbours.
fn check_neighbourhood(number: u32) -> bool {
    let neighbours = number & 0x1fff | number >> 13 << 14;
    let cells = neighbours | 1 << 13;
    let row = |first: u32| [0, 1, 2].map(|x| cells >> (first + x) & 1 == 1);
    let cube = Cube([0, 9, 18].map(|slice| [0, 3, 6].map(|first| row(slice + first))));
    let is_simple = is_simple(neighbours);
    assert_eq!(cube.removable(), is_simple && neighbours.count_ones() > 1, "{neighbours:027b}");
    assert_eq!(cube.object_groups().two, object_groups(neighbours) > 1, "{neighbours:027b}");
    is_simple
}

#[test]
fn the_formula_for_simple_voxels_equals_a_flood_fill_on_a_sample() {
    let mut rng = fastrand::Rng::with_seed(1994);
    for _ in 0..200_000 {
        let [a, b, c] = [(); 3].map(|()| rng.u32(..1 << 26));
        for number in [a & b & c, a & b, a, a | b, a | b | c] {
            check_neighbourhood(number);
        }
    }
}

#[test]
#[ignore = "slow"]
fn the_formula_for_simple_voxels_equals_a_flood_fill_on_every_neighbourhood() {
    assert_eq!((0..1 << 26).filter(|&number| check_neighbourhood(number)).count(), 25_985_144);
}

/// Compares a rule with its oracle, with every instruction set and number of threads.
fn assert_equals_its_oracle(algorithm: Algorithm, volume: &Volume, sides: [u64; 3]) {
    let voxels = Vec::from_iter(volume.voxels());
    let mut solid = Solid::from(volume);
    let iterations = match algorithm.name() {
        "lee" => solid.lee(&voxels),
        "six-sided" => solid.six_sided(&voxels, sides),
        _ => solid.critical_cliques(&voxels),
    };
    let expected = Volume::from_fn(volume.size(), |[x, y, z]| solid.0[z][y][x]).unwrap();
    // A file holds the sides in tenths of its unit, and with few digits.
    let grid = Grid::new(sides.map(|side| f64::from(side as f32 / 10.0)));
    for (level, threads) in levels().into_iter().flat_map(|l| [1, 2, 3].map(|t| (l, t))) {
        let machine = Machine { level, large_volume: 0, ..Machine::default() };
        let options = Options { threads, machine, ..Options::default() };
        let mut actual = volume.clone();
        let outcome = algorithm.thin_volume(&mut actual, grid.sides, &options).unwrap();
        let is_right = actual == expected && outcome.iterations == iterations;
        assert!(is_right, "{algorithm}, {options:?}, {:?}, {sides:?}", volume.size());
    }
}

#[test]
fn each_rule_equals_its_oracle() {
    for volume in random_volumes() {
        for algorithm in Algorithm::for_volumes() {
            assert_equals_its_oracle(algorithm, &volume, [1; 3]);
        }
    }
}

#[test]
fn six_sided_equals_its_oracle_for_any_shape_of_voxel() {
    let mut rng = fastrand::Rng::with_seed(6);
    let halves_and_the_limit = [[6, 6, 15], [3, 4, 10], [9, 6, 2], [1, 40, 7]];
    let random = std::iter::repeat_with(|| [(); 3].map(|()| rng.u64(2..12)));
    for (volume, sides) in
        random_volumes().iter().zip(halves_and_the_limit.into_iter().chain(random))
    {
        assert_equals_its_oracle(Algorithm::named("six-sided").unwrap(), volume, sides);
    }
}

#[test]
fn six_sided_gives_the_short_sides_of_a_voxel_more_turns() {
    use Axis::{X, Y, Z};
    let turns =
        |sides| Vec::from_iter(six_sided::steps(sides).iter().step_by(2).map(|step| step.0));
    assert_eq!(turns([1.0; 3]), [Y, X, Z]);
    assert_eq!(turns([1.0, 1.0, 3.0]), [Y, X, Y, X, Z, Y, X]);
    assert_eq!(turns(Grid::new([0.3, 0.4, 1.0]).sides), turns([1.0, 1.0, 3.0]));
    assert_eq!(turns([1.0, 1e9, 1e9]).len(), 16 + 2);
}

#[test]
fn the_default_leaves_its_own_result_alone_and_does_not_depend_on_the_crop() {
    let padded = |volume: &Volume| {
        let back =
            |[x, y, z]: [usize; 3]| [x.wrapping_sub(37), y.wrapping_sub(3), z.wrapping_sub(1)];
        let [width, height, depth] = volume.size();
        Volume::from_fn([width + 40, height + 5, depth + 2], |at| volume.get(back(at))).unwrap()
    };
    for volume in random_volumes() {
        let (skeleton, _) = by_default(&volume);
        assert!(by_default(&skeleton) == (skeleton.clone(), 0));
        assert!(by_default(&padded(&volume)).0 == padded(&skeleton));
    }
}

#[test]
fn the_reported_iterations_are_enough_and_needed_on_several_threads() {
    let machine = Machine { large_volume: 0, ..Machine::default() };
    let block = Volume::from_fn([19, 17, 40], |_| true).unwrap();
    for algorithm in Algorithm::for_volumes() {
        let limited = |max_iterations, threads| {
            let options = Options { max_iterations, threads, machine, ..Options::default() };
            thinned(&block, algorithm, &options)
        };
        let (skeleton, iterations) = limited(None, 2);
        assert!(limited(Some(0), 2) == (block.clone(), 0));
        assert!(limited(Some(iterations), 2).0 == skeleton);
        assert!(limited(Some(iterations - 1), 2).0 != skeleton);
        assert!(limited(Some(3), 2) == limited(Some(3), 1));
    }
}

#[test]
fn an_even_bar_keeps_its_line_by_default_but_vanishes_by_lee() {
    let mut bar = Volume::from_fn([4, 4, 100], |_| true).unwrap();
    assert!(by_default(&bar).0.count() > 90);
    let outcome =
        Algorithm::named("lee").unwrap().thin_volume(&mut bar, [1.0; 3], &Options::default());
    assert_eq!((bar.count(), outcome.unwrap().vanished), (0, 1));
}

#[test]
fn an_algorithm_for_other_dimensions_and_a_cancelled_run_are_errors() {
    let options = Options::default();
    let mut block = Volume::from_fn([5, 5, 5], |_| true).unwrap();
    let mut square = Bitmap::from_text("##/##").unwrap();
    let for_volumes = Algorithm::default_for_volumes();
    assert_eq!(thin(&mut square, for_volumes, &options), Err(Error::WrongDimensions));
    assert_eq!(
        thin_volume(&mut block, Algorithm::default(), &options),
        Err(Error::WrongDimensions)
    );
    options.cancel.cancel();
    assert_eq!(thin_volume(&mut block, for_volumes, &options), Err(Error::Cancelled));
    assert_eq!(block.size(), [5, 5, 5]);
}

#[test]
fn the_others_keep_the_topology_and_lee_counts_the_components_that_it_loses() {
    for shape in random_volumes() {
        for algorithm in Algorithm::for_volumes().filter(|rule| rule.keeps_volume_topology()) {
            let (skeleton, _) = thinned(&shape, algorithm, &Options::default());
            assert_eq!(volume_topology(&skeleton), volume_topology(&shape));
        }

        let mut skeleton = shape.clone();
        let lee = Algorithm::named("lee").unwrap();
        let vanished =
            lee.thin_volume(&mut skeleton, [1.0; 3], &Options::default()).unwrap().vanished;
        assert_eq!(volume_topology(&skeleton)[0] + vanished as i64, volume_topology(&shape)[0]);
    }
}

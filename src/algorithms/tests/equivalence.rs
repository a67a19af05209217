//! The engine and its helpers equal the oracle, with every instruction set and number of threads.

use super::oracle::Grid;
use super::{every_4x4, levels, pixels, random_images, thinned};
use crate::engine::options::machine::Machine;
use crate::{Algorithm, Bitmap, Border, Options};

/// Each mode is a number of threads, and the size from which an image is run in waves and bands.
fn assert_equals_oracle(images: &[Bitmap], modes: &[(usize, usize)]) {
    let levels = levels();
    let check = |image: &Bitmap, algorithm: Algorithm, border: Border| {
        let mut grid = Grid::from(image);
        let iterations = grid.thin(algorithm.name(), border == Border::Keep);
        let expected = Bitmap::from_fn(image.width(), image.height(), |x, y| grid.0[y][x]).unwrap();
        let expected = (expected, iterations);
        for &level in &levels {
            for &(threads, large) in modes {
                let machine =
                    Machine { level, large, stripe: 70, rows_per_step: 4, ..Machine::default() };
                let options = Options { border, threads, machine, ..Options::default() };
                let actual = thinned(image, algorithm, &options);
                assert_eq!(actual, expected, "{algorithm} with {options:?} on {image:?}");
            }
        }
    };
    // Rayon is avoided here: a pool's thread that waits on the engine's pool steals work and
    // recurses.
    std::thread::scope(|scope| {
        for &algorithm in Algorithm::all() {
            for border in [Border::Background, Border::Keep] {
                scope.spawn(move || {
                    for image in images {
                        check(image, algorithm, border);
                    }
                });
            }
        }
    });
}

#[test]
fn on_every_4x4_image() {
    assert_equals_oracle(&every_4x4().collect::<Vec<_>>(), &[(1, usize::MAX)]);
}

#[test]
fn on_random_images_with_one_thread_and_several() {
    assert_equals_oracle(&random_images(), &[(1, usize::MAX), (1, 0), (2, 0), (3, 0)]);
}

#[test]
fn the_standard_templates_give_the_same_pixels_when_read_from_text() {
    let text = "000/.1./111//.00/110/.1.//1.0/110/1.0//.1./110/.00//\
                111/.1./000//.1./011/00.//0.1/011/0.1//00./011/.1.";
    let templates = Some(text.replace('/', "\n").parse().unwrap());
    let own = Options { templates, ..Options::default() };
    let algorithm = Algorithm::named("hit-or-miss").unwrap();
    for image in random_images() {
        assert_eq!(
            thinned(&image, algorithm, &own),
            thinned(&image, algorithm, &Options::default())
        );
    }
}

#[test]
fn distances_and_removable_pixels_match_brute_force() {
    for image in random_images() {
        let grid = Grid::from(&image);
        let mut distances = Vec::new();
        image.for_each_distance(|x, y, squared| distances.push((x, y, squared)));
        let objects = pixels(&image).filter(|&(x, y)| image.get(x, y));
        assert!(objects.map(|(x, y)| (x, y, grid.squared_distance(x, y))).eq(distances));
        assert!(pixels(&image).all(|(x, y)| image.is_removable(x, y) == grid.is_removable(x, y)));
    }
}

#[test]
fn a_shape_deeper_than_sixteen_bit_squares_has_exact_distances() {
    let holes = [(3, 570), (590, 20), (40, 41)];
    let solid = Bitmap::from_fn(600, 580, |x, y| !holes.contains(&(x, y))).unwrap();
    let mut deepest = 0;
    solid.for_each_distance(|x, y, squared| {
        let to_a_side = [x + 1, y + 1, 600 - x, 580 - y].map(|away| away * away);
        let to_a_hole = holes.map(|hole| x.abs_diff(hole.0).pow(2) + y.abs_diff(hole.1).pow(2));
        assert_eq!(to_a_side.into_iter().chain(to_a_hole).min(), Some(squared as usize));
        deepest = deepest.max(squared);
    });
    assert_eq!(deepest, 290 * 290);
}

#[test]
fn the_medial_axis_of_a_shape_so_deep_that_its_ranks_share_queues() {
    let is_inside = |x: usize, y: usize| 3 * x + y > 60 && x + 2 * y < 420;
    let image = Bitmap::from_fn(160, 150, is_inside).unwrap();
    let mut grid = Grid::from(&image);
    let iterations = grid.thin("medial-axis", false);
    let expected = Bitmap::from_fn(160, 150, |x, y| grid.0[y][x]).unwrap();
    let algorithm = Algorithm::named("medial-axis").unwrap();
    assert!(iterations > 70);
    assert_eq!(thinned(&image, algorithm, &Options::default()), (expected, iterations));
}

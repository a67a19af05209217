//! Published results, and the weaknesses that the manual describes.

use super::{picture, thinned};
use crate::{Algorithm, Bitmap, Options};

// The example of Rosetta Code's Zhang-Suen task, with its result now and as first published.
const ROSETTA: &str = "
    ................................
    .#########.......########.......
    .###...####.....####..####......
    .###....###.....###....###......
    .###...####.....###.............
    .#########......###.............
    .###.####.......###....###......
    .###..####..###.####..####.###..
    .###...####.###..########..###..
    ................................";
const ROSETTA_THINNED: &str = "
    ................................
    ..#######.........######........
    ..#.....#........##.............
    ..#......#.......#..............
    ..#.....#........#..............
    ..#####.#........#..............
    .......##........#..............
    ........#....#...##....##...#...
    .........#.........####.........
    ................................";
const ROSETTA_THINNED_IN_2013: &str = "
    ................................
    ...#####...........####.........
    ..#.....#........##....##.......
    ..#......#.......#..............
    ..#.....#........#..............
    ..####..#........#..............
    ..#...###........#..............
    ..#.....#........##.............
    ........#....#....######....#...
    ................................";

fn skeleton(name: &str, image: &Bitmap) -> Bitmap {
    thinned(image, Algorithm::named(name).unwrap(), &Options::default()).0
}

fn solid(width: usize, height: usize) -> Bitmap {
    Bitmap::from_fn(width, height, |_, _| true).unwrap()
}

fn flipped(image: &Bitmap) -> Bitmap {
    let height = image.height();
    Bitmap::from_fn(image.width(), height, |x, y| image.get(x, height - 1 - y)).unwrap()
}

#[test]
fn rosetta_code_both_ways_up() {
    let input = picture(ROSETTA);
    assert_eq!(skeleton("zhang-suen", &input), picture(ROSETTA_THINNED));
    let upside_down = flipped(&skeleton("zhang-suen", &flipped(&input)));
    assert_eq!(upside_down, picture(ROSETTA_THINNED_IN_2013));
}

#[test]
fn a_4x10_bar_survives_wu_tsai() {
    assert_eq!(skeleton("wu-tsai", &solid(4, 10)).count(), 6);
}

#[test]
fn a_2x2_square_vanishes_under_zhang_suen_but_not_stewart_or_holt() {
    assert_eq!(skeleton("zhang-suen", &solid(2, 2)).count(), 0);
    assert_eq!(skeleton("holt", &solid(2, 2)), picture("#./.."));
    assert!(skeleton("stewart", &solid(2, 2)).count() > 0);
}

#[test]
fn a_diagonal_two_thick_shrinks_under_zhang_suen_and_stays_thick_under_lu_wang() {
    let diagonal = Bitmap::from_fn(21, 20, |x, y| x == y || x == y + 1).unwrap();
    assert!(skeleton("zhang-suen", &diagonal).count() <= 2);
    assert!(skeleton("holt", &diagonal).count() <= 2);
    assert_eq!(skeleton("lu-wang", &diagonal), diagonal);
}

#[test]
fn one_pass_leans_to_the_south_east() {
    let level = skeleton("one-pass", &solid(12, 5));
    assert!(level.count() > 0 && level.pixels().all(|(_, y)| y > 2), "{level}");
    let frame = Bitmap::from_fn(14, 14, |x, y| !((5..9).contains(&x) && (5..9).contains(&y)));
    let ring = skeleton("one-pass", &frame.unwrap());
    assert!(ring.get(4, 7) && (0..4).all(|x| !ring.get(x, 7)), "{ring}");
}

#[test]
fn the_medial_axis_reaches_every_corner() {
    let expected = picture("#.......#/.#.....#./..#####../.#.....#./#.......#");
    assert_eq!(skeleton("medial-axis", &solid(9, 5)), expected);
}

#[test]
fn an_image_with_no_pixels_is_left_alone() {
    for &algorithm in Algorithm::all() {
        for empty in [solid(0, 0), solid(0, 9), solid(70, 0)] {
            assert_eq!(thinned(&empty, algorithm, &Options::default()), (empty, 0));
        }
    }
}

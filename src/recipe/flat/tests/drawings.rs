//! Cleaning and outlining, by the strokes' own width.

use crate::testing::topology;
use crate::{Bitmap, Breadth, Ends, Point, Recipe, Thinned};

fn draw(inside: impl Fn(f64, f64) -> bool) -> Bitmap {
    Bitmap::from_fn(300, 120, |x, y| inside(x as f64, y as f64)).unwrap()
}

fn bar(x: f64, y: f64, row: f64, width: f64) -> bool {
    (x - 150.0).abs() <= 130.0 && (y - row).abs() <= width / 2.0
}

fn cleaned(shape: Bitmap) -> Thinned {
    Recipe { clean: true, ..Recipe::default() }.run(shape).unwrap()
}

/// The numbers of components, holes and branches.
fn counts(thinned: &Thinned) -> [usize; 3] {
    let (components, holes) = topology(&thinned.shape().unwrap());
    let branches = thinned.parts()[0].graph().unwrap().branches().len();
    [components, holes, branches]
}

#[test]
fn a_dry_marker_is_one_line() {
    for thickness in [1.0, 2.0] {
        let is_streak = |x: f64, y: f64| {
            (52.0..68.0).contains(&y)
                && y % 6.0 < thickness
                && (x + 7.0 * (y / 6.0).floor()) % 70.0 < 45.0
        };
        let shape = draw(|x, y| bar(x, y, 60.0, 21.0) && !is_streak(x, y));
        assert_eq!(counts(&cleaned(shape)), [1, 0, 1], "{thickness}");
    }
}

#[test]
fn a_mesh_of_grain_is_one_stroke() {
    for seed in 0..10 {
        // Each random value makes a streak of 2 by 6 pixels.
        let share_of_ink = [0.7, 0.8][seed as usize % 2];
        let is_ink = |x: f64, y: f64| {
            let row = y as u64 / 2;
            let streak = (x as u64 + 17 * row * row) / 6;
            fastrand::Rng::with_seed((seed << 20) + (row << 10) + streak).f64() < share_of_ink
        };
        let shape = draw(|x, y| bar(x, y, 60.0, 25.0) && is_ink(x, y));
        let recipe = Recipe { clean: true, fit: Some(Ends::default()), ..Recipe::default() };
        let [components, holes, branches] = counts(&recipe.run(shape).unwrap());
        assert!((components, holes) == (1, 0) && branches <= 3, "{seed}: {holes}, {branches}");
    }
}

#[test]
fn a_chain_of_small_loops_is_no_mesh() {
    let shape =
        draw(|x, y| bar(x, y, 60.0, 20.0) && ((x % 10.0 - 5.0).hypot(y - 60.0) - 4.0).abs() < 2.0);
    let (_, holes) = topology(&shape);
    assert!(holes > 20);
    assert_eq!(counts(&cleaned(shape))[..2], [1, holes]);
}

#[test]
fn a_hole_within_the_width_of_a_stroke_is_filled() {
    let is_grain = |x: f64, y: f64| (x % 40.0 - 10.0).hypot(y - 60.0) < 2.3;
    let shape = draw(|x, y| bar(x, y, 60.0, 11.0) && !is_grain(x, y));
    assert_eq!(counts(&cleaned(shape))[..2], [1, 0]);
}

#[test]
fn small_letters_keep_their_eyes_and_dots_but_dust_goes() {
    for scale in [1.0, 3.0] {
        let shape = draw(|x, y| {
            let (x, y) = (x / scale, y / scale);
            let ring = ((x - 20.0).hypot(y - 20.0) - 3.5).abs() <= 1.4;
            let stem = (x - 30.0).abs() <= 1.4 && (y - 20.0).abs() <= 5.0;
            let dot = (x - 30.0).hypot(y - 10.0) <= 1.6;
            let dust = (x - 60.0).hypot(y - 30.0) < 0.6;
            ring || stem || dot || dust
        });
        assert_eq!(counts(&cleaned(shape)), [3, 1, 3], "{scale}");
    }
}

#[test]
fn a_pen_that_skipped_is_whole_before_small_pieces_are_dropped() {
    let shape = draw(|x, y| bar(x, y, 60.0, 2.5) && x % 8.0 < 6.0 && x > 23.0 && x < 278.0);
    let recipe = Recipe { clean: true, min_size: Some(30), ..Recipe::default() };
    let thinned = recipe.run(shape).unwrap();
    assert_eq!(counts(&thinned), [1, 0, 1]);
    assert!(thinned.skeleton().unwrap().count() > 245);
}

#[test]
fn a_break_that_is_cut_at_a_slant_is_bridged() {
    for (width, slant) in [(5.0, 1.0), (9.0, 1.0), (15.0, 0.6), (15.0, 1.5), (21.0, -1.0)] {
        let is_cut = |x: f64, y: f64| (x - 150.0 - slant * (y - 60.0)).abs() < 3.0;
        let shape = draw(|x, y| bar(x, y, 60.0, width) && !is_cut(x, y));
        assert_eq!(counts(&cleaned(shape)), [1, 0, 1], "{width} {slant}");
    }
}

#[test]
fn a_fork_whose_middle_is_missing_is_whole() {
    let middle = Point::new(150.0, 60.0);
    for (rise, missing) in [(25.0, 6.0), (50.0, 4.0), (50.0, 6.0), (85.0, 6.0)] {
        let ends =
            [(-55.0, 0.0), (50.0, rise), (50.0, -rise)].map(|(x, y)| middle + Point::new(x, y));
        let shape = draw(|x, y| {
            let point = Point::new(x, y);
            point.distance(middle) > missing
                && ends.iter().any(|&end| point.offset_from(middle, end) <= 2.5)
        });
        assert_eq!(counts(&cleaned(shape)), [1, 0, 3], "{rise} {missing}");
    }
}

#[test]
fn ridges_side_by_side_stay_apart() {
    let ridges = [50.0, 57.0, 64.0, 71.0];
    let shape = draw(|x, y| {
        ridges.iter().any(|&row| bar(x + row, y, row, 5.0) && (x - 2.0 * row).abs() > 2.0)
    });
    assert_eq!(counts(&cleaned(shape)), [4, 0, 4]);
}

fn outlined(shape: Bitmap, breadth: Breadth) -> Thinned {
    Recipe { outline: Some(breadth), fit: Some(Ends::Centre), ..Recipe::default() }
        .run(shape)
        .unwrap()
}

#[test]
fn a_solid_disc_becomes_its_outline_with_or_without_a_stroke_beside_it() {
    let centre = Point::new(150.0, 50.0);
    for strokes in [0, 1] {
        let shape = draw(|x, y| {
            Point::new(x, y).distance(centre) <= 30.0 || (strokes == 1 && bar(x, y, 100.0, 3.0))
        });
        let thinned = outlined(shape, Breadth::Widths(3.0));
        assert_eq!(counts(&thinned), [1 + strokes, 1, 1 + strokes]);
        let ring = thinned.paths(0.0).unwrap().next().unwrap();
        assert!(ring.iter().all(|point| (28.0..30.0).contains(&point.distance(centre))));
    }
}

#[test]
fn the_lines_of_a_stave_run_straight_up_to_a_note() {
    let rows = [38.0, 60.0];
    let shape = draw(|x, y| {
        rows.iter().any(|&row| bar(x, y, row, 3.0))
            || ((x - 150.0) / 15.0).hypot((y - 49.0) / 11.0) <= 1.0
    });
    let thinned = outlined(shape, Breadth::Widths(3.0));
    assert_eq!(counts(&thinned)[..2], [1, 1]);
    for point in
        thinned.paths(0.0).unwrap().flatten().filter(|point| (point.x - 150.0).abs() > 16.0)
    {
        assert!(rows.iter().any(|row| (point.y - row).abs() < 0.75), "{point:?}");
    }
}

#[test]
fn only_ink_that_is_broader_than_the_limit_is_outlined() {
    for (width, holes) in [(11.0, 0), (13.0, 1)] {
        let thinned = outlined(draw(|x, y| bar(x, y, 60.0, width)), Breadth::Pixels(12.0));
        assert_eq!(counts(&thinned), [1, holes, 1], "{width}");
    }
}

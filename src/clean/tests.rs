use super::close_gaps_until;
use crate::testing::{square, topology};
use crate::{
    Algorithm, Bitmap, FitOptions, Graph, Options, Point, Regions, close_gaps, extend, fit, thin,
};

fn draw(inside: impl Fn(Point) -> bool) -> Bitmap {
    square(160, |point| inside(point - Point::new(80.2, 79.9)))
}

fn turned(point: Point, degrees: i32) -> Point {
    let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
    Point::new(point.x * cos + point.y * sin, point.y * cos - point.x * sin)
}

/// The numbers of components and of holes after the gaps are closed.
fn closed(mut shape: Bitmap, longest: f64) -> (usize, usize) {
    close_gaps(&mut shape, longest).unwrap();
    topology(&shape)
}

#[test]
fn a_gap_is_measured_from_ink_to_ink() {
    for (width, gap) in
        [1, 2, 5, 12].into_iter().flat_map(|width| [1, 2, 7].map(|gap| (width, gap)))
    {
        let broken = Bitmap::from_fn(90, 20, |x, y| {
            (3..3 + width).contains(&y) && !(40..40 + gap).contains(&x)
        })
        .unwrap();
        assert_eq!(
            [closed(broken.clone(), gap as f64 - 1.0), closed(broken, gap as f64)],
            [(2, 0), (1, 0)],
            "{width} wide, gap {gap}"
        );
    }
}

#[test]
fn a_dashed_circle_becomes_one_ring() {
    for (width, dashes) in [(1.5, 12.0), (3.0, 12.0), (3.0, 24.0), (5.0, 16.0), (7.0, 10.0)] {
        let is_dash = |point: Point| {
            (point.y.atan2(point.x) / std::f64::consts::TAU * dashes).rem_euclid(1.0)
                > 5.0 * dashes / 314.0
        };
        let ring = draw(|point| (point.length() - 50.0).abs() < width / 2.0 && is_dash(point));
        assert_eq!(closed(ring, 7.0), (1, 1), "{width} wide, {dashes} dashes");
    }
}

#[test]
fn an_end_is_joined_to_a_stroke_that_it_points_at() {
    for degrees in (0..180).step_by(10) {
        let is_tee = |Point { x, y }| {
            (y.abs() < 2.5 && x.abs() < 50.0) || (x.abs() < 2.5 && (6.5..50.0).contains(&y))
        };
        assert_eq!(closed(draw(|point| is_tee(turned(point, degrees))), 5.0), (1, 0), "{degrees}");
    }
}

#[test]
fn ridges_stay_apart_while_their_breaks_close() {
    for degrees in (0..180).step_by(10) {
        let is_ridge = |Point { x, y }| {
            let ridge = (y / 6.0).floor();
            (-3.0..3.0).contains(&ridge)
                && y.rem_euclid(6.0) < 3.0
                && (x + 5.0 * ridge).abs() < 45.0
                && (x - 7.0 * ridge).abs() > 2.0
        };
        assert_eq!(
            closed(draw(|point| is_ridge(turned(point, degrees))), 10.0),
            (6, 0),
            "{degrees}"
        );
    }
}

/// Where the lines of one half of a road cross the seam, as pixels and fitted.
fn at_the_seam(road: &Bitmap, left: isize) -> [Point; 2] {
    let mut tile = Bitmap::new(80, 160).unwrap();
    tile.paste(road, -left, 0);
    let (shape, margin) = extend(&tile).unwrap();
    let mut skeleton = shape.clone();
    thin(&mut skeleton, Algorithm::default(), &Options::default()).unwrap();
    let fitted = fit(&shape, &skeleton, &FitOptions { margin, ..Default::default() }).unwrap();
    skeleton.clear_margin(margin);
    [Graph::of(&skeleton).unwrap(), fitted].map(|graph| {
        assert_eq!(graph.branches().len(), 1, "{skeleton}");
        let ends = graph
            .endpoints()
            .map(|end| end + Point::new(left as f64 - margin as f64, -(margin as f64)));
        ends.min_by(|a, b| (a.x - 79.5).abs().total_cmp(&(b.x - 79.5).abs())).unwrap()
    })
}

#[test]
fn the_lines_of_two_tiles_meet() {
    for (degrees, width) in
        (-65..=65).step_by(5).flat_map(|degrees| [5.0, 21.0].map(|width| (degrees, width)))
    {
        let road = draw(|point| turned(point, degrees).y.abs() < width / 2.0);
        let (west, east) = (at_the_seam(&road, 0), at_the_seam(&road, 80));
        let most = if degrees.abs() > 50 { 4.5 } else { 2.5 };
        assert!(
            west[0].distance(east[0]) <= most && west[1].distance(east[1]) < 1.0,
            "{degrees}, {width} wide: {west:?} {east:?}"
        );
    }
}

#[test]
fn ink_along_the_edge_is_not_extended() {
    let along = Bitmap::from_fn(100, 40, |x, y| y < 9 && (10..90).contains(&x)).unwrap();
    let grazing = draw(|point| (point.distance(Point::new(0.0, -25.0)) - 50.0).abs() < 6.0);
    assert_eq!((extend(&along).unwrap().1, extend(&grazing).unwrap().1), (0, 0));
}

#[test]
fn long_gaps_are_found_after_the_short_ones() {
    let is_dash = |x: usize| x % 14 < 8 && !(106..308).contains(&x);
    let mut rows = Bitmap::from_fn(1996, 600, |x, y| y % 40 < 2 && is_dash(x)).unwrap();
    close_gaps(&mut rows, 5000.0).unwrap();
    assert_eq!(Regions::components(&rows).list().len(), 15);
}

#[test]
fn too_many_pairs_of_ends_are_refused_and_nothing_is_drawn() {
    // Each dash points at the side of another, so no pair is ever joined.
    let is_dash = |x: usize, y: usize| match (x / 12 + y / 12) % 2 {
        0 => y % 12 == 5 && (2..9).contains(&(x % 12)),
        _ => x % 12 == 5 && (2..9).contains(&(y % 12)),
    };
    let dashes = Bitmap::from_fn(1500, 1500, is_dash).unwrap();
    let mut shape = dashes.clone();
    assert_eq!(close_gaps(&mut shape, 5000.0), Err(crate::Error::TooManyGaps));
    assert!(shape == dashes);
}

#[test]
fn the_search_for_gaps_can_be_cancelled() {
    let mut dashes = Bitmap::from_text("####..####").unwrap();
    let cancel = crate::Cancel::default();
    cancel.cancel();
    assert_eq!(close_gaps_until(&mut dashes, 3.0, &cancel), Err(crate::Error::Cancelled));
}

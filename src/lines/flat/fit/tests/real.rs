//! Shapes that no round pen drew: cut, lumpy, rough or broad.

use super::*;
use crate::{Ends, PixelShape};

fn grid(inside: impl Fn(f64, f64) -> bool) -> Bitmap {
    square(240, |point| inside(point.x, point.y))
}

fn to_the_tips(shape: &Bitmap) -> Graph {
    fitted_with(shape, &FitOptions { ends: Ends::Tip, ..Default::default() })
}

fn assert_ends(graph: &Graph, expected: [(f64, f64); 2], tolerance: f64) {
    let ends: Vec<_> = graph.nodes().iter().filter(|node| node.degree == 1).collect();
    assert_eq!(ends.len(), 2);
    for (x, y) in expected {
        let is_there = ends.iter().any(|end| end.point.distance(Point::new(x, y)) < tolerance);
        assert!(is_there, "{ends:?}");
    }
}

#[test]
fn a_bar_with_a_wedge_cut_into_it_is_a_smooth_y() {
    for (depth, opening) in [(60.0, 3.0), (80.0, 4.0), (100.0, 5.0)] {
        let in_the_wedge =
            |x: f64, y: f64| (y - 120.0).abs() < opening * (x + depth - 220.0) / depth;
        let shape = grid(|x, y| {
            (20.0..220.0).contains(&x) && (104.0..136.0).contains(&y) && !in_the_wedge(x, y)
        });
        let graph = fitted(&shape);
        assert_eq!((graph.branches().len(), graph.junctions().count()), (3, 1), "{depth}");
        let stem = graph.branches().find(|branch| branch.start().x.min(branch.end().x) < 45.0);
        assert!(stem.unwrap().points.iter().all(|point| (point.y - 119.5).abs() < 1.5));
        assert!(graph.branches().all(|branch| total_turn(branch.points) < 2.5), "{depth}");
    }
}

#[test]
fn a_disc_is_as_long_as_it_is_wide_from_tip_to_tip() {
    let shape = draw(|point| point.distance(CENTRE) <= 10.0);
    let length = to_the_tips(&shape).measure(&shape)[0].length;
    assert!((length - 20.0).abs() < 0.8, "{length}");
}

#[test]
fn a_cell_that_is_round_in_oblong_pixels_has_its_real_axis() {
    for (left, top) in [(40.3, 30.2), (40.0, 30.0), (40.5, 30.5), (40.8, 30.4)] {
        let shape = grid(|x, y| ((x - left) / 2.0).hypot(((y - top).abs() - 6.0).max(0.0)) <= 6.0);
        let pixel = Some(PixelShape::new(0.5, 1.0));
        let options = FitOptions { ends: Ends::Tip, pixel, ..Default::default() };
        assert_ends(&fitted_with(&shape, &options), [(left, top - 12.0), (left, top + 12.0)], 1.5);
    }
}

#[test]
fn walls_of_two_widths_are_no_nib() {
    let within = |value: f64, low: f64, high: f64| (low..high).contains(&value);
    let shape = grid(|x, y| {
        (within(y, 25.0, 36.0) && within(x, 27.0, 110.0))
            || (within(y, 25.0, 110.0) && within(x, 27.0, 34.0))
    });
    let graph = to_the_tips(&shape);
    assert_ends(&graph, [(109.5, 30.0), (30.0, 109.5)], 0.3);
    let line = graph.branches().next().unwrap();
    for (point, width) in line.points.iter().zip(line.widths) {
        assert!(point.x < 60.0 || (width - 11.0).abs() < 0.5, "{point:?} {width}");
        assert!(point.y < 60.0 || (width - 7.0).abs() < 0.5, "{point:?} {width}");
    }
}

#[test]
fn a_line_runs_straight_on_to_a_slanted_cut() {
    let shape =
        grid(|x, y| (y - 30.0).abs() <= 10.0 && (x - 80.0 - 0.58 * (y - 30.0)).abs() <= 55.0);
    assert_ends(&to_the_tips(&shape), [(24.5, 30.0), (135.5, 30.0)], 0.7);
}

#[test]
fn rods_that_cross_in_a_star_stay_whole() {
    let three = [(13.0, 4.0), (73.0, 0.0), (133.0, 0.0)];
    let four = [(10.0, 0.0), (55.0, 0.0), (100.0, 0.0), (145.0, 0.0)];
    for rods in [&three[..], &four[..]] {
        let shape = grid(|x, y| {
            rods.iter().any(|&(degrees, aside)| {
                let (way, point) = (direction(degrees), Point::new(x - 120.0, y - 120.0));
                point.dot(way).abs() <= 100.0 && (way.cross(point) - aside).abs() <= 3.0
            })
        });
        let graph = to_the_tips(&shape);
        assert_eq!(graph.strokes().len(), rods.len());
        for points in graph.strokes().map(flattened) {
            let length: f64 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
            assert!((length - 200.0).abs() < 2.5, "{length}");
        }
    }
}

#[test]
fn a_straight_bar_with_rough_edges_is_one_or_two_segments() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..10 {
        let edges: Vec<_> = (0..240).map(|_| [27.0 + rng.f64(), 32.0 + rng.f64()]).collect();
        let shape = grid(|x, y| {
            let [top, bottom] = edges[x as usize].map(|edge| edge + 0.5);
            (20.0..220.0).contains(&x) && (top..bottom).contains(&y)
        });
        let graph = fitted(&shape);
        let segments: usize = graph.strokes().map(|one| one.curves(one.tolerance()).len()).sum();
        assert!(segments <= 2, "{segments}");
    }
}

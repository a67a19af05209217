//! Shapes that no round pen drew: cut, lumpy, rough or broad.

use super::*;

fn grid(inside: impl Fn(f64, f64) -> bool) -> Bitmap {
    Bitmap::from_fn(240, 240, |x, y| inside(x as f64, y as f64)).unwrap()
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

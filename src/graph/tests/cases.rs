//! Small skeletons whose graphs are known.

use crate::BranchKind::{self, Cycle, Dot, EndEnd, EndJunction, JunctionJunction};
use crate::testing::picture;
use crate::{Bitmap, Graph, Point, SpurLimit, geometry, longest_paths, prune};

/// The number of junctions, and the kinds of the branches.
fn summary(text: &str) -> (usize, Vec<BranchKind>) {
    let graph = Graph::of(&picture(text)).unwrap();
    let mut kinds: Vec<_> = graph.branches().map(|branch| branch.kind).collect();
    kinds.sort();
    (graph.junctions().count(), kinds)
}

fn pruned(skeleton: &Bitmap, limit: SpurLimit<'_>) -> Bitmap {
    let mut pruned = skeleton.clone();
    prune(&mut pruned, limit).unwrap();
    pruned
}

#[test]
fn nothing_a_dot_a_line_and_a_ring() {
    assert_eq!(summary("..."), (0, vec![]));
    assert_eq!(summary("#"), (0, vec![Dot]));
    assert_eq!(summary("##/##"), (0, vec![Dot]));
    assert_eq!(summary("#./.#"), (0, vec![EndEnd]));
    assert_eq!(summary(".#./#.#/.#."), (0, vec![Cycle]));
    assert_eq!(summary("###/#.#/###"), (0, vec![Cycle]));
}

#[test]
fn parallel_branches_both_survive() {
    let kinds = vec![EndJunction, EndJunction, JunctionJunction, JunctionJunction];
    assert_eq!(summary("...#.../###.###/...#..."), (2, kinds));
}

#[test]
fn a_cluster_is_one_junction() {
    assert_eq!(summary("#....#/.#..#./..##../..##../.#..#./#....#"), (1, vec![EndJunction; 4]));
}

#[test]
fn staircases_and_thick_spots_are_no_junctions() {
    assert_eq!(summary("##.../.##../..##./...##"), (0, vec![EndEnd]));
    assert_eq!(summary("#####.../...#####"), (0, vec![EndEnd]));
    assert_eq!(summary("######/######"), (0, vec![EndEnd]));
    assert_eq!(summary("####/####/##.#/####"), (0, vec![Cycle]));
}

#[test]
fn a_hole_within_a_cluster_is_a_loop_on_its_junction() {
    let kinds = vec![EndJunction, EndJunction, EndJunction, EndJunction, JunctionJunction];
    assert_eq!(summary("..#../.###./##.##/.###./..#.."), (1, kinds));
}

#[test]
fn a_spur_goes_and_the_line_keeps_both_ends() {
    let line = Bitmap::from_fn(30, 3, |_, y| y == 2).unwrap();
    for at in [3, 15, 26] {
        let spurred = Bitmap::from_fn(30, 3, |x, y| y == 2 || x == at).unwrap();
        assert_eq!(pruned(&spurred, SpurLimit::Pixels(5.0)), line);
    }
}

#[test]
fn of_two_short_arms_the_longer_stays() {
    let fork = |with_short_arm: bool| {
        let is_arm =
            |x, y| (y < 4 && x == 7 - y) || (with_short_arm && (1..4).contains(&y) && x + 1 == y);
        Bitmap::from_fn(8, 25, |x, y| is_arm(x, y) || (y >= 4 && x == 3)).unwrap()
    };
    assert_eq!(pruned(&fork(true), SpurLimit::Pixels(5.0)), fork(false));
}

#[test]
fn a_limit_in_widths_follows_the_stroke() {
    let skeleton =
        Bitmap::from_fn(60, 30, |x, y| y == 15 || (x == 30 && (7..15).contains(&y))).unwrap();
    let within = |half: usize| {
        let shape = Bitmap::from_fn(60, 30, |x, y| skeleton.get(x, y) || y.abs_diff(15) <= half);
        pruned(&skeleton, SpurLimit::Widths(1.0, &shape.unwrap())).count()
    };
    assert_eq!((within(2), within(5)), (68, 60));
}

#[test]
fn the_longest_path_drops_side_branches_and_spares_a_ring() {
    let skeleton = picture("...#......#./...#.....#.#/########..#.");
    let expected = picture("..........#./.........#.#/########..#.");
    assert_eq!(longest_paths(&skeleton).unwrap(), expected);
}

#[test]
fn simplifying_keeps_corners_and_loops() {
    let points = |text| {
        let graph = Graph::of(&picture(text)).unwrap();
        graph.branches().next().unwrap().points.to_vec()
    };
    let corner = points("#..../#..../#..../#####");
    assert_eq!(
        geometry::simplified(&corner, 0.75),
        [(0.0, 0.0), (0.0, 3.0), (4.0, 3.0)].map(|(x, y)| Point::new(x, y))
    );
    assert_eq!(geometry::simplified(&corner, 0.0), corner);
    let ring = points(".#./#.#/.#.");
    assert_eq!(geometry::simplified(&ring, 50.0), ring);
}

#[test]
fn a_long_spiral_is_simplified_to_its_corners() {
    let mut path = vec![Point::default()];
    let mut corners = vec![Point::default()];
    let mut heading = Point::new(1.0, 0.0);
    for side in 4..300 {
        for _ in 0..side {
            path.push(path[path.len() - 1] + heading);
        }
        corners.extend(path.last());
        heading = Point::new(-heading.y, heading.x);
    }
    let kept = geometry::simplified(&path, 0.5);
    assert!(corners.iter().all(|corner| kept.contains(corner)));
    assert!(kept.len() < corners.len() * 11 / 10, "{}", kept.len());
}

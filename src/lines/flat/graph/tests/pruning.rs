//! Spurs and longest paths, on known skeletons and on noise.

use super::for_each_skeleton;
use crate::geometry::path;
use crate::testing::{picture, thinned, topology};
use crate::{Algorithm, Bitmap, BranchKind, Graph, SpurLimit, longest_paths, prune};

fn pruned(skeleton: &Bitmap, limit: SpurLimit<'_>) -> Bitmap {
    let mut pruned = skeleton.clone();
    prune(&mut pruned, limit).unwrap();
    pruned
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
fn pruning_keeps_components_and_holes_and_leaves_no_spur() {
    for_each_skeleton(|skeleton| {
        let mut pruned = skeleton.clone();
        prune(&mut pruned, SpurLimit::Pixels(6.0)).unwrap();
        assert_eq!(topology(&pruned), topology(skeleton), "{skeleton:?}");
        assert!(pruned.pixels().all(|(x, y)| skeleton.get(x, y)));
        let graph = Graph::of(&pruned).unwrap();
        let mut spurs = graph.branches().filter(|branch| branch.kind == BranchKind::EndJunction);
        assert!(
            spurs.all(|spur| path::length(spur.points, &mut Vec::new()) >= 6.0),
            "{skeleton:?}"
        );
    });
}

#[test]
fn pruning_a_thin_skeleton_makes_no_new_tip() {
    for_each_skeleton(|shape| {
        let skeleton = thinned(shape, Algorithm::default());
        let mut pruned = skeleton.clone();
        prune(&mut pruned, SpurLimit::Pixels(6.0)).unwrap();
        let tips: Vec<_> = Graph::of(&skeleton).unwrap().endpoints().collect();
        let graph = Graph::of(&pruned).unwrap();
        assert_eq!(
            graph.endpoints().find(|tip| !tips.contains(tip)),
            None,
            "{skeleton:?}{pruned:?}"
        );
    });
}

#[test]
fn the_longest_path_is_one_branch_for_each_component() {
    for_each_skeleton(|skeleton| {
        let axes = longest_paths(skeleton).unwrap();
        assert!(axes.pixels().all(|(x, y)| skeleton.get(x, y)));
        assert_eq!(
            Graph::of(&axes).unwrap().branches().len(),
            topology(skeleton).0,
            "{skeleton:?}"
        );
    });
}

#[test]
fn pruning_bumps_keeps_components_and_holes_and_stays_within_the_shape() {
    for_each_skeleton(|shape| {
        for algorithm in [Algorithm::default(), Algorithm::named("medial-axis").unwrap()] {
            let mut pruned = thinned(shape, algorithm);
            prune(&mut pruned, SpurLimit::Auto(shape)).unwrap();
            assert_eq!(topology(&pruned), topology(shape), "{shape:?}{pruned:?}");
            assert!(pruned.pixels().all(|(x, y)| shape.get(x, y)));
        }
    });
}

#[test]
fn pruning_a_bump_leaves_no_kink() {
    let shape = Bitmap::from_fn(60, 17, |x, y| {
        (4..13).contains(&y) || ((2..4).contains(&y) && (29..32).contains(&x))
    })
    .unwrap();
    for algorithm in [Algorithm::default(), Algorithm::named("medial-axis").unwrap()] {
        let mut skeleton = thinned(&shape, algorithm);
        prune(&mut skeleton, SpurLimit::Auto(&shape)).unwrap();
        assert!((10..50).all(|x| skeleton.get(x, 8)), "{algorithm}\n{skeleton}");
        assert!(
            skeleton.pixels().all(|(x, y)| y == 8 || !(10..50).contains(&x)),
            "{algorithm}\n{skeleton}"
        );
    }
}

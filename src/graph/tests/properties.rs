//! What holds for the graph of any skeleton, and even of unthinned noise.

use crate::geometry::path;
use crate::testing::{thinned, topology};
use crate::trace::{NO_NODE, Trace};
use crate::{Algorithm, Bitmap, BranchKind, Graph, Point, SpurLimit, longest_paths, prune};

fn for_each_skeleton(check: impl Fn(&Bitmap)) {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..150 {
        let (width, height) = (rng.usize(1..80), rng.usize(1..40));
        let grain = rng.usize(1..4);
        let density = 0.2 + 0.75 * rng.f64();
        let cells = Bitmap::from_fn(width, height, |_, _| rng.f64() < density).unwrap();
        let shape = Bitmap::from_fn(width, height, |x, y| cells.get(x / grain, y / grain)).unwrap();
        check(&shape);
        for &algorithm in Algorithm::all() {
            check(&thinned(&shape, algorithm));
        }
    }
}

#[test]
fn it_has_the_skeletons_components_and_a_cycle_for_each_hole() {
    for_each_skeleton(|skeleton| {
        let graph = Graph::of(skeleton).unwrap();
        let components = graph.branches().last().map_or(0, |branch| branch.component + 1);
        let edges = graph.branches().filter(|branch| branch.kind != BranchKind::Dot).count();
        let cycles = edges + components - graph.nodes.len();
        assert_eq!((components, cycles), topology(skeleton), "{skeleton:?}");
    });
}

#[test]
fn paths_are_unbroken_and_miss_no_pixel_outside_a_block_or_junction() {
    for_each_skeleton(|skeleton| {
        let graph = Trace::of(skeleton).unwrap();
        let mut covered: Vec<_> = graph.node_of.0.iter().map(|&node| node != NO_NODE).collect();
        for branch in &graph.branches {
            for &id in graph.path(branch) {
                covered[id as usize] = true;
            }
            let is_step = |pair: &[Point]| (1.0..1.5).contains(&pair[0].distance(pair[1]));
            assert!(
                graph.points(branch).collect::<Vec<_>>().windows(2).all(is_step),
                "{skeleton:?}"
            );
        }
        let is_thick = |id| graph.pixels.rings[id].blocks() != 0;
        for id in graph.pixels.ids().filter(|&id| !covered[id as usize]) {
            assert!(
                is_thick(id) || graph.pixels.linked(id).all(|(_, next)| is_thick(next)),
                "{skeleton:?}"
            );
        }
    });
}

#[test]
fn counts_do_not_change_when_it_is_turned_or_mirrored() {
    let counts = |skeleton: &Bitmap| {
        let graph = Graph::of(skeleton).unwrap();
        let mut kinds: Vec<_> = graph.branches().map(|branch| branch.kind).collect();
        kinds.sort();
        (graph.endpoints().count(), graph.junctions().count(), kinds)
    };
    for_each_skeleton(|skeleton| {
        let (width, height) = (skeleton.width(), skeleton.height());
        let turned = Bitmap::from_fn(height, width, |x, y| skeleton.get(y, height - 1 - x));
        let mirrored = Bitmap::from_fn(width, height, |x, y| skeleton.get(width - 1 - x, y));
        assert_eq!(counts(&turned.unwrap()), counts(skeleton), "{skeleton:?}");
        assert_eq!(counts(&mirrored.unwrap()), counts(skeleton), "{skeleton:?}");
    });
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
fn a_simplified_path_stays_within_its_tolerance() {
    for_each_skeleton(|skeleton| {
        let graph = Graph::of(skeleton).unwrap();
        for branch in graph.branches().filter(|branch| branch.kind != BranchKind::Dot) {
            let path = branch.points;
            let kept = branch.simplified(0.75);
            let is_near =
                |point: &Point| kept.windows(2).any(|to| point.offset_from(to[0], to[1]) <= 0.75);
            assert!(path.iter().all(is_near));
            assert_eq!((kept[0], kept.last()), (path[0], path.last()));
        }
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

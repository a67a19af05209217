//! What holds for the graph of any skeleton, and even of unthinned noise.

use super::for_each_skeleton;
use crate::lines::flat::trace::{NO_NODE, Trace};
use crate::testing::topology;
use crate::{Bitmap, BranchKind, Graph, Point};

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

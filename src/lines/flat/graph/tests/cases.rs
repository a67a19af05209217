//! Small skeletons whose graphs are known.

use crate::BranchKind::{self, Cycle, Dot, EndEnd, EndJunction, JunctionJunction};
use crate::Graph;
use crate::testing::picture;

/// The number of junctions, and the kinds of the branches.
fn summary(text: &str) -> (usize, Vec<BranchKind>) {
    let graph = Graph::of(&picture(text)).unwrap();
    let mut kinds: Vec<_> = graph.branches().map(|branch| branch.kind).collect();
    kinds.sort();
    (graph.junctions().count(), kinds)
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

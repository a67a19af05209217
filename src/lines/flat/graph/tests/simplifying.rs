//! Simplified paths.

use super::for_each_skeleton;
use crate::testing::picture;
use crate::{BranchKind, Graph, Point, geometry};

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

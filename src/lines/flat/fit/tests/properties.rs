//! What holds for the lines of any shape, even of blobs and noise.

use super::*;
use crate::lines::flat::trace::HUB_DEGREE;
use crate::{BranchKind, Ends, Regions};

fn for_each_fit(check: impl Fn(&Bitmap, &Graph)) {
    let mut rng = fastrand::Rng::with_seed(12);
    let algorithms: Vec<_> = true_to_topology().collect();
    for round in 0..600 {
        let (width, height, grain) = (rng.usize(1..70), rng.usize(1..50), rng.usize(1..6));
        let density = 0.1 + 0.88 * rng.f64();
        let cells = Bitmap::from_fn(width, height, |_, _| rng.f64() < density).unwrap();
        let shape = Bitmap::from_fn(width, height, |x, y| {
            cells.get(x / grain, y / grain) != (round % 3 == 0 && rng.u8(..30) == 0)
        })
        .unwrap();
        let options = FitOptions {
            ends: if rng.bool() { Ends::Tip } else { Ends::Centre },
            ..Default::default()
        };
        check(
            &shape,
            &fit(&shape, &thinned(&shape, algorithms[round % algorithms.len()]), &options).unwrap(),
        );
    }
}

#[test]
fn it_has_the_shapes_components_and_a_cycle_for_each_hole_but_a_pinhole() {
    for_each_fit(|shape, graph| {
        let components = graph.nodes().last().map_or(0, |node| node.component + 1);
        let lines = graph.branches().filter(|branch| branch.kind != BranchKind::Dot).count();
        assert_eq!(components, Regions::components(shape).list().len(), "{shape:?}");
        let holes = Regions::holes(shape);
        let large = holes.list().iter().filter(|hole| hole.pixels > 3).count();
        let cycles = lines + components - graph.nodes().len();
        assert!((large..=holes.list().len()).contains(&cycles), "{shape:?}");
        let drawn = graph.draw(shape).unwrap();
        assert_eq!(Regions::components(&drawn).list().len(), components, "{shape:?}{drawn:?}");
    });
}

#[test]
fn lines_stay_within_the_ink() {
    for_each_fit(|shape, graph| {
        for point in graph.strokes().flat_map(flattened) {
            assert!(shape.nearest_ink(point).distance(point) < 1.0, "{point:?} {shape:?}");
        }
    });
}

#[test]
fn branches_that_meet_share_the_point_except_at_a_hub() {
    for_each_fit(|shape, graph| {
        for branch in graph.branches() {
            for (node, point) in [(branch.from, branch.start()), (branch.to, branch.end())] {
                let node = graph.nodes()[node];
                assert!(node.point == point || node.degree > HUB_DEGREE, "{node:?} {shape:?}");
            }
        }
    });
}

#[test]
fn threads_change_nothing() {
    let mut rng = fastrand::Rng::with_seed(3);
    let shape = Bitmap::from_fn(300, 200, |_, _| rng.f64() < 0.35).unwrap();
    let on_two = fitted_with(&shape, &FitOptions { threads: 2, ..Default::default() });
    assert!(fitted(&shape).branches().eq(on_two.branches()));
}

/// Chains of discs whose radii jump about, like a river with its lakes.
fn lumpy_blobs() -> impl Iterator<Item = Bitmap> {
    let mut rng = fastrand::Rng::with_seed(20);
    (0..150).map(move |_| {
        let mut discs = vec![(CENTRE, 12.0)];
        while discs.len() < 40 {
            let (from, radius) = discs[rng.usize(discs.len().saturating_sub(4)..discs.len())];
            let centre = from + polar(360.0 * rng.f64(), radius * (0.6 + rng.f64())) - CENTRE;
            if centre.distance(CENTRE) < 56.0 {
                discs.push((centre, 3.0 + 10.0 * rng.f64() * rng.f64()));
            }
        }
        draw(|point| discs.iter().any(|&(centre, radius)| point.distance(centre) < radius))
    })
}

#[test]
fn no_line_in_a_lumpy_blob_ties_a_knot() {
    for shape in lumpy_blobs() {
        for branch in fitted(&shape).branches() {
            for (i, &from) in branch.points.iter().enumerate() {
                let near = branch.points[i..].iter().take_while(|to| to.distance(from) < 3.0);
                let stretch = &branch.points[i..i + near.count()];
                // A loop round a pinhole is no knot.
                let is_loop = branch.from == branch.to;
                assert!(is_loop || total_turn(stretch) < 5.5, "{from:?} {shape:?}");
            }
        }
    }
}

#[test]
fn lines_in_a_lumpy_blob_cross_only_at_junctions() {
    for shape in lumpy_blobs() {
        let graph = fitted(&shape);
        let segments: Vec<_> =
            graph.branches().flat_map(|branch| branch.points.array_windows()).collect();
        let straddles = |&[a, b]: &[Point; 2], &[c, d]: &[Point; 2]| {
            (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0
        };
        for (i, one) in segments.iter().enumerate() {
            let crosses =
                segments[..i].iter().any(|two| straddles(one, two) && straddles(two, one));
            let is_at_a_junction =
                || graph.junctions().any(|point| point.offset_from(one[0], one[1]) < 1.0);
            assert!(!crosses || is_at_a_junction(), "{one:?} {shape:?}");
        }
    }
}

#[test]
fn no_branch_but_a_dot_has_no_length() {
    for_each_fit(|shape, graph| {
        for branch in graph.branches().filter(|branch| branch.kind != BranchKind::Dot) {
            assert!(branch.points.iter().any(|&point| point != branch.start()), "{shape:?}");
        }
    });
}

#[test]
fn on_request_every_loop_and_spur_stays() {
    let mut rng = fastrand::Rng::with_seed(0);
    for round in 0..200 {
        let (grain, density) = (1 + round % 4, 0.4 + 0.55 * rng.f64());
        let cells = Bitmap::from_fn(50, 40, |_, _| rng.f64() < density).unwrap();
        let is_inside = |x, y| cells.get(x / grain, y / grain) && rng.u8(..40) > 0;
        let shape = Bitmap::from_fn(50, 40, is_inside).unwrap();
        let graph = fitted_with(&shape, &FitOptions { keep_all: true, ..FitOptions::default() });
        let plain = Graph::of(&thinned(&shape, Algorithm::default())).unwrap();
        // This is twice the loops, less twice the components.
        let surplus =
            |graph: &Graph| graph.nodes().iter().map(|node| node.degree as i64 - 2).sum::<i64>();
        let spurs = |graph: &Graph| {
            graph.branches().filter(|branch| branch.kind == BranchKind::EndJunction).count()
        };
        assert_eq!(surplus(&graph), surplus(&plain), "{shape:?}");
        assert!(spurs(&graph) >= spurs(&plain), "{shape:?}");
    }
}

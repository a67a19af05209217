//! Shapes that other tools get wrong.

use super::*;
use crate::{Ends, Regions, SpurLimit, prune};

#[test]
fn a_slanted_crossing_is_one_junction_and_two_straight_strokes() {
    for (angle, turn) in [30.0, 45.0, 60.0, 90.0]
        .into_iter()
        .flat_map(|angle| (0..180).step_by(11).map(move |turn| (angle, f64::from(turn))))
    {
        let lines = [turn, turn + angle].map(|way| [polar(way, -60.0), polar(way, 60.0)]);
        let shape = round_pen(7.0, &[&lines[0], &lines[1]]);
        // Some algorithms draw the whole junction to a pinhole in its crotch.
        let is_whole = Regions::holes(&shape).list().is_empty();
        let suits = |algorithm: &Algorithm| {
            *algorithm == Algorithm::default() || (is_whole && algorithm.is_centred())
        };
        for algorithm in true_to_topology().filter(suits) {
            let graph = fit(&shape, &thinned(&shape, algorithm), &FitOptions::default()).unwrap();
            let case = format!("{angle} degrees, turned by {turn}, {algorithm}");
            assert_eq!((graph.branches().len(), graph.strokes().len()), (4, 2), "{case}");
            assert!(graph.junctions().all(|point| point.distance(CENTRE) < 1.5), "{case}");
            for points in graph.strokes().map(flattened) {
                assert!(
                    lines.iter().any(|line| points.iter().all(|&point| offset(point, line) < 0.7)),
                    "{case}"
                );
            }
        }
    }
}

#[test]
fn a_rod_has_its_length_at_every_angle() {
    for (tip_to_tip, degrees) in [41.0, 100.0]
        .into_iter()
        .flat_map(|length| (0..180).step_by(3).map(move |turn| (length, f64::from(turn))))
    {
        let half = (tip_to_tip - 21.0) / 2.0;
        let shape = round_pen(21.0, &[&[polar(degrees, -half), polar(degrees, half)]]);
        for (ends, length) in [(Ends::Centre, 2.0 * half), (Ends::Tip, tip_to_tip)] {
            let measures =
                fitted_with(&shape, &FitOptions { ends, ..Default::default() }).measure(&shape);
            assert!(
                matches!(measures[..], [only] if (only.length - length).abs() < 1.5 && (only.mean_width - 21.0).abs() < 0.6),
                "{degrees}: {measures:?}"
            );
        }
    }
}

#[test]
fn a_square_frame_has_four_corners() {
    for degrees in (0..90).step_by(5).map(f64::from) {
        let (middle, across) = (Point::new(70.0, 70.0), direction(degrees));
        let from_middle = |point: Point| {
            (point - middle).dot(across).abs().max((point - middle).cross(across).abs())
        };
        let graph = fitted(&draw(|point| (from_middle(point) - 40.0).abs() < 4.5));
        let curves: Vec<_> = graph.strokes().flat_map(|stroke| stroke.curves(0.1)).collect();
        assert!(
            matches!(curves[..], [Curve::Line(_), Curve::Line(_), Curve::Line(_), Curve::Line(_)]),
            "{degrees}: {curves:?}"
        );
        for (u, v) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
            let corner = middle + (across * u + across.turned() * v) * 40.0;
            assert!(
                curves.iter().any(|curve| curve.end().distance(corner) < 0.4),
                "{degrees}: {curves:?}"
            );
        }
    }
}

#[test]
fn a_ring_is_a_few_curves() {
    for (radius, width) in (12..=60)
        .step_by(4)
        .flat_map(|radius| [3, 5, 7, 9, 13].map(|width| (f64::from(radius), f64::from(width))))
    {
        let graph = fitted(&draw(|point| (point.distance(CENTRE) - radius).abs() < width / 2.0));
        let [stroke] = graph.strokes().collect::<Vec<_>>()[..] else { panic!("not one stroke") };
        let worst = flattened(stroke)
            .iter()
            .map(|point| (point.distance(CENTRE) - radius).abs())
            .fold(0.0, f64::max);
        let curves = stroke.curves(0.1).len();
        assert!(
            curves <= 10 && worst < 0.3,
            "radius {radius}, {width} wide: {curves} curves, off by {worst}"
        );
    }
}

#[test]
fn a_grid_is_ten_strokes_with_little_travel_between_them() {
    let is_line = |at: f64, other: f64| {
        (20.0..125.0).contains(&at) && (at - 20.0) % 24.0 < 5.0 && (5.0..135.0).contains(&other)
    };
    let graph = fitted(&draw(|Point { x, y }| is_line(x, y) || is_line(y, x)));
    assert_eq!((graph.strokes().len(), graph.branches().len()), (10, 60));
    let strokes: Vec<_> = graph.strokes().map(|stroke| stroke.points()).collect();
    let travel: f64 =
        strokes.windows(2).map(|pair| pair[0][pair[0].len() - 1].distance(pair[1][0])).sum();
    assert!(travel < 9.0 * 30.0, "{travel}");
}

#[test]
fn a_stroke_turns_a_corner_but_does_not_double_back() {
    for (angle, strokes) in [(20.0, 2), (45.0, 1), (90.0, 1)] {
        let apex = polar(190.0, 40.0);
        let arm = |degrees: f64| apex + (polar(degrees, 55.0) - CENTRE);
        let graph = fitted(&round_pen(5.0, &[&[arm(-10.0), apex, arm(angle - 10.0)]]));
        assert_eq!((graph.strokes().len(), graph.endpoints().count()), (strokes, 2), "{angle}");
        assert!(
            graph
                .strokes()
                .all(|stroke| stroke.points().iter().any(|point| point.distance(apex) < 0.8))
        );
    }
}

#[test]
fn a_pixel_and_a_disc_are_dots() {
    for radius in [0.5, 1.2, 2.0, 3.5, 8.0, 30.0] {
        let graph = fitted(&draw(|point| point.distance(CENTRE) < radius));
        assert!(
            matches!(graph.nodes(), [dot] if dot.point.distance(CENTRE) < 0.5),
            "{radius}: {graph:?}"
        );
    }
}

#[test]
fn short_thick_limbs_stay_and_bumps_go() {
    let within = |point: Point, [left, top, right, bottom]: [f64; 4]| {
        (left..right).contains(&point.x) && (top..bottom).contains(&point.y)
    };
    let letter_e: &[_] = &[
        [30.0, 20.0, 50.0, 120.0],
        [30.0, 20.0, 90.0, 38.0],
        [30.0, 61.0, 75.0, 79.0],
        [30.0, 102.0, 90.0, 120.0],
    ];
    let letter_f: &[_] =
        &[[50.0, 20.0, 70.0, 120.0], [50.0, 20.0, 90.0, 34.0], [38.0, 52.0, 88.0, 66.0]];
    let mut rng = fastrand::Rng::with_seed(1);
    for (boxes, ends) in [(letter_e, 3), (letter_f, 4)] {
        let is_ink = |point: Point| boxes.iter().any(|&area| within(point, area));
        let mut rough = draw(is_ink);
        for (x, y) in draw(is_ink).pixels().filter(|_| rng.u8(..6) == 0) {
            [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]
                .into_iter()
                .for_each(|(x, y)| rough.set(x, y, true));
        }
        for (shape, name) in [draw(is_ink), rough]
            .iter()
            .flat_map(|shape| ["multiple-pixel", "medial-axis"].map(|name| (shape, name)))
        {
            let mut skeleton = thinned(shape, Algorithm::named(name).unwrap());
            assert_eq!(
                fit(shape, &skeleton, &FitOptions::default()).unwrap().endpoints().count(),
                ends,
                "{name}"
            );
            prune(&mut skeleton, SpurLimit::Auto(shape)).unwrap();
            assert_eq!(
                Graph::of(&skeleton).unwrap().endpoints().count(),
                ends,
                "{name}\n{skeleton}"
            );
        }
    }
}

#[test]
fn the_sharp_tips_of_a_star_grow_no_spurs() {
    for turn in (0..72).step_by(9).map(f64::from) {
        let corner = |i: u8| polar(turn + 36.0 * f64::from(i), [60.0, 24.0][usize::from(i % 2)]);
        let outline: Vec<_> = (0..=10).map(corner).collect();
        let graph = fitted(&round_pen(6.0, &[&outline]));
        assert_eq!((graph.branches().len(), graph.junctions().count()), (1, 0), "{turn}");
    }
}

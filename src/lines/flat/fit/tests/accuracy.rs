//! Strokes whose true lines are known, drawn with several pens.

use super::*;

/// A wave, and a zigzag that crosses it, at each of several angles.
fn drawings() -> impl Iterator<Item = [Vec<Point>; 2]> {
    (0..180).step_by(13).map(|degrees| {
        let across = polar(degrees.into(), 1.0) - CENTRE;
        let place = |u: f64, v: f64| CENTRE + across * u + across.turned() * v;
        let wave = (-55..=55).map(f64::from).map(|u| place(u, 9.0 * (u / 14.0).sin())).collect();
        [
            wave,
            [(-35.0, -42.0), (5.0, -40.0), (-5.0, 40.0), (35.0, 42.0)]
                .map(|(u, v)| place(u, v))
                .into(),
        ]
    })
}

struct Errors {
    line: f64,
    end: f64,
    corner: f64,
}

/// The means over all drawings, each of which must give its two strokes.
fn errors(trace: impl Fn(&[Vec<Point>; 2]) -> Graph) -> Errors {
    let (mut lines, mut ends, mut corners) = (Vec::new(), Vec::new(), Vec::new());
    for truth in drawings() {
        let graph = trace(&truth);
        assert_eq!(
            (graph.strokes().len(), graph.endpoints().count()),
            (2, 4),
            "{:?}",
            graph.nodes()
        );
        let strokes: Vec<_> = graph.strokes().map(flattened).collect();
        let nearest = |point: Point, lines: &[Vec<Point>]| {
            offset(point, &lines[0]).min(offset(point, &lines[1]))
        };
        lines.extend(strokes.iter().flatten().map(|&point| nearest(point, &truth)));
        corners.extend(truth[1][1..3].iter().map(|&corner| nearest(corner, &strokes)));
        for end in truth.iter().flat_map(|line| [line[0], line[line.len() - 1]]) {
            ends.push(graph.endpoints().map(|found| found.distance(end)).fold(f64::MAX, f64::min));
        }
    }
    let mean = |values: Vec<f64>| values.iter().sum::<f64>() / values.len() as f64;
    Errors { line: mean(lines), end: mean(ends), corner: mean(corners) }
}

#[track_caller]
fn assert_within(errors: Errors, line: f64, end: f64, corner: f64) {
    let found = [errors.line, errors.end, errors.corner];
    assert!(found[0] < line && found[1] < end && found[2] < corner, "{found:?}");
}

#[test]
fn round_pens() {
    for width in [2.0, 3.0, 5.0, 8.0, 12.0] {
        assert_within(errors(|[a, b]| fitted(&round_pen(width, &[a, b]))), 0.13, 0.4, 0.3);
    }
}

#[test]
fn a_broad_nib() {
    let squeezed =
        |point: Point| Point::new(point.x + point.y, 2.5 * (point.x - point.y)) * 0.5_f64.sqrt();
    let trace = |lines: &[Vec<Point>; 2]| {
        let lines = lines.clone().map(|line| line.into_iter().map(squeezed).collect::<Vec<_>>());
        fitted(&draw(|point| lines.iter().any(|line| offset(squeezed(point), line) < 5.0)))
    };
    assert_within(errors(trace), 0.13, 0.55, 0.3);
}

#[test]
fn a_rough_outline() {
    let trace = |[a, b]: &[Vec<Point>; 2]| {
        let ripple = |Point { x, y }| 0.5 * ((1.1 * x + 0.3 * y).sin() + (0.9 * y - 0.5 * x).cos());
        fitted(&draw(|point| offset(point, a).min(offset(point, b)) < 4.0 + ripple(point)))
    };
    assert_within(errors(trace), 0.25, 0.8, 0.6);
}

#[test]
fn grey_edges_bring_the_lines_closer() {
    let trace = |uses_tones: bool| {
        errors(|[a, b]| {
            let tone = |x: usize, y: usize| {
                let point = Point::new(x as f64, y as f64);
                (offset(point, a).min(offset(point, b)) - 2.0).clamp(-0.5, 0.5)
            };
            let tones = uses_tones.then_some(&tone as _);
            fitted_with(&round_pen(4.0, &[a, b]), &FitOptions { tones, ..Default::default() })
        })
    };
    let (plain, grey) = (trace(false), trace(true));
    assert_within(grey, 0.75 * plain.line, 0.75 * plain.end, plain.corner);
}

#[test]
fn widths_follow_a_stroke_that_swells() {
    for degrees in (0..180).step_by(17).map(f64::from) {
        let disc =
            |step: i32| (polar(degrees, step.into()), 5.0 + 3.0 * (f64::from(step) / 15.0).cos());
        let shape = draw(|point| {
            (-55..=55).map(disc).any(|(centre, radius)| point.distance(centre) < radius)
        });
        let measures = fitted(&shape).measure(&shape);
        assert!(
            matches!(measures[..], [only] if (only.max_width - 16.0).abs() < 0.7 && (only.length - 110.0).abs() < 1.5),
            "{measures:?}"
        );
    }
}

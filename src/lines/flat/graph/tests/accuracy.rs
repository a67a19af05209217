//! Lengths and widths against shapes whose true sizes are known.

use std::f64::consts::TAU;

use crate::testing::{direction, square, thinned};
use crate::{Algorithm, Bitmap, Graph, Measures, Point};

fn longest_branch(shape: &Bitmap, algorithm: &str) -> Measures {
    let graph = Graph::of(&thinned(shape, Algorithm::named(algorithm).unwrap())).unwrap();
    graph.measure(shape).into_iter().max_by(|a, b| a.length.total_cmp(&b.length)).unwrap()
}

const CENTRE: Point = Point::new(170.3, 170.1);

/// A straight stroke that is 300 pixels long and has round caps.
fn stroke(degrees: u32, width: u32) -> Bitmap {
    let end = |half: f64| CENTRE + direction(degrees) * half;
    square(340, |point| point.offset_from(end(-150.0), end(150.0)) < f64::from(width) / 2.0)
}

#[test]
fn a_line_of_slope_one_half() {
    let line = Bitmap::from_fn(41, 21, |x, y| y == x / 2).unwrap();
    let measures = longest_branch(&line, "multiple-pixel");
    assert!((measures.step_length - 48.28).abs() < 0.005);
    assert!((measures.length / 44.72 - 1.0).abs() < 0.01, "{}", measures.length);
}

#[test]
fn thin_lines_at_any_slope() {
    for rise in 0..=200 {
        let line = Bitmap::from_fn(201, 201, |x, y| y == (x * rise + 100) / 200).unwrap();
        let ratio = longest_branch(&line, "multiple-pixel").length
            / Point::new(200.0, rise as f64).length();
        assert!((ratio - 1.0).abs() < 0.01, "rise {rise}: {ratio}");
    }
}

#[test]
fn straight_strokes_at_any_angle() {
    let cases = (0..180).step_by(3).flat_map(|degrees| (3..=20).map(move |width| (degrees, width)));
    for (degrees, width) in cases {
        let shape = stroke(degrees, width);
        let Measures { chord, length, mean_width, .. } = longest_branch(&shape, "multiple-pixel");
        let case =
            format!("{width} wide at {degrees} degrees: length {length}, width {mean_width}");
        // Thinning shortens a stroke, so the true length is the distance between the skeleton's
        // ends.
        assert!(length > 280.0 && (length / chord - 1.0).abs() < 0.01, "{case}");
        // On an exact diagonal the grid can only draw multiples of 0.71, so ask what was drawn.
        let drawn = match degrees {
            45 | 135 => shape.runs(170).flatten().count() as f64 / 2_f64.sqrt(),
            _ => width.into(),
        };
        assert!((mean_width - drawn).abs() <= 0.5, "{case}");
    }
}

#[test]
fn circles_with_and_without_staircases() {
    for radius in (20..60).chain([100, 200]).map(f64::from) {
        for (width, algorithm) in
            [(3.0, "multiple-pixel"), (8.0, "multiple-pixel"), (3.0, "zhang-suen")]
        {
            let centre = Point::new(radius + 6.3, radius + 6.1);
            let ring = square(2 * radius as usize + 14, |p| {
                (p.distance(centre) - radius).abs() < width / 2.0
            });
            let ratio = longest_branch(&ring, algorithm).length / (TAU * radius);
            assert!(
                (ratio - 1.0).abs() < 0.01,
                "radius {radius}, {width} wide, {algorithm}: {ratio}"
            );
        }
    }
}

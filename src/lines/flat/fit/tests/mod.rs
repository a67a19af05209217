mod accuracy;
mod anatomy;
mod properties;
mod real;
mod shapes;

use crate::testing::{direction, square, thinned};
use crate::{Algorithm, Bitmap, Curve, FitOptions, Graph, Point, Stroke, fit};

const SIDE: usize = 140;
const CENTRE: Point = Point::new(70.3, 69.8);

fn draw(inside: impl Fn(Point) -> bool) -> Bitmap {
    square(SIDE, inside)
}

fn polar(degrees: f64, distance: f64) -> Point {
    CENTRE + direction(degrees) * distance
}

fn offset(point: Point, line: &[Point]) -> f64 {
    line.windows(2).map(|pair| point.offset_from(pair[0], pair[1])).fold(f64::MAX, f64::min)
}

fn round_pen(width: f64, lines: &[&[Point]]) -> Bitmap {
    draw(|point| lines.iter().any(|line| offset(point, line) < width / 2.0))
}

fn fitted_with(shape: &Bitmap, options: &FitOptions<'_>) -> Graph {
    fit(shape, &thinned(shape, Algorithm::default()), options).unwrap()
}

fn fitted(shape: &Bitmap) -> Graph {
    fitted_with(shape, &FitOptions::default())
}

fn true_to_topology() -> impl Iterator<Item = Algorithm> {
    Algorithm::all().iter().copied().filter(|algorithm| algorithm.keeps_topology())
}

/// How far a line turns in all, to either side, in radians.
fn total_turn(line: &[Point]) -> f64 {
    let turn = |[a, b, c]: &[Point; 3]| (*b - *a).cross(*c - *b).atan2((*b - *a).dot(*c - *b));
    line.array_windows().map(|three| turn(three).abs()).sum()
}

/// Points along its curves.
fn flattened(stroke: Stroke<'_>) -> Vec<Point> {
    let mut points = vec![stroke.start()];
    for curve in stroke.curves(0.1) {
        let from = points[points.len() - 1];
        let [a, b, to] = match curve {
            Curve::Line(to) => [from, to, to],
            Curve::Cubic(controls) => controls,
        };
        points.extend((1..=16).map(|step| {
            let t = f64::from(step) / 16.0;
            let (a, b, c) = (from.towards(a, t), a.towards(b, t), b.towards(to, t));
            a.towards(b, t).towards(b.towards(c, t), t)
        }));
    }
    points
}

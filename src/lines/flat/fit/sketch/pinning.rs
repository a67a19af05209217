//! The smoothed skeleton, which stands in for the fit wherever that fails.

use crate::Bitmap;
use crate::geometry::Point;
use crate::lines::flat::fit::stroke::{Span, Vertex};
use crate::lines::flat::fit::zones::Zones;

/// Tuned: each of two passes averages a vertex with so many on either side. With less, the grid's
/// 45-degree kinks stay. With more, lines cut their bends.
const WINDOW: Span = Span { radii: 0.7, pixels: 1.5 };

/// Tuned: how far smoothing may move a vertex. Under one radius, it stays in the ink, and on its own
/// side of any other line. With less, the kinks in broad ink stay.
const MOST_SHIFT: Span = Span { radii: 0.35, pixels: 0.3 };

/// Tuned. A line with this share of pinned vertices is pinned whole. With more, short free stretches
/// wobble between pinned ones. With less, one blot costs a long line its fit.
const MOSTLY: f64 = 0.7;

/// Pins the vertices of a line that lie in a zone, and smooths them. Its ends stay where they are.
pub fn pin(vertices: &mut [Vertex], pixels: &[Point], shape: &Bitmap, zones: &Zones) {
    for vertex in vertices.iter_mut() {
        vertex.is_pinned = zones.contains(vertex.at);
    }
    let pinned = vertices.iter().filter(|vertex| vertex.is_pinned).count();
    if pinned == 0 {
        return;
    }
    let is_whole = pinned as f64 >= MOSTLY * vertices.len() as f64;
    let mut line: Vec<_> = vertices.iter().map(|vertex| vertex.at).collect();
    for _ in 0..2 {
        line = averaged(&line, vertices);
    }
    // Each vertex starts on its pixel and moves only if the line stays within the ink.
    for (vertex, &point) in vertices.iter_mut().zip(pixels) {
        vertex.is_pinned |= is_whole;
        if vertex.is_pinned {
            vertex.at = point;
        }
    }
    for share in [0.5, 1.0] {
        for i in 1..vertices.len() - 1 {
            let vertex = vertices[i];
            let to =
                pixels[i] + (line[i] - pixels[i]).at_most(MOST_SHIFT.at(vertex.radius)) * share;
            let stays_within = || {
                shape.holds(to)
                    && [i - 1, i + 1].iter().all(|&j| shape.holds_line(to, vertices[j].at))
            };
            if vertex.is_pinned && stays_within() {
                vertices[i].at = to;
            }
        }
    }
}

/// A moving average, whose window follows the radius and shrinks towards the line's ends.
fn averaged(line: &[Point], vertices: &[Vertex]) -> Vec<Point> {
    let mut sums = vec![Point::default()];
    for &point in line {
        sums.push(sums[sums.len() - 1] + (point - line[0]));
    }
    let last = line.len() - 1;
    // A window of a fractional width keeps the result smooth where the radius changes.
    let sum_before = |place: f64| {
        let whole = (place as usize).min(last);
        sums[whole].towards(sums[whole + 1], place - whole as f64)
    };
    let mut radius = vertices[0].radius;
    let mean = |i: usize| {
        radius += (vertices[i].radius - radius) / (1.0 + radius / 2.0);
        let reach = WINDOW.at(radius).min(i.min(last - i) as f64);
        let sum = sum_before(i as f64 + reach + 1.0) - sum_before(i as f64 - reach);
        if reach == 0.0 { line[i] } else { line[0] + sum / (2.0 * reach + 1.0) }
    };
    (0..=last).map(mean).collect()
}

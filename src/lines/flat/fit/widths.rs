//! Corrects a finished stroke's widths by the ink itself.
//!
//! The fit assumes a pen, whose width changes slowly. That keeps its lines steady, but it would fill
//! in a vessel's narrowing, level its bulge, and let a twig swell within its trunk.

use super::stroke::{Span, Stroke, THINNEST, Vertex};
use crate::Bitmap;
use crate::geometry::Point;
use crate::raster::bitmap::Clearance;

/// Tuned, in pixels of radius, and for each pixel of the outline's scatter: half of a difference this
/// large is put down to noise. With less, a steady stroke's width wavers. With more, shallow
/// narrowings are filled in.
const NOISE: [f64; 2] = [0.25, 1.6];

/// Tuned, by the largest disc there: this near to a junction, a corner or an end, ink beside the line
/// need not be its own. With less, strokes swell where they meet. With more, a bulge beside a fork
/// is levelled.
const CROWDED: Span = Span { radii: 2.0, pixels: 1.0 };

/// Tuned: an arm is a twig if its radius is under this share of its junction's. With more, an arm
/// that narrows soon after a fork is taken for one. With less, twigs take their parent's width.
const TWIG: f64 = 0.5;

/// Tuned: the ink is followed this far to each side. With less, large bulges are cut. With more, a
/// line that runs over a blot takes the blot's width.
const WIDEST: Span = Span { radii: 4.0, pixels: 2.0 };

/// Tuned, in pixels: a gap this wide within the pen's disc is no outline. With less, grain makes a
/// stroke narrow. With more, the stroke beside a narrowing is counted in.
const PINHOLE: f64 = 2.0;

pub fn follow_the_ink(stroke: &mut Stroke, shape: &Bitmap, clearance: &mut Clearance<'_>) {
    let mut excess = Vec::from_iter((0..=stroke.last()).map(|i| excess_at(stroke, i, shape)));
    for node in stroke.distinct() {
        if stroke.is_end(node) || stroke.vertices[node].is_fixed() {
            let disc = clearance.disc_radius(stroke.vertices[node].at);
            leave_out_other_ink(stroke, node, disc, &mut excess);
        }
    }
    let noise = NOISE[0] + NOISE[1] * stroke.scatter;
    for i in stroke.distinct() {
        // A step of the grid shows at one vertex, and a true change also at its neighbours.
        let beside = excess[stroke.step(i, -1)].midpoint(excess[stroke.step(i, 1)]);
        let signal = excess[i].midpoint(beside) / noise;
        let squared = signal * signal;
        let odds = squared * squared;
        let radius = &mut stroke.vertices[i].radius;
        *radius = (*radius + excess[i] * odds / (1.0 + odds)).max(THINNEST);
    }
    stroke.repeat_first();
}

/// By how much the ink's radius exceeds the pen's. Ink on one side only may be another stroke's.
fn excess_at(stroke: &Stroke, i: usize, shape: &Bitmap) -> f64 {
    let Vertex { at, radius, .. } = stroke.vertices[i];
    let across = stroke.chord_at(i).unit().turned();
    let most = WIDEST.at(radius);
    let reach = |way: Point| {
        let first = shape.reach(at, way, most);
        let beyond = at + way * (first + PINHOLE);
        let is_a_pinhole = first + PINHOLE < radius && shape.holds(beyond);
        if is_a_pinhole { first + PINHOLE + shape.reach(beyond, way, most) } else { first }
    };
    let [left, right] = [across, -across].map(|way| reach(way) - radius);
    left.midpoint(right).min(2.0 * left.min(right).max(0.0))
}

/// Limits the excess on both sides of an end, a corner or a junction, where the largest disc has
/// the radius `disc`.
fn leave_out_other_ink(stroke: &Stroke, node: usize, disc: f64, excess: &mut [f64]) {
    let Vertex { at, radius, junction, .. } = stroke.vertices[node];
    for way in [-1, 1] {
        let steps = (1..=stroke.last() as isize).map(|by| stroke.step(node, way * by));
        let mut near = vec![node];
        let mut outside = None;
        for i in steps {
            // At the end of a stroke, the steps go no further.
            if near.last() == Some(&i) {
                break;
            }
            // A junction may lie far from where the stroke leaves the ink that it meets in.
            let own = stroke.vertices[i];
            let is_hidden = junction.is_some() && own.radius < TWIG * (own.radius + excess[i]);
            if own.at.distance(at) > CROWDED.at(disc.max(radius)) && !is_hidden {
                outside = Some(own.radius);
                break;
            }
            near.push(i);
        }
        let twig = outside.filter(|&outside| junction.is_some() && outside < TWIG * disc);
        for i in near {
            let most = twig.map_or(0.0, |twig| (twig - stroke.vertices[i].radius).min(0.0));
            // A cap is no narrowing.
            excess[i] = if stroke.is_free_end(node) { 0.0 } else { excess[i].min(most) };
        }
    }
}

//! Keeps each junction where its strokes cross, or where a stem meets its bar.

use super::iteration::Ink;
use crate::geometry::Point;
use crate::lines::flat::fit::normal_equations::NormalEquations;
use crate::lines::flat::fit::stroke::{Junction, Stroke};

/// Tuned, beside a stroke's weight of 1. It holds a junction whose strokes meet at a very sharp angle.
/// With more, the junctions of ordinary forks arrive too late.
const DAMPING: f64 = 0.02;

/// Derived. A stroke that ends at a junction has one arm there, and one that runs through has two.
const END_WEIGHT: f64 = 0.5;

/// Tuned: a gap at a junction is spread over this many times its length. With less it shows as a
/// kink. With more, a straight stroke is bent far from the junction.
const EASING: f64 = 8.0;

/// Moves each junction to the point nearest to its strokes' lines, by least squares.
pub fn update(junctions: &mut [Junction], strokes: &mut [Stroke], ink: Ink<'_>) {
    if junctions.is_empty() {
        return;
    }
    let mut all_equations = vec![NormalEquations::default(); junctions.len()];
    for stroke in strokes.iter() {
        for (i, number) in stroke.junctions() {
            let vertex = &stroke.vertices[i];
            let gap = vertex.at - junctions[number].at;
            let along = stroke.chord_at(i).unit();
            let weight = if stroke.is_end(i) { END_WEIGHT } else { 1.0 };
            all_equations[number].add(along.turned(), along.cross(gap), weight);
            if vertex.is_corner {
                all_equations[number].add(along, along.dot(gap), weight);
            }
        }
    }
    for (junction, equations) in junctions.iter_mut().zip(all_equations) {
        let to = junction.at + equations.solve(DAMPING).at_most(junction.radius / 2.0);
        let to = junction.anchor + (to - junction.anchor).at_most(junction.most_shift);
        if !junction.is_pinned && ink.allows(junction.at, to) {
            junction.at = to;
        }
    }
    for stroke in strokes {
        slide_up_to(junctions, stroke, ink);
    }
}

/// Slides each vertex that lies at a junction along its stroke, as near to the junction as it gets.
fn slide_up_to(junctions: &[Junction], stroke: &mut Stroke, ink: Ink<'_>) {
    for i in stroke.distinct() {
        let vertex = &stroke.vertices[i];
        let Some(junction) = vertex.junction.map(|number| &junctions[number as usize]) else {
            continue;
        };
        let to = vertex.at
            + vertex.tangent * stroke.limit_slide(i, vertex.tangent.dot(junction.at - vertex.at));
        if !vertex.is_pinned && !vertex.is_corner && ink.allows(vertex.at, to) {
            stroke.vertices[i].at = to;
        }
    }
    stroke.repeat_first();
}

/// Closes the last small gaps, and gives each junction its number in the image.
pub fn attach(stroke: &mut Stroke, junctions: &[Junction], ink: Ink<'_>) {
    for i in stroke.distinct() {
        let Some(number) = stroke.vertices[i].junction else { continue };
        let junction = &junctions[number as usize];
        stroke.vertices[i].junction = Some(junction.node as u32);
        if !junction.is_hub {
            let gap = junction.at - stroke.vertices[i].at;
            stroke.vertices[i].at = junction.at;
            for way in [-1, 1] {
                ease(stroke, i, way, gap, ink);
            }
        }
    }
    stroke.repeat_first();
}

/// Lets the vertices on one side follow a junction's vertex part of the way, so that it is no kink.
fn ease(stroke: &mut Stroke, junction: usize, way: isize, gap: Point, ink: Ink<'_>) {
    let reach = EASING * gap.length();
    let mut i = stroke.step(junction, way);
    while let vertex = stroke.vertices[i]
        && !(vertex.is_fixed() || vertex.is_pinned || stroke.is_end(i))
        && let share = 1.0 - vertex.at.distance(stroke.vertices[junction].at - gap) / reach
        && share > 0.0
    {
        let to = vertex.at + gap * (share * share * (3.0 - 2.0 * share));
        if ink.allows(vertex.at, to) {
            stroke.vertices[i].at = to;
        }
        i = stroke.step(i, way);
    }
}

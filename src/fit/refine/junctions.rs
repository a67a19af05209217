//! Keeps each junction where its strokes cross, or where a stem meets its bar.

use super::iteration::Ink;
use crate::fit::normal_equations::NormalEquations;
use crate::fit::stroke::{Junction, Stroke};

/// Tuned, beside a stroke's weight of 1. It holds a junction whose strokes meet at a very sharp angle.
/// With more, the junctions of ordinary forks arrive too late.
const DAMPING: f64 = 0.02;

/// Derived. A stroke that ends at a junction has one arm there, and one that runs through has two.
const END_WEIGHT: f64 = 0.5;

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
pub fn attach(stroke: &mut Stroke, junctions: &[Junction]) {
    for vertex in &mut stroke.vertices {
        if let Some(junction) = vertex.junction.map(|number| &junctions[number as usize]) {
            vertex.junction = Some(junction.node as u32);
            if !junction.is_crowd {
                vertex.at = junction.at;
            }
        }
    }
}

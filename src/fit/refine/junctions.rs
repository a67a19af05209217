//! Keeps each junction where its strokes cross, or where a stem meets its bar.

use super::iteration::Ink;
use crate::fit::normal_equations::Pull;
use crate::fit::stroke::{Junction, Stroke};

/// Strokes that meet at a very sharp angle say little of where.
const DAMPING: f64 = 0.02;

pub fn settle(junctions: &mut [Junction], strokes: &mut [Stroke], ink: Ink<'_>) {
    if junctions.is_empty() {
        return;
    }
    let mut pulls = vec![Pull::default(); junctions.len()];
    for stroke in strokes.iter() {
        for (i, number) in stroke.junctions() {
            let (vertex, gap) = (&stroke.vertices[i], stroke.vertices[i].at - junctions[number].at);
            let along = stroke.chord_at(i).unit();
            // A stroke that runs through is held on both sides.
            let weight = if stroke.is_end(i) { 0.5 } else { 1.0 };
            pulls[number].add(along.turned(), along.cross(gap), weight);
            if vertex.is_corner {
                pulls[number].add(along, along.dot(gap), weight);
            }
        }
    }
    for (junction, pull) in junctions.iter_mut().zip(pulls) {
        let to = junction.at + pull.step(DAMPING).at_most(junction.radius / 2.0);
        let to = junction.home + (to - junction.home).at_most(junction.leash);
        if !junction.is_crowd && ink.allows(junction.at, to) {
            junction.at = to;
        }
    }
    strokes.iter_mut().for_each(|stroke| slide_up_to(junctions, stroke, ink));
}

fn slide_up_to(junctions: &[Junction], stroke: &mut Stroke, ink: Ink<'_>) {
    for i in stroke.distinct() {
        let vertex = &stroke.vertices[i];
        let Some(junction) = vertex.junction.map(|number| &junctions[number as usize]) else {
            continue;
        };
        let to =
            vertex.at + vertex.along * stroke.room(i, vertex.along.dot(junction.at - vertex.at));
        if !junction.is_crowd && !vertex.is_corner && ink.allows(vertex.at, to) {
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

//! Takes out what the fit has shown not to be there: stubs, and bridges of no length.

use super::splice::splice;
use crate::fit::stroke::{Junction, Stroke, Vertex, length_of};
use crate::support::disjoint_sets::DisjointSets;

/// What meets at a junction.
#[derive(Clone, Copy, Default)]
struct Meeting {
    degree: usize,
    /// Of a stroke that ends there, and of two that run through.
    stem: Option<Vertex>,
    bars: [Option<Vertex>; 2],
}

pub fn tidy(strokes: &mut Vec<Stroke>, junctions: &[Junction]) {
    merge_junctions(strokes, junctions);
    let mut meetings = vec![Meeting::default(); junctions.len()];
    for stroke in strokes.iter() {
        for (i, junction) in stroke.junctions() {
            let meeting = &mut meetings[junction];
            meeting.degree += if stroke.is_end(i) { 1 } else { 2 };
            match stroke.is_end(i) {
                true => meeting.stem = Some(stroke.vertices[i]),
                false => meeting.bars = [Some(stroke.vertices[i]), meeting.bars[0]],
            }
        }
    }
    for stroke in strokes.iter_mut().filter(|stroke| !stroke.is_closed) {
        for _ in 0..2 {
            drop_stub(stroke, &mut meetings);
            stroke.reverse();
        }
    }
    strokes.retain(|stroke| stroke.vertices.len() > 1);
    let degrees: Vec<_> = meetings.iter().map(|meeting| meeting.degree).collect();
    splice(strokes, junctions, &degrees);
    for vertex in strokes.iter_mut().flat_map(|stroke| &mut stroke.vertices) {
        vertex.junction.take_if(|junction| degrees[*junction as usize] <= 2);
    }
}

/// How many steps it is from the first vertex to the next junction, if that is too near to be another.
fn steps_to_twin(vertices: &[Vertex]) -> Option<usize> {
    let steps = 1 + vertices[1..].iter().position(|vertex| vertex.junction.is_some())?;
    (length_of(&vertices[..=steps]) < 0.6 * vertices[0].radius + 1.0).then_some(steps)
}

fn merge_junctions(strokes: &mut [Stroke], junctions: &[Junction]) {
    let mut sets = DisjointSets::new(junctions.len());
    // Each is merged at most once, or a mesh could collapse.
    let mut is_settled: Vec<_> = junctions.iter().map(|junction| junction.is_crowd).collect();
    for stroke in strokes.iter_mut() {
        let (vertices, mut kept, mut i) = (&mut stroke.vertices, 0, 0);
        while let Some(&vertex) = vertices.get(i) {
            if let Some(own) = vertex.junction.map(|junction| junction as usize)
                && let Some(steps) = steps_to_twin(&vertices[i..])
                && let Some(other) = vertices[i + steps].junction.map(|junction| junction as usize)
                && own != other
                && !is_settled[own]
                && !is_settled[other]
            {
                sets.join(own, other);
                (is_settled[own], is_settled[other]) = (true, true);
                i += steps;
            }
            vertices[kept] = vertex;
            (kept, i) = (kept + 1, i + 1);
        }
        vertices.truncate(kept);
    }
    for vertex in strokes.iter_mut().flat_map(|stroke| &mut stroke.vertices) {
        vertex.junction = vertex.junction.map(|junction| sets.root(junction as usize) as u32);
    }
}

fn drop_stub(stroke: &mut Stroke, meetings: &mut [Meeting]) {
    let last = stroke.last();
    let base = stroke.vertices.iter().rposition(|vertex| vertex.junction.is_some());
    let Some(base) = base.filter(|_| stroke.is_free_end(last)) else { return };
    let length = length_of(&stroke.vertices[base..]);
    let (base, tip, kept) = (stroke.vertices[base], stroke.vertices[last], base + 1);
    let Some(meeting) = base.junction.map(|junction| &mut meetings[junction as usize]) else {
        return;
    };
    let is_stub = match *meeting {
        Meeting { bars, .. } if kept == 1 => {
            bars.into_iter().flatten().any(|bar| is_a_bump(tip, length, bar))
        }
        Meeting { stem, .. } => length < overshoot(base, stem),
    };
    if is_stub && meeting.degree > 2 {
        meeting.degree -= 1;
        stroke.vertices.truncate(kept);
    }
}

/// Whether a stem hardly leaves its bar, or does so only as a whisker.
fn is_a_bump(tip: Vertex, length: f64, bar: Vertex) -> bool {
    let height = bar.along.cross(tip.at - bar.at).abs() + tip.radius - bar.radius;
    let tallest = if tip.radius < bar.radius / 2.0 { 0.9 } else { 0.2 };
    height < tallest * bar.radius + 0.7 && length < 4.0 * bar.radius + 3.0
}

/// The least that a stroke can be seen to overshoot a corner. At a sharp one the junction is vague.
fn overshoot(base: Vertex, stem: Option<Vertex>) -> f64 {
    let sine = stem.map_or(0.0, |stem| base.along.cross(stem.along));
    (0.1 * base.radius + 0.6) / (sine * sine).max(0.3)
}

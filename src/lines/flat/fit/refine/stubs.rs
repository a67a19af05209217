//! Removes what the fit has shown not to be there: stubs, and bridges of no length.

use super::splice::splice;
use crate::lines::flat::fit::stroke::{Junction, Span, Stroke, Vertex, length_of};
use crate::support::disjoint_sets::DisjointSets;

/// Tuned. Two junctions that lie closer along a stroke are one. With less, a crossing stays two
/// forks. With more, the rungs of a fine mesh collapse.
const TWIN_DISTANCE: Span = Span { radii: 0.6, pixels: 1.0 };

/// Tuned, by the bar's radius: how far a bump's ink may stand out, if the stem is under half as wide
/// as the bar, and if it is not. With less, rough bars keep spurs. With more, short stems are lost.
const TALLEST_WHISKER: Span = Span { radii: 0.9, pixels: 0.7 };
const TALLEST_BUMP: Span = Span { radii: 0.2, pixels: 0.7 };

/// Tuned. A longer stem is a stroke, even if it runs close beside its bar. With less, slanted spurs stay.
const LONGEST_BUMP: Span = Span { radii: 4.0, pixels: 3.0 };

/// Tuned: the least overshoot that shows at a square junction. With less, corners keep a stub. With
/// more, a stroke that just crosses another is cut back.
const LEAST_OVERSHOOT: Span = Span { radii: 0.1, pixels: 0.6 };

/// Tuned. That overshoot is divided by the squared sine of the angle, but by no less than this.
/// With less, sharp forks lose their stems.
const LEAST_SQUARED_SINE: f64 = 0.3;

/// Derived. An end that runs back by no more than this is covered by its own stroke.
const LONGEST_RETURN: Span = Span { radii: 2.0, pixels: 0.0 };

/// Tuned. At a pinned junction no pen explains the ink, so a longer arm is kept as the skeleton has
/// it. With more, the limbs of a broad trunk go. With less, the corners of bold type sprout spurs.
const LONGEST_PINNED_STUB: Span = Span { radii: 2.0, pixels: 8.0 };

/// What meets at a junction.
#[derive(Clone, Copy, Default)]
struct Meeting {
    degree: usize,
    /// The vertex of a stroke that ends there.
    stem: Option<Vertex>,
    /// The vertices of up to two strokes that run through.
    bars: [Option<Vertex>; 2],
}

/// Merges twin junctions, drops stubs, and joins the strokes that are left.
pub fn remove(strokes: &mut Vec<Stroke>, junctions: &[Junction]) {
    merge_junctions(strokes, junctions);
    let mut meetings = vec![Meeting::default(); junctions.len()];
    for stroke in strokes.iter() {
        for (i, junction) in stroke.junctions() {
            let meeting = &mut meetings[junction];
            meeting.degree += if stroke.is_end(i) { 1 } else { 2 };
            if stroke.is_end(i) {
                meeting.stem = Some(stroke.vertices[i]);
            } else {
                meeting.bars = [Some(stroke.vertices[i]), meeting.bars[0]];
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
    (length_of(&vertices[..=steps]) < TWIN_DISTANCE.at(vertices[0].radius)).then_some(steps)
}

fn merge_junctions(strokes: &mut [Stroke], junctions: &[Junction]) {
    let mut sets = DisjointSets::new(junctions.len());
    // Each junction is merged at most once, or a mesh could collapse.
    let mut is_settled: Vec<_> = junctions.iter().map(|junction| junction.is_pinned).collect();
    for stroke in strokes.iter_mut() {
        let vertices = &mut stroke.vertices;
        let mut kept = 0;
        let mut i = 0;
        while let Some(&vertex) = vertices.get(i) {
            if let Some(own) = vertex.junction.map(|junction| junction as usize)
                && let Some(steps) = steps_to_twin(&vertices[i..])
                && let Some(other) = vertices[i + steps].junction.map(|junction| junction as usize)
                && own != other
                && !is_settled[own]
                && !is_settled[other]
            {
                sets.join(own, other);
                is_settled[own] = true;
                is_settled[other] = true;
                i += steps;
            }
            vertices[kept] = vertex;
            kept += 1;
            i += 1;
        }
        vertices.truncate(kept);
    }
    for vertex in strokes.iter_mut().flat_map(|stroke| &mut stroke.vertices) {
        vertex.junction = vertex.junction.map(|junction| sets.root(junction as usize) as u32);
    }
}

/// Cuts a stroke back to its last junction, if what follows is only a stub.
fn drop_stub(stroke: &mut Stroke, meetings: &mut [Meeting]) {
    let last = stroke.last();
    let base = stroke.vertices.iter().rposition(|vertex| vertex.junction.is_some());
    let Some(base) = base.filter(|_| stroke.is_free_end(last)) else { return };
    let length = length_of(&stroke.vertices[base..]);
    let kept = base + 1;
    let (base, tip) = (stroke.vertices[base], stroke.vertices[last]);
    let Some(meeting) = base.junction.map(|junction| &mut meetings[junction as usize]) else {
        return;
    };
    let is_stub = match *meeting {
        Meeting { bars, .. } if kept == 1 => {
            bars.into_iter().flatten().any(|bar| is_a_bump(tip, length, bar))
        }
        Meeting { stem, .. } => {
            // At a sharp tip the junction can slide past the free end, which then lies on the stroke itself.
            let before = stroke.vertices[kept - 2];
            let runs_back = (tip.at - base.at).dot(base.at - before.at) < 0.0
                && length < LONGEST_RETURN.at(base.radius);
            runs_back || length < overshoot(base, stem)
        }
    };
    let is_a_limb = base.is_pinned && length > LONGEST_PINNED_STUB.at(tip.radius);
    if is_stub && !is_a_limb && meeting.degree > 2 {
        meeting.degree -= 1;
        stroke.vertices.truncate(kept);
    }
}

/// Whether a stem hardly leaves its bar, or does so only as a whisker.
fn is_a_bump(tip: Vertex, length: f64, bar: Vertex) -> bool {
    let height = bar.tangent.cross(tip.at - bar.at).abs() + tip.radius - bar.radius;
    let tallest = if tip.radius < bar.radius / 2.0 { TALLEST_WHISKER } else { TALLEST_BUMP };
    height < tallest.at(bar.radius) && length < LONGEST_BUMP.at(bar.radius)
}

/// The shortest overshoot that can be told from a corner. A sharp junction's place is vague.
fn overshoot(base: Vertex, stem: Option<Vertex>) -> f64 {
    let sine = stem.map_or(0.0, |stem| base.tangent.cross(stem.tangent));
    LEAST_OVERSHOOT.at(base.radius) / (sine * sine).max(LEAST_SQUARED_SINE)
}

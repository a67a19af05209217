//! Where a line doubles back, a pen stopped and began anew. Two strokes meet there.

use super::stroke::Stroke;

/// Tuned: the cosine of 30 degrees, between the two lines. With a wider angle, the V of a letter is
/// cut in two. With a narrower one, two strokes that only touch are drawn as one.
const SHARPEST_CORNER: f64 = 0.866;

/// Splits a stroke at its cusps. Each becomes a junction, numbered from `junctions` on.
pub fn split(mut stroke: Stroke, junctions: &mut usize) -> Vec<Stroke> {
    let cusps: Vec<_> = stroke.distinct().filter(|&i| is_a_cusp(&stroke, i)).collect();
    let Some(&first) = cusps.first() else { return vec![stroke] };
    for &i in &cusps {
        if stroke.vertices[i].junction.is_none() {
            stroke.vertices[i].junction = Some(*junctions as u32);
            *junctions += 1;
        }
    }
    let mut vertices = stroke.vertices;
    let mut cuts = cusps;
    if stroke.is_closed {
        vertices.pop();
        vertices.rotate_left(first);
        vertices.push(vertices[0]);
        for cut in &mut cuts {
            *cut -= first;
        }
    } else {
        cuts.insert(0, 0);
    }
    cuts.push(vertices.len() - 1);
    cuts.windows(2)
        .map(|cut| Stroke {
            vertices: vertices[cut[0]..=cut[1]].to_vec(),
            is_closed: false,
            scatter: stroke.scatter,
        })
        .collect()
}

fn is_a_cusp(stroke: &Stroke, i: usize) -> bool {
    // The directions are taken over this many vertices, since the nearest are bent by the corner.
    const REACH: usize = 3;
    let way = |by: isize| (stroke.vertices[stroke.step(i, by)].at - stroke.vertices[i].at).unit();
    let has_room =
        if stroke.is_closed { stroke.last() > 4 * REACH } else { i.min(stroke.last() - i) > REACH };
    stroke.vertices[i].is_corner
        && has_room
        && way(REACH as isize).dot(way(-(REACH as isize))) > SHARPEST_CORNER
}

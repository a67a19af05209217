//! Joins two strokes that end at a junction, if they alone are left there or lie in line.

use crate::lines::flat::fit::stroke::{Junction, Stroke};

/// Tuned: the cosine of 45 degrees. With a wider angle, unrelated strokes are joined. With a narrower
/// one, a curved stroke stays cut at the junction.
const IN_LINE: f64 = 0.7;

/// One end of a stroke.
#[derive(Clone, Copy, PartialEq)]
struct End {
    stroke: usize,
    is_last: bool,
}

/// For both ends of each stroke, the end that it is to be joined with.
type Partners = Vec<[Option<End>; 2]>;

fn all_ends(strokes: usize) -> impl Iterator<Item = End> {
    (0..strokes).flat_map(|stroke| [false, true].map(|is_last| End { stroke, is_last }))
}

pub fn splice(strokes: &mut Vec<Stroke>, junctions: &[Junction], degrees: &[usize]) {
    let partners = partners(strokes, junctions, degrees);
    let partner = |end: End| partners[end.stroke][usize::from(end.is_last)];
    let loose = all_ends(strokes.len()).filter(|&end| partner(end).is_none());
    let mut sections: Vec<_> = strokes.drain(..).map(Some).collect();
    // The strokes that no unpaired end leads to form closed strokes.
    for start in loose.chain(all_ends(sections.len())) {
        let mut whole = None::<Stroke>;
        let mut next = Some(start);
        while let Some(end) = next
            && let Some(mut section) = sections[end.stroke].take()
        {
            if end.is_last {
                section.reverse();
            }
            match &mut whole {
                Some(whole) => whole.append(section),
                None => whole = Some(section),
            }
            next = partner(End { is_last: !end.is_last, ..end });
        }
        if let Some(whole) = whole.as_mut().filter(|_| next.is_some()) {
            whole.close();
        }
        strokes.extend(whole);
    }
}

fn partners(strokes: &[Stroke], junctions: &[Junction], degrees: &[usize]) -> Partners {
    let index = |end: End| if end.is_last { strokes[end.stroke].last() } else { 0 };
    let outward = |end: End| strokes[end.stroke].outward(index(end));
    let mut waiting = vec![None; junctions.len()];
    let mut partners = vec![[None; 2]; strokes.len()];
    for end in all_ends(strokes.len()).filter(|end| !strokes[end.stroke].is_closed) {
        let Some(junction) =
            strokes[end.stroke].vertices[index(end)].junction.map(|number| number as usize)
        else {
            continue;
        };
        if let Some(other) = waiting[junction].replace(end)
            && !junctions[junction].is_hub
            && (degrees[junction] == 2 || outward(end).dot(outward(other)) < -IN_LINE)
        {
            waiting[junction] = None;
            partners[end.stroke][usize::from(end.is_last)] = Some(other);
            partners[other.stroke][usize::from(other.is_last)] = Some(end);
        }
    }
    partners
}

//! Which place on which stroke an outline point belongs to.

use std::hint::select_unpredictable;

use crate::fit::outline::Mark;
use crate::fit::stroke::{SPACING, Stroke, Vertex};
use crate::geometry::{Bounds, BoxTree, Point};
use crate::support::bits::set_bits;

/// The segments that share one box.
const STRETCH: usize = 8;

/// Up to this many, it is quicker to look at all boxes than to sort them.
const FEW_BOXES: usize = 12;

/// So many feet are found before any is visited, so that the processor can work on several at once.
const BATCH: usize = 64;

/// Strokes hardly move after the first rounds, so each point then starts from its last match.
#[derive(Default)]
pub struct Matcher {
    /// For each outline point.
    matches: Vec<Option<Match>>,
    feet: Vec<Option<Foot>>,
    stretches: Vec<Stretch>,
    boxes: Vec<Bounds>,
    /// Where each stroke's numbers start, and where the last one's end.
    starts: Vec<u32>,
    /// For each number, where that vertex or one near it is now.
    moves: Vec<Option<Match>>,
}

#[derive(Clone, Copy)]
struct Match {
    stroke: u32,
    vertex: u32,
}

#[derive(Clone, Copy)]
struct Stretch {
    stroke: usize,
    first: usize,
    last: usize,
}

/// The nearest place on a stroke.
#[derive(Clone, Copy)]
pub struct Foot {
    pub stroke: usize,
    /// It lies this share of the way from this vertex to the next.
    pub vertex: usize,
    pub share: f64,
    /// From it to the outline point.
    pub offset: Point,
    pub distance: f64,
    pub radius: f64,
}

impl Matcher {
    /// Numbers the vertices, before some come and go.
    pub fn number(&mut self, strokes: &mut [Stroke]) {
        let mut count = 0;
        self.starts.clear();
        for stroke in strokes {
            self.starts.push(count);
            stroke
                .vertices
                .iter_mut()
                .zip(count..)
                .for_each(|(vertex, number)| vertex.was = Some(number));
            count += stroke.vertices.len() as u32;
        }
        self.starts.push(count);
    }

    /// Keeps each point with its vertex after that, or with the one before if that is gone.
    pub fn follow(&mut self, strokes: &[Stroke]) {
        self.moves.clear();
        self.moves.resize(self.starts[self.starts.len() - 1] as usize, None);
        for (stroke, vertices) in (0..).zip(strokes.iter().map(|stroke| &stroke.vertices)) {
            for (vertex, was) in (0..).zip(vertices.iter().map(|vertex| vertex.was)) {
                was.into_iter()
                    .for_each(|was| self.moves[was as usize] = Some(Match { stroke, vertex }));
            }
        }
        for found in &mut self.matches {
            *found = found.and_then(|Match { stroke, vertex }| {
                let first = self.starts[stroke as usize] as usize;
                self.moves[first..=first + vertex as usize]
                    .iter()
                    .rev()
                    .take(4)
                    .find_map(|&moved| moved)
            });
        }
    }

    /// Makes the next round search all strokes.
    pub fn forget(&mut self) {
        self.matches.clear();
    }

    pub fn for_each_foot(
        &mut self,
        strokes: &[Stroke],
        outline: &[Mark],
        mut visit: impl FnMut(&Mark, &Foot),
    ) {
        if self.matches.is_empty() {
            self.search(strokes, outline);
        }
        for (marks, matches) in outline.chunks(BATCH).zip(self.matches.chunks_mut(BATCH)) {
            self.feet.clear();
            self.feet.extend(marks.iter().zip(matches).map(|(mark, found)| {
                let Match { stroke: number, vertex } = found.as_mut()?;
                let stroke = &strokes[*number as usize];
                let foot = Foot::near(stroke, *number as usize, *vertex as usize, mark.at);
                *vertex = (foot.vertex + usize::from(foot.share > 0.5)) as u32;
                Some(foot)
            }));
            for (mark, foot) in marks.iter().zip(&self.feet) {
                if let Some(foot) = foot
                    && !foot.is_past_a_stem(&strokes[foot.stroke])
                {
                    visit(mark, foot);
                }
            }
        }
    }

    /// Gives each point to the stroke whose ink reaches furthest towards it, or past it.
    fn search(&mut self, strokes: &[Stroke], outline: &[Mark]) {
        let reach = |vertex: &Vertex| Bounds::around(vertex.at, 1.3 * vertex.radius + 1.5);
        self.stretches.clear();
        self.boxes.clear();
        for (number, stroke) in strokes.iter().enumerate() {
            for first in (0..stroke.last()).step_by(STRETCH) {
                let last = stroke.last().min(first + STRETCH);
                self.stretches.push(Stretch { stroke: number, first, last });
                self.boxes.push(
                    stroke.vertices[first..=last]
                        .iter()
                        .map(reach)
                        .fold(Bounds::NOTHING, Bounds::union),
                );
            }
        }
        let tree = (self.boxes.len() > FEW_BOXES).then(|| BoxTree::of(&self.boxes));
        self.matches.extend(outline.iter().map(|mark| {
            let (point, mut best, mut least) = (Bounds::around(mark.at, 0.0), None, f64::INFINITY);
            let mut try_stretch = |number: usize| {
                let stretch = self.stretches[number];
                let (stroke, (vertex, distance)) =
                    (&strokes[stretch.stroke], stretch.nearest(strokes, mark.at));
                let foot = || Foot::near(stroke, stretch.stroke, vertex, mark.at);
                let is_end = stroke.is_end(vertex);
                let miss = distance - stroke.vertices[vertex].radius;
                if miss < least && !(is_end && foot().is_past_a_stem(stroke)) {
                    (best, least) = (
                        Some(Match { stroke: stretch.stroke as u32, vertex: vertex as u32 }),
                        miss,
                    );
                }
            };
            match &tree {
                Some(tree) => tree.for_each_meeting(&point, try_stretch),
                None => meeting(&self.boxes, &point).for_each(&mut try_stretch),
            }
            best
        }));
    }
}

/// The numbers of those of a few boxes that meet another. Looking at them takes no branches.
fn meeting(boxes: &[Bounds], other: &Bounds) -> impl Iterator<Item = usize> + use<> {
    set_bits(boxes.iter().rfold(0, |bits, one| bits << 1 | u64::from(one.meets(other))))
}

impl Stretch {
    /// A vertex, and the distance across to the stroke there.
    #[inline]
    fn nearest(self, strokes: &[Stroke], point: Point) -> (usize, f64) {
        let vertices = &strokes[self.stroke].vertices;
        let (mut nearest, mut least) = (self.first, f64::INFINITY);
        for (i, vertex) in (self.first..).zip(&vertices[self.first..=self.last]) {
            let square = (point - vertex.at).dot(point - vertex.at);
            nearest = select_unpredictable(square < least, i, nearest);
            least = select_unpredictable(square < least, square, least);
        }
        // The line between two vertices is nearer than either.
        let along =
            (point - vertices[nearest].at).dot(vertices[nearest].along).abs().min(SPACING / 2.0);
        (nearest, (least - along * along).max(0.0).sqrt())
    }
}

impl Foot {
    /// On one of the two segments at a vertex.
    #[inline(always)]
    fn near(stroke: &Stroke, number: usize, nearest: usize, point: Point) -> Self {
        let vertices = &stroke.vertices;
        let is_before = (point - vertices[nearest].at).dot(vertices[nearest].along) < 0.0;
        let vertex = stroke.step(nearest, -isize::from(is_before)).min(stroke.last() - 1);
        let (from, to) = (&vertices[vertex], &vertices[vertex + 1]);
        let segment = to.at - from.at;
        let share = match segment.dot(segment) {
            0.0 => f64::from(!is_before),
            square => ((point - from.at).dot(segment) / square).clamp(0.0, 1.0),
        };
        let offset = point - from.at.towards(to.at, share);
        let radius = from.radius + (to.radius - from.radius) * share;
        Self { stroke: number, vertex, share, offset, distance: offset.length(), radius }
    }

    /// The end of a stem is hidden in the stroke that it meets.
    #[inline]
    fn is_past_a_stem(&self, stroke: &Stroke) -> bool {
        let i = self.vertex + usize::from(self.share > 0.5);
        stroke.is_end(i)
            && stroke.vertices[i].junction.is_some()
            && (self.share == 0.0 || self.share == 1.0)
    }
}

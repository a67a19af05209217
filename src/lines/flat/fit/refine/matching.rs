//! Finds the nearest place on the strokes for each point of the outline.

use std::hint::select_unpredictable;

use crate::geometry::{Bounds, BoxTree, Point};
use crate::lines::flat::fit::outline::OutlinePoint;
use crate::lines::flat::fit::stroke::{SPACING, Span, Stroke, Vertex};
use crate::support::bits::set_bits;

/// Tuned: how far from a vertex an outline point may lie and still be matched. With less, lines that
/// start off centre lose their far side. With more, the search is slower and blots pull.
const REACH: Span = Span { radii: 1.3, pixels: 1.5 };

/// Tuned for speed: so many segments share one bounding box.
const GROUP: usize = 8;

/// Tuned for speed: up to this many boxes, it is quicker to look at all than to build a tree.
const FEW_BOXES: usize = 12;

/// Tuned for speed: so many projections are found before any is visited, so that the processor can work on several at once.
const BATCH: usize = 64;

/// Strokes hardly move after the first iterations, so each point then starts from its last match.
#[derive(Default)]
pub struct Matcher {
    /// The last match of each outline point.
    matches: Vec<Option<Match>>,
    projections: Vec<Option<Projection>>,
    groups: Vec<Group>,
    boxes: Vec<Bounds>,
    /// Where the numbers of each stroke's vertices start, and where the last stroke's end.
    starts: Vec<u32>,
    /// For each old number, where that vertex is after resampling.
    moves: Vec<Option<Match>>,
}

#[derive(Clone, Copy)]
struct Match {
    stroke: u32,
    vertex: u32,
}

#[derive(Clone, Copy)]
struct Group {
    stroke: usize,
    first: usize,
    last: usize,
}

/// The nearest place on a stroke.
#[derive(Clone, Copy)]
pub struct Projection {
    pub stroke: usize,
    /// The first vertex of the segment that it lies on.
    pub vertex: usize,
    /// Its share of the way along that segment.
    pub share: f64,
    /// The step from it to the outline point.
    pub offset: Point,
    pub distance: f64,
    pub radius: f64,
}

impl Matcher {
    /// Numbers the vertices, before the strokes are resampled.
    pub fn number(&mut self, strokes: &mut [Stroke]) {
        let mut count = 0;
        self.starts.clear();
        for stroke in strokes {
            self.starts.push(count);
            for (vertex, number) in stroke.vertices.iter_mut().zip(count..) {
                vertex.old_number = Some(number);
            }
            count += stroke.vertices.len() as u32;
        }
        self.starts.push(count);
    }

    /// After resampling, keeps each point with its vertex, or with one just before it if that is gone.
    pub fn follow(&mut self, strokes: &[Stroke]) {
        self.moves.clear();
        self.moves.resize(self.starts[self.starts.len() - 1] as usize, None);
        for (stroke, vertices) in (0..).zip(strokes.iter().map(|stroke| &stroke.vertices)) {
            for (vertex, old_number) in (0..).zip(vertices.iter().map(|vertex| vertex.old_number)) {
                if let Some(old_number) = old_number {
                    self.moves[old_number as usize] = Some(Match { stroke, vertex });
                }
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

    /// Makes the next iteration search all strokes.
    pub fn forget(&mut self) {
        self.matches.clear();
    }

    pub fn for_each_projection(
        &mut self,
        strokes: &[Stroke],
        outline: &[OutlinePoint],
        mut visit: impl FnMut(&OutlinePoint, &Projection),
    ) {
        if self.matches.is_empty() {
            self.search(strokes, outline);
        }
        for (points, matches) in outline.chunks(BATCH).zip(self.matches.chunks_mut(BATCH)) {
            self.projections.clear();
            self.projections.extend(points.iter().zip(matches).map(|(point, found)| {
                let Match { stroke: number, vertex } = found.as_mut()?;
                let stroke = &strokes[*number as usize];
                let projection =
                    Projection::near(stroke, *number as usize, *vertex as usize, point.at);
                *vertex = projection.nearest_vertex() as u32;
                Some(projection)
            }));
            for (point, projection) in points.iter().zip(&self.projections) {
                if let Some(projection) = projection
                    && !projection.is_past_a_stem(&strokes[projection.stroke])
                {
                    visit(point, projection);
                }
            }
        }
    }

    /// Gives each point to the stroke whose ink reaches furthest towards it, or past it.
    fn search(&mut self, strokes: &[Stroke], outline: &[OutlinePoint]) {
        let reach = |vertex: &Vertex| Bounds::around(vertex.at, REACH.at(vertex.radius));
        self.groups.clear();
        self.boxes.clear();
        for (number, stroke) in strokes.iter().enumerate() {
            for first in (0..stroke.last()).step_by(GROUP) {
                let last = stroke.last().min(first + GROUP);
                self.groups.push(Group { stroke: number, first, last });
                self.boxes.push(
                    stroke.vertices[first..=last]
                        .iter()
                        .map(reach)
                        .fold(Bounds::NOTHING, Bounds::union),
                );
            }
        }
        let tree = (self.boxes.len() > FEW_BOXES).then(|| BoxTree::of(&self.boxes));
        self.matches.extend(outline.iter().map(|point| {
            let spot = Bounds::around(point.at, 0.0);
            let mut best = None;
            let mut least = f64::INFINITY;
            let mut try_group = |number: usize| {
                let group = self.groups[number];
                let stroke = &strokes[group.stroke];
                let (vertex, distance) = group.nearest(strokes, point.at);
                let projection = || Projection::near(stroke, group.stroke, vertex, point.at);
                let is_end = stroke.is_end(vertex);
                let miss = distance - stroke.vertices[vertex].radius;
                if miss < least && !(is_end && projection().is_past_a_stem(stroke)) {
                    best = Some(Match { stroke: group.stroke as u32, vertex: vertex as u32 });
                    least = miss;
                }
            };
            match &tree {
                Some(tree) => tree.for_each_meeting(&spot, try_group),
                None => meeting(&self.boxes, &spot).for_each(&mut try_group),
            }
            best
        }));
    }
}

/// The numbers of the boxes that meet another. There may be up to 64, and the tests do not branch.
fn meeting(boxes: &[Bounds], other: &Bounds) -> impl Iterator<Item = usize> + use<> {
    set_bits(boxes.iter().rfold(0, |bits, one| bits << 1 | u64::from(one.meets(other))))
}

impl Group {
    /// The group's vertex that is nearest to a point, and the point's distance from the line there.
    #[inline]
    fn nearest(self, strokes: &[Stroke], point: Point) -> (usize, f64) {
        let vertices = &strokes[self.stroke].vertices;
        let mut nearest = self.first;
        let mut least = f64::INFINITY;
        for (i, vertex) in (self.first..).zip(&vertices[self.first..=self.last]) {
            let square = (point - vertex.at).dot(point - vertex.at);
            nearest = select_unpredictable(square < least, i, nearest);
            least = select_unpredictable(square < least, square, least);
        }
        // The line between two vertices is nearer than either.
        let along =
            (point - vertices[nearest].at).dot(vertices[nearest].tangent).abs().min(SPACING / 2.0);
        (nearest, (least - along * along).max(0.0).sqrt())
    }
}

impl Projection {
    /// Projects a point onto one of the two segments at the vertex `nearest`.
    #[inline(always)]
    fn near(stroke: &Stroke, number: usize, nearest: usize, point: Point) -> Self {
        let vertices = &stroke.vertices;
        let is_before = (point - vertices[nearest].at).dot(vertices[nearest].tangent) < 0.0;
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

    #[inline]
    pub fn nearest_vertex(&self) -> usize {
        self.vertex + usize::from(self.share > 0.5)
    }

    #[inline]
    pub fn is_at_a_vertex(&self) -> bool {
        self.share == 0.0 || self.share == 1.0
    }

    /// Whether the point lies beyond a stroke's end at a junction. That end is hidden in other ink.
    #[inline]
    fn is_past_a_stem(&self, stroke: &Stroke) -> bool {
        let i = self.nearest_vertex();
        stroke.is_end(i) && stroke.vertices[i].junction.is_some() && self.is_at_a_vertex()
    }
}

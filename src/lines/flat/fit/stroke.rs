//! A stroke while it is being fitted: a chain of discs.

use std::ops::Range;

use crate::geometry::Point;

/// Tuned, in pixels: the usual distance between vertices. Less costs time and follows the grid's
/// steps. More cuts the curves of small letters.
pub const SPACING: f64 = 1.5;

/// Tuned. A broad stroke hides fine detail, so it has only this many vertices in a radius. More
/// would leave them free to zigzag, and fewer would cut its curves.
const VERTICES_IN_A_RADIUS: f64 = 4.0;

/// Tuned, as a share of the spacing. A vertex that comes closer to the one before is dropped. It
/// must be under 3/4, since a gap of one and a half spacings is halved. Near 0, vertices overtake each other.
const CLOSEST: f64 = 0.6;

/// Derived, in pixels. A diagonal line of single pixels has a radius of 0.35, and none is thinner.
pub const THINNEST: f64 = 0.3;

/// Derived. Two fixed vertices may each slide just under half of the way to the other.
const FARTHEST_SLIDE: f64 = 0.45;

#[derive(Clone, Copy, Default)]
pub struct Vertex {
    pub at: Point,
    /// The vertex's place in the sketch.
    pub anchor: Point,
    pub radius: f64,
    /// The stroke's direction here, of length 1.
    pub tangent: Point,
    pub is_corner: bool,
    /// Whether it stays where the smoothed skeleton has it. Only its radius is then fitted.
    pub is_pinned: bool,
    /// The junction that it lies at. It is numbered within the component, and at the end within the image.
    pub junction: Option<u32>,
    /// Its number before the last resampling. A vertex that was added then has none.
    pub old_number: Option<u32>,
}

impl Vertex {
    pub fn new(at: Point, radius: f64) -> Self {
        Self { at, anchor: at, radius, tangent: Point::new(1.0, 0.0), ..Self::default() }
    }

    /// Whether it is a corner or a junction, which resampling never drops.
    pub fn is_fixed(&self) -> bool {
        self.is_corner || self.junction.is_some()
    }

    /// A plain vertex that lies this share of the way to another.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let radius = self.radius + (other.radius - self.radius) * share;
        Self {
            tangent: (other.at - self.at).unit(),
            anchor: self.anchor.towards(other.anchor, share),
            is_pinned: self.is_pinned && other.is_pinned,
            ..Self::new(self.at.towards(other.at, share), radius)
        }
    }

    /// The distance that suits the next vertex.
    fn spacing(&self) -> f64 {
        (self.radius / VERTICES_IN_A_RADIUS).max(SPACING)
    }
}

pub fn length_of(vertices: &[Vertex]) -> f64 {
    vertices.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum()
}

/// A chain of at least two vertices. A closed stroke repeats its first vertex at the end.
#[derive(Clone, Default)]
pub struct Stroke {
    pub vertices: Vec<Vertex>,
    pub is_closed: bool,
    /// How far the outline scatters about the pen's, in pixels, once the stroke has been refined.
    pub scatter: f64,
}

/// A place where strokes meet.
#[derive(Clone, Copy)]
pub struct Junction {
    pub at: Point,
    /// The junction's place in the sketch.
    pub anchor: Point,
    /// How far it may move from its anchor.
    pub most_shift: f64,
    pub radius: f64,
    /// The skeleton's node that it stands for.
    pub node: usize,
    /// Dense noise makes junctions that are too wide to have a middle. Lines end where they reach one.
    pub is_hub: bool,
    /// Whether it stays where the skeleton has it.
    pub is_pinned: bool,
}

impl Stroke {
    pub fn last(&self) -> usize {
        self.vertices.len() - 1
    }

    /// The index that lies `by` places on. It wraps round a closed stroke, and stops at an open one's end.
    #[inline]
    pub fn step(&self, from: usize, by: isize) -> usize {
        let to = from as isize + by;
        let last = self.last() as isize;
        match to {
            _ if (0..last).contains(&to) => to as usize,
            _ if self.is_closed => to.rem_euclid(last) as usize,
            _ => to.clamp(0, last) as usize,
        }
    }

    pub fn is_end(&self, i: usize) -> bool {
        !self.is_closed && (i == 0 || i == self.last())
    }

    pub fn is_free_end(&self, i: usize) -> bool {
        self.is_end(i) && self.vertices[i].junction.is_none()
    }

    /// The direction out of the stroke at one of its ends.
    pub fn outward(&self, end: usize) -> Point {
        if end == 0 { -self.vertices[0].tangent } else { self.vertices[end].tangent }
    }

    /// The vertices' indices, without the repeat that closes the stroke.
    pub fn distinct(&self) -> Range<usize> {
        0..self.vertices.len() - usize::from(self.is_closed)
    }

    /// Copies a closed stroke's first vertex to its end, after a change.
    pub fn repeat_first(&mut self) {
        if let [first, .., last] = &mut self.vertices[..]
            && self.is_closed
        {
            *last = *first;
        }
    }

    /// The index of each vertex that lies at a junction, with that junction's number.
    pub fn junctions(&self) -> impl Iterator<Item = (usize, usize)> {
        self.distinct().filter_map(|i| Some((i, self.vertices[i].junction? as usize)))
    }

    /// The step from the vertex before to the vertex after.
    #[inline]
    pub fn chord_at(&self, i: usize) -> Point {
        self.vertices[self.step(i, 1)].at - self.vertices[self.step(i, -1)].at
    }

    pub fn find_tangents(&mut self) {
        for i in 0..self.vertices.len() {
            let chord = self.chord_at(i);
            if chord != Point::default() {
                self.vertices[i].tangent = chord.unit();
            }
        }
    }

    pub fn reverse(&mut self) {
        self.vertices.reverse();
        for vertex in &mut self.vertices {
            vertex.tangent = -vertex.tangent;
        }
    }

    /// Adds a stroke that starts where this one ends. The joint is a corner until it proves straight.
    pub fn append(&mut self, next: Self) {
        let last = self.last();
        self.vertices[last].is_corner = true;
        self.vertices.extend(&next.vertices[1..]);
    }

    /// Joins the stroke's end to its own start, in a corner.
    pub fn close(&mut self) {
        self.vertices[0].is_corner = true;
        self.is_closed = true;
        self.repeat_first();
    }

    /// Makes a closed stroke start at its first vertex that is wanted, if there is one.
    pub fn start_at(&mut self, is_wanted: impl Fn(&Vertex) -> bool) {
        if self.is_closed
            && let Some(first @ 1..) = self.vertices.iter().position(is_wanted)
        {
            self.vertices.pop();
            self.vertices.rotate_left(first);
            self.vertices.push(self.vertices[0]);
        }
    }

    /// Drops the vertices that lie too close or were overtaken, and fills the gaps. `old` is a buffer.
    pub fn resample(&mut self, old: &mut Vec<Vertex>) {
        std::mem::swap(&mut self.vertices, old);
        let kept = &mut self.vertices;
        let last = old.len() - 1;
        kept.clear();
        kept.push(old[0]);
        let is_tiny_loop = last <= 4 && old[0].at == old[last].at;
        let is_too_close = |plain: &Vertex, gap: Point| {
            // Round a notch, a pinned line needs every one of its vertices.
            let is_needed = is_tiny_loop || (plain.is_pinned && plain.radius < 2.0 * SPACING);
            gap.dot(plain.tangent) < CLOSEST * plain.spacing() && !is_needed
        };
        for (i, next) in old.iter().enumerate().skip(1) {
            if next.is_fixed() || i == last {
                while let [_, .., before] = &kept[..]
                    && !before.is_fixed()
                    && is_too_close(before, next.at - before.at)
                {
                    kept.pop();
                }
            } else if is_too_close(next, next.at - kept[kept.len() - 1].at) {
                continue;
            }
            let before = kept[kept.len() - 1];
            let steps =
                (before.at.distance(next.at) / before.spacing().min(next.spacing()) + 0.5) as usize;
            kept.extend((1..steps).map(|step| before.towards(next, step as f64 / steps as f64)));
            kept.push(*next);
        }
    }

    /// Limits a slide along the stroke, so that a vertex does not overtake a fixed one or an end.
    pub fn limit_slide(&self, i: usize, slide: f64) -> f64 {
        let way = if slide < 0.0 { -1 } else { 1 };
        let mut room = 0.0;
        let mut at = i;
        for _ in 0..self.vertices.len() {
            let next = self.step(at, way);
            if next == at || room >= slide.abs() {
                break;
            }
            room += FARTHEST_SLIDE * self.vertices[at].at.distance(self.vertices[next].at);
            if self.vertices[next].is_fixed() || self.is_end(next) {
                return slide.clamp(-room, room);
            }
            at = next;
        }
        slide
    }
}

/// A length that grows with a stroke's radius: so many radii, plus so many pixels for the grid.
#[derive(Clone, Copy)]
pub struct Span {
    pub radii: f64,
    pub pixels: f64,
}

impl Span {
    #[inline]
    pub fn at(self, radius: f64) -> f64 {
        self.radii * radius + self.pixels
    }
}

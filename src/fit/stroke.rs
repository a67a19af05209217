//! A stroke while it is being fitted: a chain of discs.

use std::ops::Range;

use crate::geometry::Point;

/// The usual distance between vertices.
pub const SPACING: f64 = 1.5;

#[derive(Clone, Copy, Default)]
pub struct Vertex {
    pub at: Point,
    /// Where it was in the sketch.
    pub home: Point,
    pub radius: f64,
    /// The stroke's direction, of length 1.
    pub along: Point,
    pub is_corner: bool,
    /// Its place among the component's junctions, and at last among the image's.
    pub junction: Option<u32>,
    /// Its number before vertices last came and went, unless it is new.
    pub was: Option<u32>,
}

impl Vertex {
    pub fn new(at: Point, radius: f64) -> Self {
        Self { at, home: at, radius, along: Point::new(1.0, 0.0), ..Self::default() }
    }

    /// Whether it stands for something, and so is never dropped.
    pub fn is_knot(&self) -> bool {
        self.is_corner || self.junction.is_some()
    }

    /// A plain vertex, this share of the way to another.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let radius = self.radius + (other.radius - self.radius) * share;
        Self {
            along: (other.at - self.at).unit(),
            home: self.home.towards(other.home, share),
            ..Self::new(self.at.towards(other.at, share), radius)
        }
    }

    /// The distance that suits the next vertex. A broad stroke hides fine detail.
    fn spacing(&self) -> f64 {
        (self.radius / 4.0).max(SPACING)
    }
}

pub fn length_of(vertices: &[Vertex]) -> f64 {
    vertices.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum()
}

/// It has at least two vertices. A closed one repeats its first at the end.
#[derive(Clone, Default)]
pub struct Stroke {
    pub vertices: Vec<Vertex>,
    pub is_closed: bool,
}

/// A place where strokes meet.
#[derive(Clone, Copy)]
pub struct Junction {
    pub at: Point,
    /// Where it was in the sketch, and how far it may go from there.
    pub home: Point,
    pub leash: f64,
    pub radius: f64,
    /// The skeleton's node that it stands for.
    pub node: usize,
    /// Dense noise makes junctions that are too wide to have a middle. Lines end where they reach one.
    pub is_crowd: bool,
}

impl Stroke {
    pub fn last(&self) -> usize {
        self.vertices.len() - 1
    }

    /// The vertex so many places on, round a closed stroke, or as far as an open one goes.
    #[inline]
    pub fn step(&self, from: usize, by: isize) -> usize {
        let (to, last) = (from as isize + by, self.last() as isize);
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
        if end == 0 { -self.vertices[0].along } else { self.vertices[end].along }
    }

    /// The vertices, without the repeat that closes the stroke.
    pub fn distinct(&self) -> Range<usize> {
        0..self.vertices.len() - usize::from(self.is_closed)
    }

    pub fn repeat_first(&mut self) {
        if let [first, .., last] = &mut self.vertices[..]
            && self.is_closed
        {
            *last = *first;
        }
    }

    /// Each vertex that is at a junction, and that junction.
    pub fn junctions(&self) -> impl Iterator<Item = (usize, usize)> {
        self.distinct().filter_map(|i| Some((i, self.vertices[i].junction? as usize)))
    }

    #[inline]
    pub fn chord_at(&self, i: usize) -> Point {
        self.vertices[self.step(i, 1)].at - self.vertices[self.step(i, -1)].at
    }

    pub fn find_directions(&mut self) {
        for i in 0..self.vertices.len() {
            let chord = self.chord_at(i);
            if chord != Point::default() {
                self.vertices[i].along = chord.unit();
            }
        }
    }

    pub fn reverse(&mut self) {
        self.vertices.reverse();
        self.vertices.iter_mut().for_each(|vertex| vertex.along = -vertex.along);
    }

    /// Runs on into a stroke that starts where this one ends. The joint may be a corner.
    pub fn append(&mut self, next: Self) {
        let last = self.last();
        self.vertices[last].is_corner = true;
        self.vertices.extend(&next.vertices[1..]);
    }

    /// The same, into its own start.
    pub fn close(&mut self) {
        (self.vertices[0].is_corner, self.is_closed) = (true, true);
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

    /// Drops the vertices that are crowded or were overtaken, and fills the gaps.
    pub fn respace(&mut self, spare: &mut Vec<Vertex>) {
        std::mem::swap(&mut self.vertices, spare);
        let (kept, last) = (&mut self.vertices, spare.len() - 1);
        kept.clear();
        kept.push(spare[0]);
        let is_tiny_loop = last <= 4 && spare[0].at == spare[last].at;
        for (i, next) in spare.iter().enumerate().skip(1) {
            let is_crowded = |plain: &Vertex, gap: Point| {
                gap.dot(plain.along) < 0.6 * plain.spacing() && !is_tiny_loop
            };
            if next.is_knot() || i == last {
                while let [_, .., before] = &kept[..]
                    && !before.is_knot()
                    && is_crowded(before, next.at - before.at)
                {
                    kept.pop();
                }
            } else if is_crowded(next, next.at - kept[kept.len() - 1].at) {
                continue;
            }
            let before = kept[kept.len() - 1];
            let steps =
                (before.at.distance(next.at) / before.spacing().min(next.spacing()) + 0.5) as usize;
            kept.extend((1..steps).map(|step| before.towards(next, step as f64 / steps as f64)));
            kept.push(*next);
        }
    }

    /// How much of a slide along the stroke a knot can make without overtaking the next.
    pub fn room(&self, i: usize, slide: f64) -> f64 {
        let (way, mut room, mut at) = (if slide < 0.0 { -1 } else { 1 }, 0.0, i);
        for _ in 0..self.vertices.len() {
            let next = self.step(at, way);
            if next == at || room >= slide.abs() {
                break;
            }
            room += 0.45 * self.vertices[at].at.distance(self.vertices[next].at);
            if self.vertices[next].is_knot() || self.is_end(next) {
                return slide.clamp(-room, room);
            }
            at = next;
        }
        slide
    }
}

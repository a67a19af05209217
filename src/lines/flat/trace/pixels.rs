//! A skeleton's pixels, numbered in reading order, and the links between them.
//!
//! Pixels that share a side are linked. Pixels that share a corner are linked only if no third
//! pixel touches both. So a staircase is a plain line, links never cross, and every loop of links
//! is either a 2x2 block or goes round a hole.

use std::hint::select_unpredictable;

use crate::geometry::Point;
use crate::support::bits::set_bits;
use crate::support::memory::{self, zeroed};
use crate::{Bitmap, Error};

/// A direction from 0 to 7, clockwise from the north, like the bits of [`Bitmap::neighbours`].
pub type Direction = u32;

/// The directions whose neighbour shares a side.
pub const SIDES: u8 = 0b0101_0101;

/// A pixel's number.
pub type Id = u32;

pub fn opposite(direction: Direction) -> Direction {
    (direction + 4) % 8
}

/// The directions whose bits are set.
pub fn directions(set: u8) -> impl Iterator<Item = Direction> {
    set_bits(set.into()).map(|bit| bit as Direction)
}

/// A bit for each of a pixel's neighbours.
#[derive(Clone, Copy, PartialEq)]
pub struct Ring(pub u8);

impl Ring {
    /// A bit for each linked neighbour.
    #[inline]
    pub const fn links(self) -> u8 {
        let sides = self.0 & SIDES;
        self.0 & !(sides.rotate_left(1) | sides.rotate_right(1))
    }

    /// The diagonal directions in which the pixel forms a 2x2 block.
    #[inline]
    pub const fn blocks(self) -> u8 {
        let sides = self.0 & SIDES;
        self.0 & sides.rotate_left(1) & sides.rotate_right(1)
    }

    /// Whether the pixel has more than two links, or is in a block.
    #[inline]
    pub const fn is_fork_or_block(self) -> bool {
        let but_one = self.links() & self.links().wrapping_sub(1);
        but_one & but_one.wrapping_sub(1) != 0 || self.blocks() != 0
    }

    #[inline]
    const fn has(self, direction: Direction) -> u8 {
        self.0 >> direction & 1
    }

    /// The column of the first neighbour in the row above or below: 0 for west, 1 for the middle,
    /// and otherwise 2. The arguments are the directions of that row's west and middle pixel.
    #[inline]
    fn first_of(self, [west, middle]: [Direction; 2]) -> usize {
        usize::from((1 - self.has(west)) * (2 - self.has(middle)))
    }
}

/// For each ring and direction, the neighbour's number minus that of the first neighbour in its
/// row. In the pixel's own row, the count starts at the number before the pixel's.
static PLACES_IN_ROW: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut bits = 0;
    while bits < 256 {
        let ring = Ring(bits as u8);
        let (nw, n, sw, s) = (ring.has(7), ring.has(0), ring.has(5), ring.has(4));
        table[bits] = [nw, nw + n, 2, sw + s, sw, 0, 0, 0];
        bits += 1;
    }
    table
};

#[derive(Clone, Copy)]
pub struct Pixel {
    pub x: u32,
    pub y: u32,
}

/// A pixel's first neighbour in the row above, and in the row below, if it has one.
#[derive(Clone, Copy)]
struct FirstNeighbours {
    above: Id,
    below: Id,
}

impl Pixel {
    #[inline]
    pub fn place(self) -> (usize, usize) {
        (self.x as usize, self.y as usize)
    }

    #[inline]
    pub fn point(self) -> Point {
        Point::new(self.x.into(), self.y.into())
    }
}

pub struct Pixels {
    all: Vec<Pixel>,
    firsts: PerPixel<FirstNeighbours>,
    pub rings: PerPixel<Ring>,
}

impl Pixels {
    pub fn of(skeleton: &Bitmap) -> Result<Self, Error> {
        let count = Id::try_from(skeleton.count()).map_err(|_| Error::TooLarge)? as usize;
        let mut all = memory::with_capacity(count)?;
        let mut rings = memory::with_capacity(count)?;
        skeleton.for_each_pixel(|x, y, ring| {
            all.push(Pixel { x: x as u32, y: y as u32 });
            rings.push(Ring(ring));
        });
        Self::linked_up(all, rings, Vec::new(), skeleton.width())
    }

    /// The pixels of the wanted components that are still in `skeleton`. It is enough for
    /// `is_wanted` to mark their paths, since the marks are spread through each cluster here.
    pub fn still_in(self, skeleton: &Bitmap, mut is_wanted: PerPixel<bool>) -> Result<Self, Error> {
        let is_fork_or_block = |&id: &Id| is_wanted[id] && self.rings[id].is_fork_or_block();
        let mut unvisited: Vec<Id> = self.ids().filter(is_fork_or_block).collect();
        while let Some(id) = unvisited.pop() {
            let around = self.linked(id).map(|(_, next)| next);
            unvisited.extend(around.filter(|&next| !std::mem::replace(&mut is_wanted[next], true)));
        }
        let Self { mut all, rings: PerPixel(mut rings), firsts } = self;
        let mut is_wanted = is_wanted.0.into_iter();
        all.retain(|pixel| {
            is_wanted.next() == Some(true) && skeleton.get(pixel.x as usize, pixel.y as usize)
        });
        rings.clear();
        rings.extend(
            all.iter().map(|pixel| Ring(skeleton.neighbours(pixel.x as usize, pixel.y as usize))),
        );
        Self::linked_up(all, rings, firsts.0, skeleton.width())
    }

    /// Finds each pixel's first neighbours above and below. `firsts` is only a buffer to reuse.
    fn linked_up(
        all: Vec<Pixel>,
        rings: Vec<Ring>,
        mut firsts: Vec<FirstNeighbours>,
        width: usize,
    ) -> Result<Self, Error> {
        firsts.clear();
        memory::reserve(&mut firsts, all.len())?;
        // For each column, the number of the last pixel seen in an even row and in an odd row. The
        // list starts one column beyond the west edge.
        let mut columns: Vec<[Id; 2]> = zeroed(width + 2)?;
        let mut neighbour = |id: usize, Pixel { x, y }: Pixel, column: usize| {
            let x = x as usize;
            let row = y as usize % 2;
            columns[x + 1][row] = id as Id;
            columns[x + column][1 - row]
        };
        firsts.extend(all.iter().zip(&rings).enumerate().map(|(id, (&pixel, ring))| {
            FirstNeighbours { above: neighbour(id, pixel, ring.first_of([7, 0])), below: 0 }
        }));
        for (id, ((&pixel, ring), firsts)) in
            all.iter().zip(&rings).zip(&mut firsts).enumerate().rev()
        {
            firsts.below = neighbour(id, pixel, ring.first_of([5, 4]));
        }
        Ok(Self { all, firsts: PerPixel(firsts), rings: PerPixel(rings) })
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn ids(&self) -> std::ops::Range<Id> {
        0..self.all.len() as Id
    }

    /// The neighbour of `from` in the given direction, which must have one.
    #[inline]
    pub fn step(&self, from: Id, direction: Direction) -> Id {
        let FirstNeighbours { above, below } = self.firsts[from];
        let in_row = PLACES_IN_ROW[usize::from(self.rings[from].0)][direction as usize % 8];
        // A line's turns cannot be predicted, so the row is chosen without a branch.
        let up_or_down = select_unpredictable(0b1000_0011 >> direction & 1 == 1, above, below);
        let first = select_unpredictable(direction % 4 == 2, from.wrapping_sub(1), up_or_down);
        first.wrapping_add(in_row.into())
    }

    /// Each linked neighbour, with its direction.
    pub fn linked(&self, from: Id) -> impl Iterator<Item = (Direction, Id)> {
        let links = self.rings[from].links();
        directions(links).map(move |direction| (direction, self.step(from, direction)))
    }
}

impl std::ops::Index<Id> for Pixels {
    type Output = Pixel;

    #[inline]
    fn index(&self, id: Id) -> &Pixel {
        &self.all[id as usize]
    }
}

/// One value for each pixel.
pub struct PerPixel<T>(pub Vec<T>);

impl<T: Clone> PerPixel<T> {
    pub fn new(pixels: &Pixels, value: T) -> Self {
        Self(vec![value; pixels.len()])
    }
}

impl<T> std::ops::Index<Id> for PerPixel<T> {
    type Output = T;

    fn index(&self, id: Id) -> &T {
        &self.0[id as usize]
    }
}

impl<T> std::ops::IndexMut<Id> for PerPixel<T> {
    fn index_mut(&mut self, id: Id) -> &mut T {
        &mut self.0[id as usize]
    }
}

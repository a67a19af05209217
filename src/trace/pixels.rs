//! A skeleton's pixels, numbered in reading order, and the links between them.
//!
//! Pixels that share a side are linked. Pixels that share a corner are linked only if no third
//! pixel touches both. So a staircase is a plain line, links never cross, and every loop of links
//! is either a 2x2 block or goes round a hole.

use crate::geometry::Point;
use crate::{Bitmap, Error};

/// Clockwise from the north, as the bits of [`Bitmap::neighbours`].
pub type Direction = u32;

/// The directions whose neighbour shares a side.
pub const SIDES: u8 = 0b0101_0101;

/// A pixel's number.
pub type Id = u32;

pub fn opposite(direction: Direction) -> Direction {
    (direction + 4) % 8
}

/// The directions whose bits are set.
pub fn directions(mut set: u8) -> impl Iterator<Item = Direction> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros());
        set &= set.wrapping_sub(1);
        first
    })
}

#[derive(Clone, Copy)]
pub struct Pixel {
    pub x: u32,
    pub y: u32,
    /// The first pixel in the row above, and in the row below, that is not too far west to touch.
    above: Id,
    below: Id,
    /// A bit for each neighbour.
    pub ring: u8,
    /// A bit for each linked neighbour.
    pub links: u8,
}

impl Pixel {
    pub fn place(self) -> (usize, usize) {
        (self.x as usize, self.y as usize)
    }

    pub fn point(self) -> Point {
        Point::new(self.x.into(), self.y.into())
    }

    /// The diagonal directions in which it forms a 2x2 block.
    pub fn blocks(self) -> u8 {
        let sides = self.ring & SIDES;
        self.ring & sides.rotate_left(1) & sides.rotate_right(1)
    }
}

pub struct Pixels(Vec<Pixel>);

impl Pixels {
    pub fn of(skeleton: &Bitmap) -> Result<Self, Error> {
        let count = Id::try_from(skeleton.count()).map_err(|_| Error::TooLarge)?;
        let mut pixels = Vec::new();
        pixels.try_reserve_exact(count as usize)?;
        skeleton.pixels().for_each(|(x, y)| {
            let ring = skeleton.neighbours(x, y);
            let sides = ring & SIDES;
            let links = ring & !(sides.rotate_left(1) | sides.rotate_right(1));
            pixels.push(Pixel { x: x as u32, y: y as u32, above: 0, below: 0, ring, links });
        });
        let (mut above, mut below) = (0, 0);
        for i in 0..pixels.len() {
            let Pixel { x, y, .. } = pixels[i];
            let order = |x: u32, y: u32| u64::from(y) << 32 | u64::from(x);
            while order(pixels[above].x + 1, pixels[above].y + 1) < order(x, y) {
                above += 1;
            }
            while pixels.get(below).is_some_and(|p| order(p.x + 1, p.y) < order(x, y + 1)) {
                below += 1;
            }
            (pixels[i].above, pixels[i].below) = (above as Id, below as Id);
        }
        Ok(Self(pixels))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn ids(&self) -> std::ops::Range<Id> {
        0..self.0.len() as Id
    }

    /// The neighbour in a direction in which there is one.
    pub fn step(&self, from: Id, direction: Direction) -> Id {
        let Pixel { above, below, ring, .. } = self[from];
        let has = |direction: Direction| Id::from(ring >> direction & 1);
        match direction {
            7 => above,
            0 => above + has(7),
            1 => above + has(7) + has(0),
            6 => from - 1,
            2 => from + 1,
            5 => below,
            4 => below + has(5),
            _ => below + has(5) + has(4),
        }
    }

    /// Each linked neighbour, with its direction.
    pub fn linked(&self, from: Id) -> impl Iterator<Item = (Direction, Id)> {
        directions(self[from].links).map(move |direction| (direction, self.step(from, direction)))
    }
}

impl std::ops::Index<Id> for Pixels {
    type Output = Pixel;

    fn index(&self, id: Id) -> &Pixel {
        &self.0[id as usize]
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

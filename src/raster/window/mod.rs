//! A pixel with its eight neighbours, and the terms that the papers share.

pub mod cube;
mod template;

use std::ops::{BitAnd, BitOr, BitXor, Not};

pub use template::Template;

/// Many pixels side by side, one bit each, so that one operation judges them all.
pub trait Lanes:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
}

impl<L> Lanes for L where
    L: Copy + BitAnd<Output = L> + BitOr<Output = L> + BitXor<Output = L> + Not<Output = L>
{
}

/// A pixel `c` and its eight neighbours, which are named by the points of the compass.
///
/// The comments use the terms of the papers. `B` is the number of neighbours that are 1. `A` is the
/// number of times that 0 is followed by 1 on the way round them. `C` is the connectivity number:
/// how many 8-connected groups they form, or 0 if all four side neighbours are 1.
#[derive(Clone, Copy)]
pub struct Window<L> {
    pub nw: L,
    pub n: L,
    pub ne: L,
    pub w: L,
    pub c: L,
    pub e: L,
    pub sw: L,
    pub s: L,
    pub se: L,
}

impl Window<bool> {
    /// An object pixel whose neighbours are the bits of `ring`, clockwise from the north in bit 0.
    pub fn from_ring(ring: u8) -> Self {
        let [n, ne, e, se, s, sw, w, nw] = std::array::from_fn(|i| ring >> i & 1 == 1);
        Self { nw, n, ne, w, c: true, e, sw, s, se }
    }
}

impl<L: Lanes> Window<L> {
    /// The neighbours, clockwise from the north.
    #[inline(always)]
    pub fn ring(&self) -> [L; 8] {
        [self.n, self.ne, self.e, self.se, self.s, self.sw, self.w, self.nw]
    }

    /// Whether this is an object pixel with `A = 1` and `2 <= B <= 6`.
    #[inline(always)]
    pub fn peelable(&self) -> L {
        let Self { nw, n, ne, w, c, e, sw, s, se } = *self;
        // Two changes from 0 to 1 cannot be adjacent, so each quarter of the ring holds at most
        // one.
        let second_rise = at_least_two([
            (!n & ne) | (!ne & e),
            (!e & se) | (!se & s),
            (!s & sw) | (!sw & w),
            (!w & nw) | (!nw & n),
        ]);
        // A single run has two or more pixels exactly if it has a side and a corner.
        let sides = [n, e, s, w];
        let corners = [ne, se, sw, nw];
        c & !second_rise & any(sides) & any(corners) & !all(sides) & !all(corners)
    }

    /// Whether `C = 1`: the neighbours form one 8-connected group, and a side is open.
    #[inline(always)]
    pub fn simple(&self) -> L {
        let Self { nw, n, ne, w, e, sw, s, se, .. } = *self;
        let groups = [!n & (ne | e), !e & (se | s), !s & (sw | w), !w & (nw | n)];
        any(groups) & !at_least_two(groups)
    }

    /// Whether this is an object pixel with `C = 1` and `B >= 2`. Deleting it keeps the topology,
    /// and it is not the end of a line.
    #[inline(always)]
    pub fn removable(&self) -> L {
        let Self { nw, n, ne, w, c, e, sw, s, se } = *self;
        // In a single group, any two neighbours include a side and one of the two cells after it,
        // or a side and the corner before it.
        let two =
            (n & (nw | ne | e)) | (e & (ne | se | s)) | (s & (se | sw | w)) | (w & (sw | nw | n));
        c & self.simple() & two
    }

    /// Computes `!e & removable()` in half the operations.
    #[inline(always)]
    pub fn removable_from_the_east(&self) -> L {
        let Self { nw, n, ne, w, c, e, sw, s, se } = *self;
        let corners_hang_on = (n | !ne) & (s | !se);
        let only_above = n & (nw | ne) & !(s | sw);
        let only_below = s & (sw | se) & !(n | nw);
        let joined_in_the_west = w & any([n, nw, sw, s]);
        c & !e & corners_hang_on & (only_above | only_below | joined_in_the_west)
    }

    /// The window after a quarter turn clockwise, which brings the north to the east.
    #[inline(always)]
    #[rustfmt::skip]
    pub fn turned(&self) -> Self {
        Self {
            nw: self.sw, n: self.w, ne: self.nw,
             w: self.s,  c: self.c,  e: self.n,
            sw: self.se, s: self.e, se: self.ne,
        }
    }
}

#[inline(always)]
pub fn any<L: Lanes>([a, b, c, d]: [L; 4]) -> L {
    a | b | c | d
}

#[inline(always)]
pub fn all<L: Lanes>([a, b, c, d]: [L; 4]) -> L {
    a & b & c & d
}

#[inline(always)]
pub fn at_least_two<L: Lanes>([a, b, c, d]: [L; 4]) -> L {
    (a & b) | (c & d) | ((a | b) & (c | d))
}

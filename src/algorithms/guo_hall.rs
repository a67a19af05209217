//! Guo and Hall, 1989: their first algorithm.

use super::Algorithm;
use crate::engine::{self, Rule, View};
use crate::raster::window::{Lanes, Window, all, at_least_two};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "guo-hall",
    summary: "Clean diagonals; the pixels of scikit-image's thin",
    keeps_topology: true,
    takes_templates: false,
    run: |bitmap, options| engine::run(&GuoHall, bitmap, options),
};

struct GuoHall;

impl Rule for GuoHall {
    fn steps(&self) -> usize {
        2
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        let p = view.here();
        if step == 0 { peel_west(&p) } else { peel_east(&p) }
    }
}

#[inline(always)]
pub fn peel_west<L: Lanes>(p: &Window<L>) -> L {
    candidate(p) & !(p.e & (p.n | p.ne | !p.se))
}

#[inline(always)]
pub fn peel_east<L: Lanes>(p: &Window<L>) -> L {
    candidate(p) & !(p.w & (p.s | p.sw | !p.nw))
}

/// Whether `C = 1` and `2 <= N <= 3`. There are two ways to split the ring into four pairs, and `N`
/// is the smaller of their numbers of pairs that have an object pixel.
#[inline(always)]
fn candidate<L: Lanes>(p: &Window<L>) -> L {
    let before = [p.nw | p.n, p.ne | p.e, p.se | p.s, p.sw | p.w];
    let after = [p.n | p.ne, p.e | p.se, p.s | p.sw, p.w | p.nw];
    p.simple() & at_least_two(before) & at_least_two(after) & !(all(before) & all(after))
}

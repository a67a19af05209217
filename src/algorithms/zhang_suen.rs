//! Zhang and Suen, 1984.

use super::Algorithm;
use crate::engine::{self, Rule, View};
use crate::raster::window::{Lanes, Window};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "zhang-suen",
    summary: "The best known; leaves staircases and wears down thick diagonals",
    keeps_topology: false,
    takes_templates: false,
    run: |bitmap, options| engine::run(&ZhangSuen, bitmap, options),
};

struct ZhangSuen;

impl Rule for ZhangSuen {
    fn steps(&self) -> usize {
        2
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        let p = view.here();
        if step == 0 { peel_south_east(&p) } else { peel_north_west(&p) }
    }
}

#[inline(always)]
pub fn peel_south_east<L: Lanes>(p: &Window<L>) -> L {
    p.peelable() & !(p.e & p.s & (p.n | p.w))
}

#[inline(always)]
pub fn peel_north_west<L: Lanes>(p: &Window<L>) -> L {
    p.peelable() & !(p.n & p.w & (p.e | p.s))
}

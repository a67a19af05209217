//! The rule of scikit-image's `skeletonize`: Zhang-Suen, except in 25 entries of its look-up table.

use super::Algorithm;
use super::zhang_suen::{peel_north_west, peel_south_east};
use crate::engine::{self, Rule, View};
use crate::raster::window::{Lanes, Window};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "zhang-suen-skimage",
    summary: "The pixels of scikit-image's skeletonize",
    keeps_topology: true,
    takes_templates: false,
    run: |bitmap, options| engine::run(&ZhangSuenSkimage, bitmap, options),
};

pub struct ZhangSuenSkimage;

impl Rule for ZhangSuenSkimage {
    fn steps(&self) -> usize {
        2
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        let p = view.here();
        let chosen = if step == 0 {
            (peel_south_east(&p) | first_only(&p)) & !second_only(&p)
        } else {
            (peel_north_west(&p) | second_only(&p)) & !first_only(&p)
        };
        let both_steps = p.is::<10>() | p.is::<40>() | p.is::<130>() | p.is::<160>();
        let neither = p.is::<48>() | p.is::<129>();
        (chosen | both_steps) & !neither
    }
}

/// Whether the table deletes this neighbourhood in the first step only.
#[inline(always)]
#[rustfmt::skip]
fn first_only<L: Lanes>(p: &Window<L>) -> L {
    p.is::<3>() | p.is::<6>() | p.is::<11>() | p.is::<12>() | p.is::<14>()
        | p.is::<131>() | p.is::<134>() | p.is::<161>() | p.is::<194>() | p.is::<198>()
}

/// Whether the table deletes this neighbourhood in the second step only.
#[inline(always)]
#[rustfmt::skip]
fn second_only<L: Lanes>(p: &Window<L>) -> L {
    p.is::<24>() | p.is::<26>() | p.is::<56>() | p.is::<96>() | p.is::<104>()
        | p.is::<108>() | p.is::<176>() | p.is::<192>() | p.is::<224>()
}

impl<L: Lanes> Window<L> {
    /// Whether the neighbourhood has this number in the table, where NW=1, N=2, NE=4, E=8, SE=16,
    /// S=32, SW=64 and W=128.
    #[inline(always)]
    pub(super) fn is<const NUMBER: u8>(&self) -> L {
        let Self { nw, n, ne, w, c, e, sw, s, se } = *self;
        let above = has::<L, NUMBER, 1>(nw) & has::<L, NUMBER, 2>(n) & has::<L, NUMBER, 4>(ne);
        let beside = has::<L, NUMBER, 8>(e) & has::<L, NUMBER, 128>(w);
        let below = has::<L, NUMBER, 16>(se) & has::<L, NUMBER, 32>(s) & has::<L, NUMBER, 64>(sw);
        c & above & beside & below
    }
}

/// Whether the neighbour with this weight is as the number says.
#[inline(always)]
fn has<L: Lanes, const NUMBER: u8, const WEIGHT: u8>(neighbour: L) -> L {
    if NUMBER & WEIGHT == 0 { !neighbour } else { neighbour }
}

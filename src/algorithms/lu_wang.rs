//! Lü and Wang, 1986: Zhang-Suen, but a pixel needs three neighbours to go.

use super::Algorithm;
use super::zhang_suen::{peel_north_west, peel_south_east};
use crate::engine::{self, Rule, View};
use crate::raster::window::{Lanes, Template};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "lu-wang",
    summary: "Zhang-Suen that spares diagonals, but leaves them thick",
    keeps_topology: false,
    takes_templates: false,
    run: |bitmap, options| engine::run(&LuWang, bitmap, options),
};

// A peelable pixel's neighbours are one arc, so three of them are a side or a corner.
const SIDE: Template = Template::new("111/.c./...");
const CORNER: Template = Template::new(".11/.c1/...");

struct LuWang;

impl Rule for LuWang {
    fn steps(&self) -> usize {
        2
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        let p = view.here();
        let peeled = if step == 0 { peel_south_east(&p) } else { peel_north_west(&p) };
        peeled & (p.matches_any_turn(SIDE) | p.matches_any_turn(CORNER))
    }
}

//! Stewart, 1994: Holt's step with another definition of an edge, and two guards for diagonals.

use super::{Algorithm, holt};
use crate::engine::Neighbour::{East, South, SouthEast, West};
use crate::engine::{self, Rule, View};
use crate::raster::window::{Lanes, Template, Window};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "stewart",
    summary: "One step that keeps diagonals and clears most staircases",
    keeps_topology: true,
    takes_templates: false,
    run: |bitmap, options| engine::run(&Stewart, bitmap, options),
};

const BUMP: Template = Template::new("100/1c0/100");
const SIDE: Template = Template::new("11./1c0/11.");
const CORNER: Template = Template::new(".00/1c0/.1.");

struct Stewart;

impl Rule for Stewart {
    const REACH: u32 = 2;

    fn steps(&self) -> usize {
        1
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, _: usize, view: &View<L>) -> L {
        let p = view.here();
        let edge_e = edge(&view.at(East));
        let edge_se = edge(&view.at(SouthEast));
        let edge_s = edge(&view.at(South));
        let edge_w = edge(&view.at(West));
        let rising_diagonal = !p.se & p.s & p.e & (edge_s | edge_e);
        let falling_diagonal = !p.sw & p.s & p.w & (edge_s | edge_w);
        edge(&p)
            & !(holt::guarded(&p, edge_e, edge_s, edge_se) | rising_diagonal | falling_diagonal)
    }
}

#[inline(always)]
fn edge<L: Lanes>(p: &Window<L>) -> L {
    p.matches_any_turn(BUMP) | p.matches_any_turn(SIDE) | p.matches_any_turn(CORNER)
}

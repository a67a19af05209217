//! After Bertrand and Couprie's asymmetric thinning by critical cliques, with line ends kept and
//! one axis at a time. A step marks the removable voxels that are exposed along its axis. Then, in
//! each critical clique whose voxels are all marked, it spares the first in reading order.
//!
//! In each function below, the centre of the cube is that first voxel.

use super::Algorithm;
use crate::Error;
use crate::engine::volume::{self, Axis, Side, Sparing, Step};
use crate::raster::window::Lanes;
use crate::raster::window::cube::{Cube, X, Y, Z};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "critical-cliques",
    summary: "Keeps every component, tunnel and cavity of a volume",
    keeps_topology: true,
    takes_templates: false,
    run: |_, _| Err(Error::WrongDimensions),
};

pub const RUN: volume::Run =
    |volume, _, options| volume::run_in_parallel::<CriticalCliques>(&STEPS, volume, options);

const STEPS: [Step; 3] =
    [Step(Axis::Y, Side::Either), Step(Axis::X, Side::Either), Step(Axis::Z, Side::Either)];

pub struct CriticalCliques;

impl Sparing for CriticalCliques {
    #[inline(always)]
    fn spares<L: Lanes>(pass: usize, v: &Cube<L>, unmarked: &Cube<L>) -> L {
        let u = unmarked;
        match pass {
            0 => face(v, u, X, Y, Z) | face(v, u, Y, X, Z) | face(v, u, Z, X, Y),
            1 => edges(v, u, X, Y, Z) | edges(v, u, X, Z, Y) | edges(v, u, Y, Z, X),
            _ => corners(v, u),
        }
    }
}

/// The clique of the centre and its neighbour at `axis`. The other axes are `a` and `b`.
#[inline(always)]
fn face<L: Lanes>(v: &Cube<L>, unmarked: &Cube<L>, axis: isize, a: isize, b: isize) -> L {
    v.at(axis) & !unmarked.at(axis) & !v.flattened(axis, a, b).simple()
}

/// The cliques round the two edges that run along `axis`, and in which the centre can be first.
#[inline(always)]
fn edges<L: Lanes>(v: &Cube<L>, unmarked: &Cube<L>, fast: isize, slow: isize, axis: isize) -> L {
    edge(v, unmarked, fast, slow, axis) | (edge(v, unmarked, -fast, slow, axis) & !v.at(-fast))
}

/// The clique in the 2x2 square with the sides `a` and `b`.
#[inline(always)]
fn edge<L: Lanes>(v: &Cube<L>, unmarked: &Cube<L>, a: isize, b: isize, axis: isize) -> L {
    let has_a_diagonal = v.at(a + b) | (v.at(a) & v.at(b));
    let sides_differ = v.any_in_square(-axis, a, b) ^ v.any_in_square(axis, a, b);
    has_a_diagonal & !(sides_differ | unmarked.at(a) | unmarked.at(b) | unmarked.at(a + b))
}

/// The cliques round the four corners towards the next slice. The centre is first in no other.
#[inline(always)]
fn corners<L: Lanes>(v: &Cube<L>, unmarked: &Cube<L>) -> L {
    corner(v, unmarked, X, Y)
        | (corner(v, unmarked, -X, Y) & !v.at(-X))
        | (corner(v, unmarked, X, -Y) & !(v.at(-Y) | v.at(X - Y)))
        | (corner(v, unmarked, -X, -Y) & !(v.at(-X) | v.at(-Y) | v.at(-X - Y)))
}

/// The clique in the 2x2x2 block with the sides `x`, `y` and `Z`.
#[inline(always)]
fn corner<L: Lanes>(v: &Cube<L>, unmarked: &Cube<L>, x: isize, y: isize) -> L {
    let fills_each_half =
        v.any_in_square(x, y, Z) & v.any_in_square(y, x, Z) & v.any_in_square(Z, x, y);
    let in_this_slice = unmarked.at(x) | unmarked.at(y) | unmarked.at(x + y);
    fills_each_half & !(in_this_slice | unmarked.any_in_square(Z, x, y))
}

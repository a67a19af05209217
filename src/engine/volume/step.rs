//! What tells one step of a rule for volumes from another.

use crate::raster::window::Lanes;
use crate::raster::window::cube::{Cube, X, Y, Z};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    X,
    Y,
    Z,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    /// The side towards lower numbers.
    Lower,
    Higher,
    Either,
}

/// A step begins by marking the removable voxels that have background on this side of this axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step(pub Axis, pub Side);

impl Step {
    #[inline(always)]
    pub(super) fn exposed<L: Lanes>(self, v: &Cube<L>) -> L {
        let Self(axis, side) = self;
        let (lower, higher) = match axis {
            Axis::X => (v.at(-X), v.at(X)),
            Axis::Y => (v.at(-Y), v.at(Y)),
            Axis::Z => (v.at(-Z), v.at(Z)),
        };
        match side {
            Side::Lower => !lower,
            Side::Higher => !higher,
            Side::Either => !(lower & higher),
        }
    }
}

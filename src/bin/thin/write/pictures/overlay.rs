//! `--overlay`: the skeleton over its shape.

use super::{Drawing, Illustration};
use crate::paint::Painting;

pub const PICTURE: Illustration = Illustration {
    flag: "overlay",
    help: "Draw the skeleton over the shape, as a PNG\n\n\
           Lines are blue, ends vermilion and junctions black. In a batch this names a folder.",
    serves_batches: true,
    prints: false,
    runs_every_algorithm: false,
    draw: |page| Drawing::of(&Painting::overlay(page.shape()?, page.skeleton()?, page.graph()?)?),
};

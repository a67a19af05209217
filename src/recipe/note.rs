//! What a recipe has to tell beside its result.

use crate::Algorithm;

/// Something that the user should know about a result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// The mask has no object pixel.
    NoObject,
    /// The image has no label.
    NoLabels,
    /// Every component was smaller than [`min_size`](super::Recipe::min_size).
    NothingLeft,
    /// The algorithm's lines are not centred, so the fit started from the default algorithm.
    NotCentred(Algorithm),
    /// [`verify`](super::Recipe::verify) found other components or holes. The text says where.
    TopologyChanged(String),
}

//! The warnings that come with a recipe's result.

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
    /// This algorithm's lines are not [centred](Algorithm::is_centred), so the fit started from the
    /// default algorithm instead.
    NotCentred(Algorithm),
    /// [`verify`](super::Recipe::verify) found that thinning changed the components or the holes.
    /// The text says how and where.
    TopologyChanged(String),
}

//! Which spurs a recipe removes.

use std::str::FromStr;

use crate::support::lengths::pixels_or_widths;
use crate::{Bitmap, SpurLimit};

/// Tells a [`Recipe`](super::Recipe) which branches with one free end to remove as spurs. It can be
/// parsed from text such as `5`, `2w` or `auto`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Pruning {
    /// Removes the spurs that are shorter than this many pixels.
    Pixels(f64),
    /// Removes the spurs that are shorter than this many times the stroke's width at their
    /// junction.
    Widths(f64),
    /// Removes the spurs that stand only for a bump on the outline.
    Auto,
}

impl FromStr for Pruning {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        match pixels_or_widths(text) {
            Some((n, in_widths)) if n >= 0.0 => {
                Ok(if in_widths { Self::Widths(n) } else { Self::Pixels(n) })
            }
            _ => Err("expected auto, or pixels, as in 5, or stroke widths, as in 2w"),
        }
    }
}

impl Pruning {
    pub(super) fn needs_shape(self) -> bool {
        !matches!(self, Self::Pixels(_))
    }

    /// The limit to prune with, or `None` if it needs the shape and there is none.
    pub(super) fn limit(self, shape: Option<&Bitmap>) -> Option<SpurLimit<'_>> {
        Some(match self {
            Self::Pixels(pixels) => SpurLimit::Pixels(pixels),
            Self::Widths(widths) => SpurLimit::Widths(widths, shape?),
            Self::Auto => SpurLimit::Auto(shape?),
        })
    }
}

//! What `--prune` takes.

use std::str::FromStr;

use thinning::{Bitmap, SpurLimit};

/// The length under which an end branch is a spur.
#[derive(Clone, Copy)]
pub enum Pruning {
    Pixels(f64),
    Widths(f64),
    Auto,
}

impl FromStr for Pruning {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        let widths = text.strip_suffix(['w', 'W']);
        match widths.unwrap_or(text).parse::<f64>() {
            Ok(n) if n.is_finite() && n >= 0.0 => {
                Ok(if widths.is_some() { Self::Widths(n) } else { Self::Pixels(n) })
            }
            _ => Err("expected auto, or pixels, as in 5, or stroke widths, as in 2w"),
        }
    }
}

impl Pruning {
    pub fn needs_shape(self) -> bool {
        !matches!(self, Self::Pixels(_))
    }

    pub fn limit(self, shape: Option<&Bitmap>) -> Option<SpurLimit<'_>> {
        Some(match self {
            Self::Pixels(pixels) => SpurLimit::Pixels(pixels),
            Self::Widths(widths) => SpurLimit::Widths(widths, shape?),
            Self::Auto => SpurLimit::Auto(shape?),
        })
    }
}

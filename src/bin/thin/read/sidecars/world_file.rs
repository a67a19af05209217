//! ESRI's world files: six numbers that place an image on the map.

use std::path::Path;

use anyhow::{Context, Result, bail};
use thinning::Point;

use crate::files::extension_of;
use crate::geo::Affine;

/// The extensions that an image's world file may have. For `.tif` they are `tfw`, `tifw` and `wld`.
pub fn extensions(image: &Path) -> Vec<String> {
    let extension = extension_of(image);
    match (extension.chars().next(), extension.chars().last()) {
        (Some(first), Some(last)) => {
            vec![format!("{first}{last}w"), format!("{extension}w"), "wld".into()]
        }
        _ => vec!["wld".into()],
    }
}

pub fn parse(text: &str) -> Result<Affine> {
    let number = |word: &str| {
        word.replace(',', ".").parse().with_context(|| {
            format!("{:?} is not a number", word.chars().take(24).collect::<String>())
        })
    };
    let words = text.trim_end_matches('\x1a').split_whitespace();
    let numbers: Vec<f64> = words.take(6).map(number).collect::<Result<_>>()?;
    let [across_x, across_y, down_x, down_y, x, y] = numbers[..] else {
        bail!("a world file holds six numbers, but this one has {}", numbers.len());
    };
    let (across, down) = (Point::new(across_x, across_y), Point::new(down_x, down_y));
    // A world file gives the place of the first pixel's centre, not of its corner.
    let corner = Point::new(x, y) - (across + down) / 2.0;
    Affine::new(corner, across, down).context("its numbers give the pixels no size")
}

//! Packs rows at one bit a pixel, for the raster formats that store them so.

use anyhow::Result;
use thinning::Polarity;

use crate::support::packed::row_to_bytes;
use crate::thinned::FlatPage;

/// Returns a function that replaces a buffer with row `y` of the skeleton, at one bit a pixel.
/// `one` is the tone that a set bit has in the output format.
pub fn packer<'a>(
    page: &'a FlatPage<'_>,
    one: Polarity,
) -> Result<impl Fn(usize, &mut Vec<u8>) + 'a> {
    let skeleton = page.skeleton()?;
    let is_inverted = page.origin.polarity != one;
    Ok(move |y, bytes: &mut Vec<u8>| row_to_bytes(skeleton, y, is_inverted, bytes))
}

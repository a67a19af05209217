//! What the raster formats share.

use anyhow::Result;

use crate::binarize::Polarity;
use crate::page::Page;
use crate::support::packed::row_to_bytes;

/// A function that replaces its bytes with a row of the skeleton, in which a set bit has the tone `one`.
pub fn packer<'a>(page: &'a Page<'_>, one: Polarity) -> Result<impl Fn(usize, &mut Vec<u8>) + 'a> {
    let skeleton = page.skeleton()?;
    let is_inverted = page.origin.polarity != one;
    Ok(move |y, bytes: &mut Vec<u8>| row_to_bytes(skeleton, y, is_inverted, bytes))
}

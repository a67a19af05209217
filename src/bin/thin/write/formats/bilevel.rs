//! What the raster formats share.

use crate::binarize::Polarity;
use crate::packed::row_to_bytes;
use crate::page::Page;

/// Replaces `bytes` with row `y` of the skeleton, in which a set bit has the tone `one`.
pub fn pack_row(page: &Page<'_>, y: usize, one: Polarity, bytes: &mut Vec<u8>) {
    row_to_bytes(page.skeleton(), y, page.origin.polarity != one, bytes);
}

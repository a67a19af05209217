//! BMP. The `image` crate decodes the pixels but does not report the resolution.

use anyhow::Result;
use image::codecs::bmp::BmpDecoder;

use super::{Limit, Source, via_image};
use crate::picture::{Metadata, Picture, Resolution};

pub fn read(source: &Source, limit: Limit) -> Result<Picture> {
    let metadata = Metadata { resolution: resolution(source), ..Metadata::default() };
    via_image::still(BmpDecoder::new(source.buffered())?, limit, metadata)
}

fn resolution(source: &Source) -> Option<Resolution> {
    let header = source.section(14, 32).ok()?.to_vec().ok()?;
    let field = |index: usize| u32::from_le_bytes(header.as_chunks().0[index]);
    // OS/2's shorter header has no such fields.
    Resolution::from_per_metre(field(6), field(7)).filter(|_| field(0) >= 40)
}

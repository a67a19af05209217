//! Orientation and resolution from the Exif block of a JPEG, PNG or WebP.

use exif::{In, Reader, Tag, Value};

use crate::decoded::{Metadata, Resolution, Unit};

/// Reads as much of an Exif block as it can, since cameras often write broken ones.
pub fn metadata(block: Option<&[u8]>) -> Metadata {
    let parsed = block.and_then(|block| {
        let block = block.strip_prefix(b"Exif\0\0").unwrap_or(block);
        let whole = Reader::new().continue_on_error(true).read_raw(block.to_vec());
        whole.or_else(|error| error.distill_partial_result(|_| {})).ok()
    });
    let value = |tag| Some(&parsed.as_ref()?.get_field(tag, In::PRIMARY)?.value);
    let integer = |tag| value(tag)?.get_uint(0);
    let ratio = |tag| match value(tag)? {
        Value::Rational(ratios) => Some(ratios.first()?.to_f64()),
        _ => None,
    };
    let unit = Unit::from_tag(integer(Tag::ResolutionUnit));
    let density = ratio(Tag::XResolution).zip(ratio(Tag::YResolution));
    Metadata {
        orientation: integer(Tag::Orientation).unwrap_or(1),
        resolution: density.and_then(|(x, y)| Resolution::new(x, y, unit)),
        ..Metadata::default()
    }
}

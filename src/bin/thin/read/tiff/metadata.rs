//! What a directory says of its pixels' size, place and orientation.

use anyhow::Result;
use tiff::tags::Tag;

use super::compression::Codec;
use super::tags::Tags;
use crate::picture::{GeoTags, Metadata, Resolution, Unit};

pub fn read(tags: &Tags<'_>, codec: &Codec) -> Result<Metadata> {
    let unit = Unit::from_tag(tags.number(Tag::ResolutionUnit)?);
    let resolution = densities(tags)?.and_then(|[x, y]| Resolution::new(x, y, unit));
    let geo = GeoTags {
        pixel_scale: tags.reals(Tag::ModelPixelScaleTag)?,
        tie_points: tags.reals(Tag::ModelTiepointTag)?,
        transformation: tags.reals(Tag::ModelTransformationTag)?,
        keys: tags.numbers(Tag::GeoKeyDirectoryTag)?,
        doubles: tags.reals(Tag::GeoDoubleParamsTag)?,
        text: tags.bytes(Tag::GeoAsciiParamsTag).unwrap_or_default(),
        unkeyed_system: None,
    };
    let geo = (geo != GeoTags::default()).then_some(geo);
    Ok(Metadata {
        orientation: tags.number(Tag::Orientation)?.unwrap_or(1),
        resolution,
        geo,
        is_tiff_without_fax: !matches!(codec, Codec::Fax(_)),
        ..Metadata::default()
    })
}

/// The pixels in a unit, across and down.
pub fn densities(tags: &Tags<'_>) -> Result<Option<[f64; 2]>> {
    Ok(match (&tags.reals(Tag::XResolution)?[..], &tags.reals(Tag::YResolution)?[..]) {
        (&[x], &[y]) => Some([x, y]),
        _ => None,
    })
}

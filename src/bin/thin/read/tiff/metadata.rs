//! What a directory says of its pixels' size, place and orientation.

use anyhow::Result;
use tiff::tags::Tag;

use super::tags::Tags;
use crate::picture::{GeoTags, Metadata, Resolution, Unit};

pub fn read(tags: &Tags<'_>) -> Result<Metadata> {
    let unit = Unit::from_tag(tags.number(Tag::ResolutionUnit)?);
    let resolution = match (&tags.reals(Tag::XResolution)?[..], &tags.reals(Tag::YResolution)?[..])
    {
        (&[x], &[y]) => Resolution::new(x, y, unit),
        _ => None,
    };
    let geo = GeoTags {
        pixel_scale: tags.reals(Tag::ModelPixelScaleTag)?,
        tie_points: tags.reals(Tag::ModelTiepointTag)?,
        transformation: tags.reals(Tag::ModelTransformationTag)?,
        keys: tags.numbers(Tag::GeoKeyDirectoryTag)?,
        doubles: tags.reals(Tag::GeoDoubleParamsTag)?,
        text: tags.bytes(Tag::GeoAsciiParamsTag).unwrap_or_default(),
    };
    let geo = (geo != GeoTags::default()).then_some(geo);
    Ok(Metadata { orientation: tags.number(Tag::Orientation)?.unwrap_or(1), resolution, geo })
}

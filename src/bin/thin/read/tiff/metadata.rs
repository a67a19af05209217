//! What a directory says of its pixels' size, place and orientation.

use anyhow::Result;
use tiff::tags::Tag;

use super::compression::Codec;
use super::tags::Tags;
use crate::decoded::{Metadata, Resolution};
use crate::geo::GeoTags;

pub fn read(tags: &Tags<'_>, codec: &Codec) -> Result<Metadata> {
    let resolution =
        densities(tags)?.and_then(|found| Resolution::from_tiff(found.per_unit, found.unit_tag));
    let geo = GeoTags {
        pixel_scale: tags.reals(Tag::ModelPixelScaleTag)?,
        tie_points: tags.reals(Tag::ModelTiepointTag)?,
        transformation: tags.reals(Tag::ModelTransformationTag)?,
        keys: tags.numbers(Tag::GeoKeyDirectoryTag)?,
        doubles: tags.reals(Tag::GeoDoubleParamsTag)?,
        text: tags.bytes(Tag::GeoAsciiParamsTag).unwrap_or_default(),
        system_text: None,
    };
    let geo = (geo != GeoTags::default()).then_some(geo);
    Ok(Metadata {
        orientation: tags.number(Tag::Orientation)?.unwrap_or(1),
        resolution,
        geo,
        avoids_fax: !matches!(codec, Codec::Fax(_)),
        ..Metadata::default()
    })
}

/// The resolution's tags, as the file has them.
#[derive(Clone, Copy)]
pub struct Densities {
    /// The number of pixels per unit, across and down.
    pub per_unit: [f64; 2],
    pub unit_tag: Option<u32>,
}

pub fn densities(tags: &Tags<'_>) -> Result<Option<Densities>> {
    let unit_tag = tags.number(Tag::ResolutionUnit)?;
    Ok(match (&tags.reals(Tag::XResolution)?[..], &tags.reals(Tag::YResolution)?[..]) {
        (&[x], &[y]) => Some(Densities { per_unit: [x, y], unit_tag }),
        _ => None,
    })
}

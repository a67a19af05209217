//! Keeps an output's georeferencing: inside its file where the format allows, and otherwise in
//! sidecar files.

use std::path::PathBuf;

use anyhow::Result;
use quick_xml::escape::partial_escape;
use thinning::Point;

use super::formats::Georeferencing;
use crate::files::{Target, is_stream, shown};
use crate::geo::{Affine, GeoTags};
use crate::messages::Notes;
use crate::read::misleading_sidecars;

const LOST: &str =
    "this output format cannot hold the GeoTIFF tags; .tif and .geojson keep the georeferencing";

/// Writes the sidecars that an output needs, and warns of older ones that do not fit it.
pub fn update(
    geo: Option<&GeoTags>,
    how: &Georeferencing,
    image: &Target,
    notes: &mut Notes,
) -> Result<()> {
    let has_new_auxiliary = match geo {
        Some(geo) => keep(geo, how, image, notes)?,
        None => false,
    };
    if matches!(how, Georeferencing::Tags | Georeferencing::Beside { .. })
        && !is_stream(&image.path)
    {
        for old in misleading_sidecars(&image.path, geo.is_some_and(GeoTags::has_a_place)) {
            if !(has_new_auxiliary && old == auxiliary_of(image)) {
                notes.warn(format!(
                    "{} is from an earlier image, but a GIS will apply it to the output; delete it",
                    shown(&old)
                ));
            }
        }
    }
    Ok(())
}

/// Saves the sidecars that the format needs, and notes what it loses. Returns whether an `.aux.xml`
/// was written.
fn keep(geo: &GeoTags, how: &Georeferencing, image: &Target, notes: &mut Notes) -> Result<bool> {
    let has_a_name = !is_stream(&image.path);
    match (how, geo.transform()) {
        (Georeferencing::Coordinates(shortcoming), _) => {
            if let Some(text) = shortcoming(geo) {
                notes.note(text);
            }
        }
        (Georeferencing::Tags, _) if geo.unkeyed_system().is_none() => {}
        (Georeferencing::Tags, Some(transform)) if has_a_name => {
            notes.note(
                "the coordinate system has no EPSG code, so it is in a .aux.xml beside the output",
            );
            save_auxiliary(geo, transform, image)?;
            return Ok(true);
        }
        (Georeferencing::Tags, _) => {
            notes.note("the coordinate system has no EPSG code, so the TIFF cannot name it")
        }
        (Georeferencing::Beside { world_file }, Some(transform)) if has_a_name => {
            let lacking = if geo.has_own_system() {
                ", but only .tif can name its coordinate system"
            } else {
                ""
            };
            notes.note(format!("this output format cannot hold the GeoTIFF tags, so files beside it place it on the map{lacking}"));
            save_world_file(transform, image, world_file)?;
            save_auxiliary(geo, transform, image)?;
            return Ok(true);
        }
        _ => notes.note(LOST),
    }
    Ok(false)
}

fn save_world_file(transform: Affine, image: &Target, extension: &str) -> Result<()> {
    let Affine { across, down, .. } = transform;
    let centre = transform.place(Point::default());
    let lines = [across, down, centre].map(|Point { x, y }| format!("{x}\n{y}\n"));
    save(image, image.path.with_extension(extension), &lines.concat())
}

/// Writes GDAL's own `.aux.xml`, the only sidecar from which GDAL takes a raster's coordinate
/// system.
fn save_auxiliary(geo: &GeoTags, transform: Affine, image: &Target) -> Result<()> {
    let mut xml = String::from("<PAMDataset>\n");
    if let Some(system) =
        geo.epsg().map(|code| format!("EPSG:{code}")).or(geo.unkeyed_system().map(String::from))
    {
        xml += &format!("  <SRS>{}</SRS>\n", partial_escape(system.replace(char::is_control, " ")));
    }
    let terms = transform.to_gdal().map(|term| term.to_string()).join(", ");
    xml += &format!("  <GeoTransform>{terms}</GeoTransform>\n</PAMDataset>\n");
    save(image, auxiliary_of(image), &xml)
}

fn auxiliary_of(image: &Target) -> PathBuf {
    image.path.with_added_extension("aux.xml")
}

fn save(image: &Target, path: PathBuf, text: &str) -> Result<()> {
    Target { path, ..*image }.save(|out| Ok(out.write_all(text.as_bytes())?))
}

//! GeoJSON: one feature for each branch, in map coordinates where the input has them.

use std::io::Write;

use anyhow::Result;
use thinning::{Cell, Point, Table};

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::geo::GeoTags;
use crate::thinned::FlatPage;
use crate::write::tables::{column_names, push_json_object};

pub const FORMAT: Definition = Definition {
    name: "geojson",
    extensions: &["geojson"],
    medium: Medium::Vectors,
    needs_shape: true,
    keeps_labels: true,
    georeferencing: Georeferencing::Coordinates(shortcoming),
    caveats: |_, _| {},
    encoding: Encoding::OnePage(write),
};

/// The EPSG code of longitude and latitude on WGS 84, which GeoJSON assumes unless told otherwise.
const DEFAULT_EPSG: u16 = 4326;

fn shortcoming(geo: &GeoTags) -> Option<&'static str> {
    if geo.transform().is_none() {
        Some("the GeoTIFF tags give no affine map, so the GeoJSON is in pixels")
    } else if geo.epsg().is_none() {
        Some(
            "the coordinate system has no EPSG code, so the GeoJSON cannot name it; \
             assign it with ogr2ogr -a_srs",
        )
    } else {
        None
    }
}

fn write(out: &mut dyn Write, page: &FlatPage<'_>, settings: &Settings) -> Result<()> {
    let geo = page.origin.metadata.geo.as_ref();
    let to_map = geo.and_then(GeoTags::transform);
    write!(out, r#"{{"type":"FeatureCollection","#)?;
    // RFC 7946 dropped the `crs` member, but GDAL and QGIS need it to recognise any other
    // coordinate system.
    if let Some(code) =
        geo.and_then(GeoTags::epsg).filter(|&code| to_map.is_some() && code != DEFAULT_EPSG)
    {
        write!(
            out,
            r#""crs":{{"type":"name","properties":{{"name":"urn:ogc:def:crs:EPSG::{code}"}}}},"#
        )?;
    }
    write!(out, r#""features":["#)?;
    let names = column_names(Table::Branches, settings.extras);
    let mut paths = page.thinned.paths(settings.simplify.unwrap_or(page.thinned.tolerance()))?;
    let mut properties = Vec::new();
    let mut separator = "";
    let mut written = Ok(());
    let add_feature = |row: &[Cell<'_>]| {
        let path = paths.next().unwrap_or_default();
        let on_the_map =
            path.into_iter().map(|point| to_map.map_or(point, |to_map| to_map.place(point)));
        properties.clear();
        push_json_object(&mut properties, &names, row);
        if written.is_ok() {
            written = feature(out, std::mem::replace(&mut separator, ","), &properties, on_the_map);
        }
    };
    page.with_source(|source| {
        page.thinned.for_each_row(Table::Branches, settings.extras, source, add_feature)
    })?;
    written?;
    Ok(writeln!(out, "\n]}}")?)
}

fn feature(
    out: &mut dyn Write,
    separator: &str,
    properties: &[u8],
    path: impl Iterator<Item = Point>,
) -> Result<()> {
    let points: Vec<_> = path.map(|point| [point.x, point.y]).collect();
    let (kind, coordinates) = match points[..] {
        [dot] => ("Point", serde_json::to_string(&dot)?),
        _ => ("LineString", serde_json::to_string(&points)?),
    };
    write!(out, "{separator}\n{{\"type\":\"Feature\",\"properties\":")?;
    out.write_all(properties)?;
    Ok(write!(out, r#","geometry":{{"type":"{kind}","coordinates":{coordinates}}}}}"#)?)
}

//! GeoJSON: one feature for each branch, in map coordinates where the input has them.

use std::io::{self, Write};

use super::table::{Cell, json_object};
use crate::picture::GeoTags;
use thinning::Graph;

/// Longitude and latitude on WGS 84, which GeoJSON assumes unless told otherwise.
const DEFAULT_EPSG: u16 = 4326;

/// `rows` holds the properties of each branch.
pub fn write<'a, const N: usize>(
    out: &mut dyn Write,
    graph: &Graph,
    rows: impl Iterator<Item = [(&'a str, Cell<'a>); N]>,
    geo: Option<&GeoTags>,
    tolerance: f64,
) -> io::Result<()> {
    let to_map = geo.and_then(GeoTags::pixel_to_map);
    write!(out, r#"{{"type":"FeatureCollection","#)?;
    // RFC 7946 dropped this member, but it is how GDAL and QGIS learn of another system.
    if let Some(code) =
        geo.and_then(GeoTags::epsg).filter(|&code| to_map.is_some() && code != DEFAULT_EPSG)
    {
        write!(
            out,
            r#""crs":{{"type":"name","properties":{{"name":"urn:ogc:def:crs:EPSG::{code}"}}}},"#
        )?;
    }
    write!(out, r#""features":["#)?;
    for (i, (branch, row)) in graph.branches().zip(rows).enumerate() {
        let mut points: Vec<_> = branch.simplified(tolerance).iter().map(|p| [p.x, p.y]).collect();
        if let Some(to_map) = &to_map {
            points.iter_mut().for_each(|point| *point = to_map(*point));
        }
        let (kind, coordinates) = match points[..] {
            [dot] => ("Point", serde_json::to_string(&dot)?),
            _ => ("LineString", serde_json::to_string(&points)?),
        };
        writeln!(out, "{}", if i == 0 { "" } else { "," })?;
        write!(out, r#"{{"type":"Feature","properties":{},"#, json_object(&row))?;
        write!(out, r#""geometry":{{"type":"{kind}","coordinates":{coordinates}}}}}"#)?;
    }
    writeln!(out, "\n]}}")
}

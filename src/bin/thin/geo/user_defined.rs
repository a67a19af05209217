//! A user-defined coordinate system: one that a GeoTIFF's keys define value by value, with no EPSG
//! code.

use anyhow::{Context, Result, bail};

use super::definition::{Coordinates, Definition, Ellipsoid, Parameters};
use super::tags::{GeoTags, MapUnit};
use super::wkt::Node;

// The keys of GeoTIFF 1.1. Where a method names its origin differently, it has another key for it.
const SEMI_MAJOR_AXIS: u16 = 2057;
const SEMI_MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const STANDARD_PARALLELS: [u16; 2] = [3078, 3079];
const ORIGIN_LATITUDE: &[u16] = &[3081, 3085, 3089];
const FALSE_EASTING: &[u16] = &[3082, 3086, 3090];
const FALSE_NORTHING: &[u16] = &[3083, 3087, 3091];
const SCALE: &[u16] = &[3092, 3093];
const AZIMUTH: u16 = 3094;
const GRID_ANGLE: u16 = 3096;

/// GDAL and ArcGIS put well-known text after these words where the keys have no name for a method.
const ESRI_TEXT: &str = "ESRI PE String = ";

pub fn definition(geo: &GeoTags) -> Result<Definition> {
    let citations = String::from_utf8_lossy(&geo.text);
    if let Some(node) = citations.split_once(ESRI_TEXT).and_then(|(_, text)| Node::horizontal(text))
    {
        return node.definition();
    }
    let ellipsoid = ellipsoid(geo);
    let metres = match geo.map_unit() {
        Some(MapUnit::Metres(metres)) => metres,
        Some(MapUnit::Degrees(degrees)) => {
            return Ok(Definition { ellipsoid, coordinates: Coordinates::Geographic(degrees) });
        }
        None if geo.has_own_system() => bail!("its coordinate system names no unit"),
        None => bail!("it has a place, but no coordinate system, as a .prj would give"),
    };
    if !geo.has_own_system() {
        return Ok(Definition { ellipsoid, coordinates: Coordinates::Local(metres) });
    }
    if let Some(parameters) = geo.key(PROJECTION).and_then(utm_zone) {
        return Definition::projected(ellipsoid, "Transverse Mercator", parameters, metres);
    }
    let method = geo.key(METHOD).context("its coordinate system names no projection")?;
    let first_of = |keys: &[u16]| keys.iter().find_map(|&key| geo.double(key));
    let parameters = Parameters {
        origin_latitude: first_of(ORIGIN_LATITUDE),
        standard_parallels: STANDARD_PARALLELS.map(|key| geo.double(key)),
        scale: first_of(SCALE),
        false_easting: first_of(FALSE_EASTING).map(|units| units * metres),
        false_northing: first_of(FALSE_NORTHING).map(|units| units * metres),
        azimuth: geo.double(AZIMUTH),
        grid_angle: geo.double(GRID_ANGLE),
    };
    Definition::projected(ellipsoid, &method_name(method), parameters, metres)
}

/// Reads the ellipsoid from the keys. One that is given only by a code is taken as WGS 84, since
/// the Earth's ellipsoids differ too little to matter.
fn ellipsoid(geo: &GeoTags) -> Ellipsoid {
    let Some(radius) = geo.double(SEMI_MAJOR_AXIS) else { return Ellipsoid::WGS_84 };
    match geo.double(SEMI_MINOR_AXIS) {
        Some(polar) => Ellipsoid { radius, flattening: 1.0 - polar / radius },
        None => Ellipsoid::new(radius, geo.double(INVERSE_FLATTENING).unwrap_or(0.0)),
    }
}

/// The parameters of a UTM zone, if the code names one of the 60 northern or 60 southern zones.
fn utm_zone(projection: u16) -> Option<Parameters> {
    let false_northing = match projection {
        16001..=16060 => 0.0,
        16101..=16160 => 1e7,
        _ => return None,
    };
    Some(Parameters {
        scale: Some(0.9996),
        false_easting: Some(5e5),
        false_northing: Some(false_northing),
        ..Parameters::default()
    })
}

fn method_name(method: u16) -> String {
    let name = match method {
        1 => "Transverse Mercator",
        3 => "Hotine Oblique Mercator",
        4 => "Laborde Oblique Mercator",
        7 => "Mercator",
        8 | 9 => "Lambert Conformal Conic",
        10 => "Lambert Azimuthal Equal Area",
        11 => "Albers",
        12 => "Azimuthal Equidistant",
        13 => "Equidistant Conic",
        14 => "Stereographic",
        15 => "Polar Stereographic",
        16 => "Oblique Stereographic",
        17 => "Equirectangular",
        18 => "Cassini",
        19 => "Gnomonic",
        20 => "Miller Cylindrical",
        21 => "Orthographic",
        22 => "Polyconic",
        23 => "Robinson",
        24 => "Sinusoidal",
        26 => "New Zealand Map Grid",
        27 => "Transverse Mercator (South Orientated)",
        28 => "Cylindrical Equal Area",
        9815 => "Hotine Oblique Mercator Azimuth Center",
        _ => return format!("GeoTIFF method {method}"),
    };
    name.into()
}

//! Distances on the ground, between places in a map's coordinates.

use anyhow::{Context, Result, ensure};
use geographiclib_rs::{Geodesic, InverseGeodesic};
use proj4rs::Proj;
use thinning::Point;

use super::definition::{Coordinates, Definition, Ellipsoid};
use super::tags::{GeoTags, MapUnit};
use super::wkt::Node;
use super::{epsg, user_defined};

/// The terms of a PROJ string that move between datums. They are dropped, since distances do not
/// need them and they could ask for files.
const DATUM_TERMS: [&str; 5] = ["+datum=", "+towgs84=", "+nadgrids=", "+geoidgrids=", "+pm="];

/// Projections that `proj4rs` lacks, and that are treated as flat grids. Each serves one city or
/// one island country, and keeps lengths there true to a few thousandths.
const TRUE_TO_SCALE: [&str; 3] = ["col_urban", "labrd", "nzmg"];

/// A body counts as the Earth if its radius differs from the Earth's by less than this share.
/// Tuned: a smaller value misses the spheres that stand for the Earth, and a larger one could take
/// in another planet.
const EARTH_LIKE: f64 = 0.005;

/// A coordinate system in which distances can be measured.
pub struct System {
    /// The ellipsoid of the Earth, or of another planet or moon.
    body: Geodesic,
    map: Map,
}

enum Map {
    /// Longitude and latitude, in a unit of this many degrees.
    Geographic(f64),
    /// A flat grid, in a unit of this many metres.
    Local(f64),
    /// A projection, and the longitude and latitude that it is converted to.
    Projected(Box<[Proj; 2]>),
}

impl System {
    pub fn of(geo: &GeoTags) -> Result<Self> {
        let Definition { ellipsoid, coordinates } = definition(geo)?;
        // A unit in the keys overrules that of the system's code.
        let map = match (coordinates, geo.map_unit().filter(|_| geo.epsg().is_some())) {
            (_, Some(MapUnit::Degrees(degrees))) | (Coordinates::Geographic(degrees), _) => {
                Map::Geographic(degrees)
            }
            (Coordinates::Local(metres), _) => Map::Local(metres),
            (Coordinates::Projected(terms), Some(MapUnit::Metres(metres))) => {
                projected(&terms, Some(metres))?
            }
            (Coordinates::Projected(terms), None) => projected(&terms, None)?,
        };
        let Ellipsoid { radius, flattening } = ellipsoid;
        ensure!(radius > 0.0 && (0.0..0.5).contains(&flattening), "its ellipsoid is impossible");
        // Maps that take the Earth for a sphere, as MODIS's do, still hold its true latitudes.
        let is_earth = (radius / Ellipsoid::WGS_84.radius - 1.0).abs() < EARTH_LIKE;
        let body = if is_earth { Geodesic::wgs84() } else { Geodesic::new(radius, flattening) };
        Ok(Self { body, map })
    }

    /// The distance between two places, in metres. Returns `None` if one of them is not on the
    /// globe.
    pub fn distance(&self, from: Point, to: Point) -> Option<f64> {
        if let Map::Local(metres) = self.map {
            return Some(from.distance(to) * metres);
        }
        let (from, to) = (self.degrees(from)?, self.degrees(to)?);
        Some(self.body.inverse(from.y, from.x, to.y, to.x))
    }

    /// Converts map coordinates to longitude and latitude, in degrees.
    fn degrees(&self, place: Point) -> Option<Point> {
        let degrees = match &self.map {
            Map::Geographic(degrees) => place * *degrees,
            Map::Local(_) => return None,
            Map::Projected(pair) => {
                let (x, y) =
                    proj4rs::adaptors::transform_xy(&pair[0], &pair[1], place.x, place.y).ok()?;
                Point::new(x.to_degrees(), y.to_degrees())
            }
        };
        // A map may reach past the date line, and a little past a pole.
        (degrees.x.abs() <= 720.0 && degrees.y.abs() <= 90.5)
            .then(|| Point::new(degrees.x, degrees.y.clamp(-90.0, 90.0)))
    }
}

/// Finds the definition from an EPSG code, or else from a sidecar's text, or else from the other
/// keys.
fn definition(geo: &GeoTags) -> Result<Definition> {
    let from_text = |text: &str| {
        if text.contains("+proj=") && !text.contains('[') {
            let is_geographic = text.contains("+proj=longlat") || text.contains("+proj=latlong");
            let coordinates = if is_geographic {
                Coordinates::Geographic(1.0)
            } else {
                Coordinates::Projected(text.into())
            };
            return Ok(Definition { ellipsoid: Ellipsoid::WGS_84, coordinates });
        }
        Node::horizontal(text).context("its coordinate system is not well-known text")?.definition()
    };
    match (geo.epsg().map(epsg::definition), &geo.system_text) {
        (Some(Ok(known)), _) => Ok(known),
        (_, Some(text)) if !text.starts_with("EPSG:") => from_text(text),
        (Some(Err(unknown)), _) if !matches!(geo.map_unit(), Some(MapUnit::Degrees(_))) => {
            Err(unknown)
        }
        _ => user_defined::definition(geo),
    }
}

/// Makes a map from a PROJ string. `metres` is the length of the map's unit, and overrules the unit
/// in the string.
fn projected(terms: &str, metres: Option<f64>) -> Result<Map> {
    let is_datum = |term: &str| DATUM_TERMS.iter().any(|name| term.starts_with(name));
    let mut terms: Vec<_> =
        terms.split_whitespace().filter(|term| !is_datum(term)).map(String::from).collect();
    if let Some(metres) = metres {
        terms.retain(|term| !term.starts_with("+units=") && !term.starts_with("+to_meter="));
        terms.push(format!("+to_meter={metres}"));
    }
    let method = terms.iter().find_map(|term| term.strip_prefix("+proj=")).unwrap_or_default();
    if TRUE_TO_SCALE.contains(&method) {
        let unit = terms.iter().find_map(|term| term.strip_prefix("+to_meter=")?.parse().ok());
        return Ok(Map::Local(unit.unwrap_or(1.0)));
    }
    let is_usable = |map: &Proj| map.has_inverse() && !map.is_latlong() && !map.is_geocent();
    let map = Proj::from_proj_string(&terms.join(" ")).ok().filter(is_usable);
    let map = map.with_context(|| format!("its projection, {method:?}, is not supported"))?;
    Ok(Map::Projected(Box::new([map, Proj::from_proj_string("+proj=longlat")?])))
}

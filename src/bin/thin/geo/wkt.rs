//! Parses coordinate systems from well-known text (WKT): version 1, ESRI's dialect of it, and
//! version 2.

use anyhow::{Context, Result};

use super::definition::{Coordinates, Definition, Ellipsoid, Parameters, is_same_name};

/// The deepest nesting that is parsed. No real system is nested half as deeply.
const DEEPEST: usize = 16;

const UNITS: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT"];

/// One node of the text, which has the form `KEYWORD[value, CHILD[...], ...]`.
pub struct Node<'a> {
    keyword: String,
    /// The node's strings and numbers, without their quotes.
    values: Vec<&'a str>,
    children: Vec<Node<'a>>,
}

impl<'a> Node<'a> {
    /// Parses the text, and returns the system of the map itself, without any vertical system or
    /// datum shift that comes with it.
    pub fn horizontal(text: &'a str) -> Option<Self> {
        let mut node = Self::parse(&mut { text }, 0)?;
        while matches!(&*node.keyword, "COMPD_CS" | "COMPOUNDCRS" | "BOUNDCRS" | "SOURCECRS") {
            node = node.children.into_iter().next()?;
        }
        Some(node)
    }

    /// Takes a node off the start of `text`.
    fn parse(text: &mut &'a str, depth: usize) -> Option<Self> {
        let (keyword, rest) = text.split_once(['[', '(']).filter(|_| depth < DEEPEST)?;
        let keyword = keyword.trim().to_ascii_uppercase();
        let mut node = Self { keyword, values: Vec::new(), children: Vec::new() };
        *text = rest;
        loop {
            *text = text.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
            if let Some(rest) = text.strip_prefix([']', ')']) {
                *text = rest;
                return Some(node);
            }
            let (value, rest) = match text.strip_prefix('"') {
                Some(quoted) => quoted.split_once('"')?,
                None => text.split_at(text.find([',', '[', '(', ']', ')'])?),
            };
            if rest.starts_with(['[', '(']) && !text.starts_with('"') {
                node.children.push(Self::parse(text, depth + 1)?);
            } else {
                node.values.push(value.trim());
                *text = rest;
            }
        }
    }

    /// The EPSG code of the whole system. The codes of the datum and units within it do not count.
    pub fn epsg(&self) -> Option<u32> {
        self.all(&["AUTHORITY", "ID"]).find_map(|id| match id.values[..] {
            ["EPSG", number, ..] => number.parse().ok(),
            _ => None,
        })
    }

    pub fn is_geographic(&self) -> bool {
        self.keyword.starts_with("GEO")
    }

    pub fn definition(&self) -> Result<Definition> {
        let unit = || self.unit().context("its coordinate system names no unit");
        if matches!(&*self.keyword, "LOCAL_CS" | "ENGCRS") {
            let coordinates = Coordinates::Local(unit()?);
            return Ok(Definition { ellipsoid: Ellipsoid::WGS_84, coordinates });
        }
        let ellipsoid = self.ellipsoid().context("its coordinate system names no ellipsoid")?;
        if self.is_geographic() {
            let coordinates = Coordinates::Geographic(unit()?.to_degrees());
            return Ok(Definition { ellipsoid, coordinates });
        }
        // GDAL adds a PROJ string where WKT 1 cannot express the projection.
        if let Some(extension) = self.child(&["EXTENSION"])
            && let ["PROJ4", terms] = extension.values[..]
        {
            return Ok(Definition { ellipsoid, coordinates: Coordinates::Projected(terms.into()) });
        }
        let conversion = self.child(&["CONVERSION"]).unwrap_or(self);
        let method =
            conversion.child(&["PROJECTION", "METHOD"]).and_then(|node| node.values.first());
        let method = method.context("its coordinate system names no projection")?;
        let radians = self.child(&["GEOGCS"]).and_then(Self::unit).unwrap_or(1_f64.to_radians());
        let parameters = conversion.parameters(radians, unit()?);
        // WKT 1 has one name for both forms of Krovak's projection.
        let first_axis = self.child(&["AXIS"]).and_then(|axis| axis.values.get(1));
        let runs_east = first_axis == Some(&"EAST") || parameters.grid_angle == Some(90.0);
        let method =
            if *method == "Krovak" && runs_east { "Krovak (North Orientated)" } else { method };
        Definition::projected(ellipsoid, method, parameters, unit()?)
    }

    /// Reads the projection's parameters. `radians` and `metres` are the units of the angles and
    /// lengths that name no unit of their own.
    fn parameters(&self, radians: f64, metres: f64) -> Parameters {
        let find = |names: &[&str], unit: f64| {
            let is_named = |name: &&str| names.iter().any(|known| is_same_name(known, name));
            let node =
                self.all(&["PARAMETER"]).find(|node| node.values.first().is_some_and(is_named))?;
            Some(node.number(1)? * node.unit().unwrap_or(unit))
        };
        // Angles are rounded: the text gives the size of a degree to only 15 digits, and a pole
        // must still come out at exactly 90.
        let angle = |names: &[&str]| Some((find(names, radians)?.to_degrees() * 1e9).round() / 1e9);
        Parameters {
            origin_latitude: angle(&[
                "Latitude of origin",
                "Latitude of center",
                "Latitude of natural origin",
                "Latitude of false origin",
                "Latitude of projection centre",
            ]),
            standard_parallels: [
                angle(&[
                    "Standard parallel 1",
                    "Latitude of 1st standard parallel",
                    "Latitude of standard parallel",
                ]),
                angle(&["Standard parallel 2", "Latitude of 2nd standard parallel"]),
            ],
            scale: find(
                &[
                    "Scale factor",
                    "Scale factor at natural origin",
                    "Scale factor at projection centre",
                    "Scale factor on initial line",
                    "Scale factor on pseudo standard parallel",
                    "Ellipsoid scaling factor",
                ],
                1.0,
            ),
            false_easting: find(
                &["False easting", "Easting at false origin", "Easting at projection centre"],
                metres,
            ),
            false_northing: find(
                &["False northing", "Northing at false origin", "Northing at projection centre"],
                metres,
            ),
            azimuth: angle(&["Azimuth", "Azimuth at projection centre", "Azimuth of initial line"]),
            grid_angle: angle(&[
                "Rectified grid angle",
                "Angle from rectified to skew grid",
                "XY plane rotation",
            ]),
        }
    }

    fn ellipsoid(&self) -> Option<Ellipsoid> {
        if matches!(&*self.keyword, "SPHEROID" | "ELLIPSOID") {
            let radius = self.number(1)? * self.unit().unwrap_or(1.0);
            return Some(Ellipsoid::new(radius, self.number(2)?));
        }
        self.children.iter().find_map(Self::ellipsoid)
    }

    /// The size of the node's unit, in metres or radians. WKT 2 may give it for each axis instead.
    fn unit(&self) -> Option<f64> {
        self.child(UNITS).or_else(|| self.child(&["AXIS"])?.child(UNITS))?.number(1)
    }

    fn number(&self, index: usize) -> Option<f64> {
        self.values.get(index)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    fn child(&self, keywords: &'static [&str]) -> Option<&Self> {
        self.all(keywords).next()
    }

    fn all(&self, keywords: &'static [&str]) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(|child| keywords.contains(&&*child.keyword))
    }
}

//! The definition of a coordinate system, whether it comes from well-known text or from GeoTIFF
//! keys.
//!
//! Only what decides lengths is kept. A datum shift or a central meridian moves every place, but
//! changes no distance.

use anyhow::{Result, bail};

/// A grad is a hundredth of a right angle.
pub const DEGREES_PER_GRAD: f64 = 0.9;

pub struct Definition {
    pub ellipsoid: Ellipsoid,
    pub coordinates: Coordinates,
}

#[derive(Clone, Copy)]
pub struct Ellipsoid {
    /// The radius at the equator, in metres.
    pub radius: f64,
    pub flattening: f64,
}

pub enum Coordinates {
    /// Longitude and latitude, in a unit of this many degrees.
    Geographic(f64),
    /// A site's own flat grid, in a unit of this many metres.
    Local(f64),
    /// A projection, as a PROJ string.
    Projected(String),
}

/// A projection's parameters, in degrees and metres.
#[derive(Default)]
pub struct Parameters {
    pub origin_latitude: Option<f64>,
    pub standard_parallels: [Option<f64>; 2],
    pub scale: Option<f64>,
    pub false_easting: Option<f64>,
    pub false_northing: Option<f64>,
    pub azimuth: Option<f64>,
    pub grid_angle: Option<f64>,
}

/// PROJ's name for each method, and the names that OGC, ESRI and EPSG give it.
#[rustfmt::skip]
const METHODS: &[(&str, &[&str])] = &[
    ("aea", &["Albers", "Albers Conic Equal Area", "Albers Equal Area"]),
    ("aeqd", &["Azimuthal Equidistant", "Modified Azimuthal Equidistant"]),
    ("cass", &["Cassini", "Cassini-Soldner"]),
    ("cea +lat_ts=30", &["Behrmann"]),
    ("cea", &["Cylindrical Equal Area", "Lambert Cylindrical Equal Area",
        "Lambert Cylindrical Equal Area (Spherical)"]),
    ("col_urban", &["Colombia Urban", "IGAC Plano Cartesiano"]),
    ("eqc", &["Equidistant Cylindrical", "Equidistant Cylindrical (Spherical)", "Equirectangular",
        "Plate Carree"]),
    ("eqdc", &["Equidistant Conic"]),
    ("eqearth", &["Equal Earth"]),
    ("gnom", &["Gnomonic"]),
    ("krovak", &["Krovak (North Orientated)", "Krovak Modified (North Orientated)"]),
    ("krovak +axis=swu", &["Krovak", "Krovak Modified"]),
    ("labrd", &["Laborde Oblique Mercator"]),
    ("laea", &["Lambert Azimuthal Equal Area", "Lambert Azimuthal Equal Area (Spherical)"]),
    ("lcc", &["Lambert Conformal Conic", "Lambert Conformal Conic 1SP", "Lambert Conformal Conic 2SP",
        "Lambert Conic Conformal (1SP)", "Lambert Conic Conformal (2SP)",
        "Lambert Conic Conformal (2SP Michigan)", "Lambert Conic Conformal (2SP Belgium)",
        "Lambert Conformal Conic 2SP Belgium"]),
    ("merc", &["Mercator", "Mercator 1SP", "Mercator 2SP", "Mercator (variant A)",
        "Mercator (variant B)"]),
    ("mill", &["Miller Cylindrical"]),
    ("moll", &["Mollweide"]),
    ("nzmg", &["New Zealand Map Grid"]),
    ("omerc", &["Hotine Oblique Mercator Azimuth Center", "Hotine Oblique Mercator (variant B)",
        "Rectified Skew Orthomorphic Center"]),
    ("omerc +no_uoff", &["Hotine Oblique Mercator", "Hotine Oblique Mercator (variant A)",
        "Hotine Oblique Mercator Azimuth Natural Origin", "Rectified Skew Orthomorphic Natural Origin"]),
    ("ortho", &["Orthographic"]),
    ("poly", &["American Polyconic", "Polyconic"]),
    ("robin", &["Robinson"]),
    ("sinu", &["Sinusoidal"]),
    ("stere", &["Stereographic"]),
    ("sterea", &["Double Stereographic", "Oblique Stereographic"]),
    ("tmerc", &["Gauss Kruger", "Transverse Mercator", "Transverse Mercator 3D"]),
    ("tmerc +axis=wsu", &["Transverse Mercator (South Orientated)"]),
    ("webmerc", &["Mercator Auxiliary Sphere", "Popular Visualisation Pseudo Mercator"]),
    (POLAR, &["Polar Stereographic", "Polar Stereographic (variant A)",
        "Polar Stereographic (variant B)", "Stereographic North Pole", "Stereographic South Pole"]),
];

/// A stand-in name for the polar stereographic method. PROJ calls it `stere` like the oblique one,
/// and tells the two apart by the latitude of origin.
const POLAR: &str = "polar";

/// Whether two names differ only in letter case, spaces and punctuation.
pub fn is_same_name(a: &str, b: &str) -> bool {
    let letters = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    letters(a) == letters(b)
}

impl Ellipsoid {
    pub const WGS_84: Self = Self { radius: 6_378_137.0, flattening: 1.0 / 298.257_223_563 };

    /// Makes an ellipsoid. An inverse flattening of 0 stands for a sphere.
    pub fn new(radius: f64, inverse_flattening: f64) -> Self {
        let flattening = if inverse_flattening > 1.0 { 1.0 / inverse_flattening } else { 0.0 };
        Self { radius, flattening }
    }
}

impl Definition {
    /// Defines a projected system from its method's name and parameters. `metres` is the length of
    /// the map's unit.
    pub fn projected(
        ellipsoid: Ellipsoid,
        method: &str,
        mut parameters: Parameters,
        metres: f64,
    ) -> Result<Self> {
        let is_named = |names: &[&str]| names.iter().any(|name| is_same_name(name, method));
        let Some(&(mut name, _)) = METHODS.iter().find(|(_, names)| is_named(names)) else {
            bail!(
                "its projection, {:?}, is not supported",
                method.chars().take(60).collect::<String>()
            );
        };
        let Parameters { origin_latitude, standard_parallels: [first, second], .. } = parameters;
        let mut flattening = ellipsoid.flattening;
        let mut true_scale_latitude = None;
        match name {
            "cea" | "eqc" | "merc" => true_scale_latitude = first,
            "lcc" => parameters.standard_parallels = [first.or(origin_latitude), second],
            "webmerc" => flattening = 0.0,
            POLAR => {
                let latitude = first.or(origin_latitude).unwrap_or(90.0);
                name = "stere";
                true_scale_latitude = Some(latitude).filter(|latitude| latitude.abs() < 90.0);
                parameters.origin_latitude = Some(90_f64.copysign(latitude));
            }
            _ => {}
        }
        let terms = [
            ("a", Some(ellipsoid.radius)),
            ("b", Some(ellipsoid.radius * (1.0 - flattening))),
            ("lat_0", parameters.origin_latitude),
            ("lat_1", parameters.standard_parallels[0]),
            ("lat_2", parameters.standard_parallels[1]),
            ("lat_ts", true_scale_latitude),
            ("k_0", parameters.scale),
            ("x_0", parameters.false_easting),
            ("y_0", parameters.false_northing),
            ("alpha", parameters.azimuth),
            ("gamma", parameters.grid_angle),
            ("to_meter", Some(metres)),
        ];
        let mut text = format!("+proj={name}");
        for (term, value) in terms {
            if let Some(value) = value {
                text += &format!(" +{term}={value}");
            }
        }
        Ok(Self { ellipsoid, coordinates: Coordinates::Projected(text) })
    }
}

//! Where an image lies on the Earth, in GeoTIFF's terms.

use thinning::Point;

use super::affine::Affine;
use super::definition::DEGREES_PER_GRAD;
use super::epsg;
use super::wkt::Node;

const MODEL_TYPE_KEY: u16 = 1024;
const RASTER_TYPE_KEY: u16 = 1025;
const GEOGRAPHIC_SYSTEM_KEY: u16 = 2048;
const ANGULAR_UNIT_KEY: u16 = 2054;
const LINEAR_UNIT_KEY: u16 = 3076;
const LINEAR_UNIT_SIZE_KEY: u16 = 3077;
const PROJECTED_SYSTEM_KEY: u16 = 3072;
const DOUBLES_TAG: u16 = 34736;
const MODEL_IS_PROJECTED: u16 = 1;
const MODEL_IS_GEOGRAPHIC: u16 = 2;
const PIXEL_IS_AREA: u16 = 1;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32767;

/// The six GeoTIFF tags. A tag that is absent is empty.
#[derive(Clone, Default, PartialEq)]
pub struct GeoTags {
    pub pixel_scale: Vec<f64>,
    pub tie_points: Vec<f64>,
    pub transformation: Vec<f64>,
    pub keys: Vec<u16>,
    pub doubles: Vec<f64>,
    /// The text values of the keys. It is kept as bytes, since the keys point into it by byte
    /// offset.
    pub text: Vec<u8>,
    /// The coordinate system as text, if a sidecar gave it.
    pub system_text: Option<String>,
}

/// The size of the unit of a map's coordinates, in degrees or in metres.
#[derive(Clone, Copy)]
pub enum MapUnit {
    Degrees(f64),
    Metres(f64),
}

impl GeoTags {
    /// Whether the tags place the image on a map, by an affine transform or by control points.
    pub fn has_a_place(&self) -> bool {
        !(self.transformation.is_empty() && self.tie_points.is_empty())
    }

    /// The affine transform from pixels to the map, or `None` if the tags give only control points.
    pub fn transform(&self) -> Option<Affine> {
        let point = Point::new;
        let (origin, across, down) =
            match (&self.transformation[..], &self.pixel_scale[..], &self.tie_points[..]) {
                (&[a, b, _, c, d, e, _, f, ..], _, _) => (point(c, f), point(a, d), point(b, e)),
                (_, &[sx, sy, ..], &[i, j, _, x, y, ..]) => {
                    (point(x - i * sx, y + j * sy), point(sx, 0.0), point(0.0, -sy))
                }
                _ => return None,
            };
        let centre = if self.key(RASTER_TYPE_KEY) == Some(PIXEL_IS_POINT) { 0.0 } else { 0.5 };
        Some(Affine { origin, across, down, centre }).filter(|affine| affine.is_finite())
    }

    /// Whether GDAL would show the image mirrored. It takes a negative scale in y for a writer's
    /// mistake, and drops the sign.
    pub fn is_mirrored_against_gdal(&self) -> bool {
        self.transformation.is_empty() && self.pixel_scale.get(1).is_some_and(|&down| down < 0.0)
    }

    /// Stores a transform as a scale and a tie point if north is up, and otherwise as a matrix.
    pub fn set_transform(&mut self, transform: Affine) {
        let shift = if self.key(RASTER_TYPE_KEY) == Some(PIXEL_IS_POINT) { 0.0 } else { -0.5 };
        let Point { x, y } = transform.place(Point::new(shift, shift));
        let Affine { across, down, .. } = transform;
        self.pixel_scale = Vec::new();
        self.tie_points = Vec::new();
        self.transformation = Vec::new();
        if across.x > 0.0 && across.y == 0.0 && down.x == 0.0 && down.y < 0.0 {
            self.pixel_scale = vec![across.x, -down.y, 0.0];
            self.tie_points = vec![0.0, 0.0, 0.0, x, y, 0.0];
        } else {
            let rows = [
                [across.x, down.x, 0.0, x],
                [across.y, down.y, 0.0, y],
                [0.0; 4],
                [0.0, 0.0, 0.0, 1.0],
            ];
            self.transformation = rows.concat();
        }
    }

    /// Replaces the keys with the EPSG code of a system that is given as text, if it has one.
    pub fn set_system(&mut self, text: &str) {
        let raster_type = self.key(RASTER_TYPE_KEY).unwrap_or(PIXEL_IS_AREA);
        let mut keys = vec![[RASTER_TYPE_KEY, 0, 1, raster_type]];
        self.system_text = Some(text.to_owned());
        let node = Node::horizontal(text);
        let code = match &node {
            Some(node) => node.epsg(),
            None => text.strip_prefix("EPSG:").and_then(|number| number.parse().ok()),
        };
        if let Some(code) = code.filter(|code| (1..USER_DEFINED.into()).contains(code)) {
            let code = code as u16;
            let is_geographic =
                node.map_or_else(|| epsg::is_geographic(code), |node| node.is_geographic());
            let (model, key) = if is_geographic {
                (MODEL_IS_GEOGRAPHIC, GEOGRAPHIC_SYSTEM_KEY)
            } else {
                (MODEL_IS_PROJECTED, PROJECTED_SYSTEM_KEY)
            };
            keys.insert(0, [MODEL_TYPE_KEY, 0, 1, model]);
            keys.push([key, 0, 1, code]);
        }
        // The header holds three version numbers and the number of keys.
        keys.insert(0, [1, 1, 0, keys.len() as u16]);
        self.keys = keys.concat();
        self.doubles = Vec::new();
        self.text = Vec::new();
    }

    /// The coordinate system as a sidecar gave it, if the keys cannot name it.
    pub fn unkeyed_system(&self) -> Option<&str> {
        self.system_text.as_deref().filter(|_| self.epsg().is_none())
    }

    /// Whether the keys define a system of their own, which only a GeoTIFF can carry.
    pub fn has_own_system(&self) -> bool {
        self.epsg().is_none() && self.key(MODEL_TYPE_KEY).is_some()
    }

    /// The coordinate system's EPSG code, unless the file defines a system of its own.
    pub fn epsg(&self) -> Option<u16> {
        let geographic = self.key(MODEL_TYPE_KEY) == Some(MODEL_IS_GEOGRAPHIC);
        let code = self.key(if geographic { GEOGRAPHIC_SYSTEM_KEY } else { PROJECTED_SYSTEM_KEY });
        code.filter(|code| (1..USER_DEFINED).contains(code))
    }

    /// The unit of the map's coordinates, if the keys name one. It overrules the unit that the
    /// system's EPSG code implies.
    pub fn map_unit(&self) -> Option<MapUnit> {
        let is_geographic = self.key(MODEL_TYPE_KEY) == Some(MODEL_IS_GEOGRAPHIC);
        Some(match self.key(if is_geographic { ANGULAR_UNIT_KEY } else { LINEAR_UNIT_KEY })? {
            // These are EPSG's codes for the metre, foot, US survey foot and kilometre.
            9001 => MapUnit::Metres(1.0),
            9002 => MapUnit::Metres(0.3048),
            9003 => MapUnit::Metres(1200.0 / 3937.0),
            9036 => MapUnit::Metres(1000.0),
            USER_DEFINED if !is_geographic => MapUnit::Metres(self.double(LINEAR_UNIT_SIZE_KEY)?),
            // These are EPSG's codes for the degree, which has two, and the grad.
            9102 | 9122 => MapUnit::Degrees(1.0),
            9105 => MapUnit::Degrees(DEGREES_PER_GRAD),
            _ => return None,
        })
    }

    /// The value of a key that points into the tag of doubles.
    pub(super) fn double(&self, name: u16) -> Option<f64> {
        let mut entries = self.keys.as_chunks::<4>().0.iter().skip(1);
        let entry = entries.find(|entry| entry[..2] == [name, DOUBLES_TAG])?;
        self.doubles.get(usize::from(entry[3])).copied()
    }

    /// The value of a key that holds its value itself. After a header, each key is four numbers:
    /// its name, the tag that holds its value (0 for the key itself), a count, and the value.
    pub(super) fn key(&self, name: u16) -> Option<u16> {
        let mut entries = self.keys.as_chunks::<4>().0.iter().skip(1);
        entries.find(|entry| entry[..2] == [name, 0]).map(|entry| entry[3])
    }
}

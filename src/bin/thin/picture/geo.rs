//! Where a GeoTIFF lies on the Earth.

const MODEL_TYPE_KEY: u16 = 1024;
const RASTER_TYPE_KEY: u16 = 1025;
const GEOGRAPHIC_SYSTEM_KEY: u16 = 2048;
const PROJECTED_SYSTEM_KEY: u16 = 3072;
const MODEL_IS_GEOGRAPHIC: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32767;

/// The six GeoTIFF tags, unchanged. An absent one is empty.
#[derive(Clone, Default, PartialEq)]
pub struct GeoTags {
    pub pixel_scale: Vec<f64>,
    pub tie_points: Vec<f64>,
    pub transformation: Vec<f64>,
    pub keys: Vec<u16>,
    pub doubles: Vec<f64>,
    /// The keys point into this by byte.
    pub text: Vec<u8>,
}

impl GeoTags {
    /// Maps a pixel's column and row to the map coordinates of its centre, if the tags give an
    /// affine map and not just control points.
    pub fn pixel_to_map(&self) -> Option<impl Fn([f64; 2]) -> [f64; 2] + use<>> {
        let matrix = match (&self.transformation[..], &self.pixel_scale[..], &self.tie_points[..]) {
            (&[a, b, _, c, d, e, _, f, ..], _, _) => [a, b, c, d, e, f],
            (_, &[sx, sy, ..], &[i, j, _, x, y, ..]) => [sx, 0.0, x - i * sx, 0.0, -sy, y + j * sy],
            _ => return None,
        };
        let centre = if self.key(RASTER_TYPE_KEY) == Some(PIXEL_IS_POINT) { 0.0 } else { 0.5 };
        let [a, b, c, d, e, f] = matrix;
        matrix.iter().all(|term| term.is_finite()).then_some(move |[x, y]: [f64; 2]| {
            let (x, y) = (x + centre, y + centre);
            [a * x + b * y + c, d * x + e * y + f]
        })
    }

    /// The coordinate system's EPSG code, unless the file defines a system of its own.
    pub fn epsg(&self) -> Option<u16> {
        let geographic = self.key(MODEL_TYPE_KEY) == Some(MODEL_IS_GEOGRAPHIC);
        let code = self.key(if geographic { GEOGRAPHIC_SYSTEM_KEY } else { PROJECTED_SYSTEM_KEY });
        code.filter(|code| (1..USER_DEFINED).contains(code))
    }

    /// After a header, the keys come in fours: name, where the value is (0: here), count, value.
    fn key(&self, name: u16) -> Option<u16> {
        let mut entries = self.keys.as_chunks::<4>().0.iter().skip(1);
        entries.find(|entry| entry[..2] == [name, 0]).map(|entry| entry[3])
    }
}

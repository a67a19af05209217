//! TIFF files built tag by tag: valid ones as other programs write them, and invalid ones.

use std::collections::BTreeMap;

use tiff::tags::{Tag, Type};

pub const SIDE: usize = 200;

/// A grid of bars five pixels wide, which reach the edges.
pub fn grid(x: usize, y: usize) -> bool {
    x % 50 < 5 || y % 60 < 5
}

pub const GRID_PIXELS: u64 = 7600;

#[derive(Clone)]
pub struct Directory {
    /// The type and the bytes of each tag.
    tags: BTreeMap<u16, (Type, Vec<u8>)>,
    data: Vec<u8>,
    child: Option<Box<Directory>>,
}

impl Directory {
    /// Makes a grey image that is stored in one strip.
    pub fn new(width: usize, height: usize, depth: u32, data: Vec<u8>) -> Self {
        let empty = Self { tags: BTreeMap::new(), data, child: None };
        let sized =
            empty.longs(Tag::ImageWidth, &[width as u32]).longs(Tag::ImageLength, &[height as u32]);
        sized.longs(Tag::BitsPerSample, &[depth]).longs(Tag::PhotometricInterpretation, &[1])
    }

    pub fn bytes(value: impl Fn(usize, usize) -> u8) -> Self {
        Self::square(8, |x, y| [value(x, y)])
    }

    /// Makes the [`grid`] in bytes of this value, on 0.
    pub fn grid(value: u8) -> Self {
        Self::bytes(|x, y| value * u8::from(grid(x, y)))
    }

    pub fn words(value: impl Fn(usize, usize) -> u16) -> Self {
        Self::square(16, |x, y| value(x, y).to_le_bytes())
    }

    pub fn floats(value: impl Fn(usize, usize) -> f32) -> Self {
        Self::square(32, |x, y| value(x, y).to_le_bytes()).longs(Tag::SampleFormat, &[3])
    }

    pub fn square<const N: usize>(depth: u32, pixel: impl Fn(usize, usize) -> [u8; N]) -> Self {
        let data = (0..SIDE * SIDE).flat_map(|i| pixel(i % SIDE, i / SIDE));
        Self::new(SIDE, SIDE, depth, data.collect())
    }

    pub fn longs(self, tag: Tag, values: &[u32]) -> Self {
        self.with(tag, Type::LONG, values.iter().flat_map(|value| value.to_le_bytes()).collect())
    }

    pub fn doubles(self, tag: Tag, values: &[f64]) -> Self {
        self.with(tag, Type::DOUBLE, values.iter().flat_map(|value| value.to_le_bytes()).collect())
    }

    pub fn text(self, tag: Tag, text: impl AsRef<[u8]>) -> Self {
        self.with(tag, Type::ASCII, [text.as_ref(), &[0]].concat())
    }

    pub fn described(self, description: impl AsRef<[u8]>) -> Self {
        self.text(Tag::ImageDescription, description)
    }

    /// Adds the same resolution along both axes.
    pub fn resolution(self, pixels_per_unit: u32) -> Self {
        self.longs(Tag::XResolution, &[pixels_per_unit]).longs(Tag::YResolution, &[pixels_per_unit])
    }

    /// Makes the samples indices into a palette of all reds, all greens and then all blues.
    pub fn palette(self, entries: &[u32]) -> Self {
        self.longs(Tag::PhotometricInterpretation, &[3]).longs(Tag::ColorMap, entries)
    }

    /// Adds GeoTIFF tags for pixels of 10 metres in UTM zone 33.
    pub fn on_the_map(self) -> Self {
        self.placed([5e5, 4e6], [10.0; 2]).in_system(32633)
    }

    /// Puts the top left corner at a place on the map, and gives the pixels these sides.
    pub fn placed(self, [x, y]: [f64; 2], [across, down]: [f64; 2]) -> Self {
        self.doubles(Tag::ModelPixelScaleTag, &[across, down, 0.0])
            .doubles(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, x, y, 0.0])
    }

    /// Names a projected system by its EPSG code.
    pub fn in_system(self, code: u32) -> Self {
        self.longs(Tag::GeoKeyDirectoryTag, &[1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, code])
    }

    /// Says that places are longitudes and latitudes in WGS 84.
    pub fn in_degrees(self) -> Self {
        self.longs(Tag::GeoKeyDirectoryTag, &[1, 1, 0, 2, 1024, 0, 1, 2, 2048, 0, 1, 4326])
    }

    pub fn with_child(self, child: Self) -> Self {
        Self { child: Some(Box::new(child)), ..self }
    }

    fn with(mut self, tag: Tag, field_type: Type, bytes: Vec<u8>) -> Self {
        self.tags.insert(tag.to_u16(), (field_type, bytes));
        self
    }

    /// Appends this directory to `file`, and returns its offset. The data of the first directory
    /// written is at offset 8.
    fn append_to(mut self, file: &mut Vec<u8>, next: u32) -> u32 {
        if !self.tags.contains_key(&Tag::StripOffsets.to_u16()) {
            let length = self.data.len() as u32;
            self = self
                .longs(Tag::StripOffsets, &[file.len() as u32])
                .longs(Tag::StripByteCounts, &[length]);
        }
        file.append(&mut self.data);
        if let Some(child) = self.child.take() {
            self = self.longs(Tag::SubIfd, &[child.append_to(file, 0)]);
        }
        let mut entries = (self.tags.len() as u16).to_le_bytes().to_vec();
        for (tag, (field_type, bytes)) in self.tags {
            let size = match field_type {
                Type::DOUBLE => 8,
                Type::LONG => 4,
                _ => 1,
            };
            entries.extend([tag, field_type.to_u16()].map(u16::to_le_bytes).concat());
            entries.extend(((bytes.len() / size) as u32).to_le_bytes());
            if bytes.len() <= 4 {
                entries.extend(bytes.iter().chain(&[0; 4]).take(4));
            } else {
                entries.extend((file.len() as u32).to_le_bytes());
                file.extend(bytes);
            }
        }
        let start = file.len() as u32;
        file.extend(entries.into_iter().chain(next.to_le_bytes()));
        start
    }
}

pub fn tiff(directories: impl Into<Vec<Directory>>) -> Vec<u8> {
    let mut file = b"II*\0....".to_vec();
    let backwards = directories.into().into_iter().rev();
    let first = backwards.fold(0, |next, directory| directory.append_to(&mut file, next));
    file[4..8].copy_from_slice(&first.to_le_bytes());
    file
}

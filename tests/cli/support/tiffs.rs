//! TIFF files built tag by tag: valid ones as other programs write them, and invalid ones.

use std::collections::BTreeMap;

pub const SIDE: usize = 200;

/// A grid of bars five pixels wide, which reach the edges.
pub fn grid(x: usize, y: usize) -> bool {
    x % 50 < 5 || y % 60 < 5
}

pub const GRID_PIXELS: u64 = 7600;

#[derive(Clone)]
pub struct Directory {
    /// The type and the bytes of each tag.
    tags: BTreeMap<u16, (u16, Vec<u8>)>,
    data: Vec<u8>,
    child: Option<Box<Directory>>,
}

impl Directory {
    /// Makes a grey image that is stored in one strip.
    pub fn new(width: usize, height: usize, depth: u32, data: Vec<u8>) -> Self {
        let empty = Self { tags: BTreeMap::new(), data, child: None };
        let sized = empty.longs(256, &[width as u32]).longs(257, &[height as u32]);
        sized.longs(258, &[depth]).longs(262, &[1])
    }

    pub fn bytes(value: impl Fn(usize, usize) -> u8) -> Self {
        Self::square(8, |x, y| [value(x, y)])
    }

    pub fn words(value: impl Fn(usize, usize) -> u16) -> Self {
        Self::square(16, |x, y| value(x, y).to_le_bytes())
    }

    pub fn floats(value: impl Fn(usize, usize) -> f32) -> Self {
        Self::square(32, |x, y| value(x, y).to_le_bytes()).longs(339, &[3])
    }

    pub fn square<const N: usize>(depth: u32, pixel: impl Fn(usize, usize) -> [u8; N]) -> Self {
        let data = (0..SIDE * SIDE).flat_map(|i| pixel(i % SIDE, i / SIDE));
        Self::new(SIDE, SIDE, depth, data.collect())
    }

    pub fn longs(self, tag: u16, values: &[u32]) -> Self {
        self.with(tag, 4, values.iter().flat_map(|value| value.to_le_bytes()).collect())
    }

    pub fn doubles(self, tag: u16, values: &[f64]) -> Self {
        self.with(tag, 12, values.iter().flat_map(|value| value.to_le_bytes()).collect())
    }

    pub fn text(self, tag: u16, text: impl AsRef<[u8]>) -> Self {
        self.with(tag, 2, [text.as_ref(), &[0]].concat())
    }

    /// Adds GeoTIFF tags for pixels of 10 metres in UTM zone 33.
    pub fn on_the_map(self) -> Self {
        self.doubles(33550, &[10.0, 10.0, 0.0])
            .doubles(33922, &[0.0, 0.0, 0.0, 5e5, 4e6, 0.0])
            .longs(34735, &[1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 32633])
    }

    pub fn with_child(self, child: Self) -> Self {
        Self { child: Some(Box::new(child)), ..self }
    }

    fn with(mut self, tag: u16, field_type: u16, bytes: Vec<u8>) -> Self {
        self.tags.insert(tag, (field_type, bytes));
        self
    }

    /// Appends this directory to `file`, and returns its offset. The data of the first directory
    /// written is at offset 8.
    fn append_to(mut self, file: &mut Vec<u8>, next: u32) -> u32 {
        if !self.tags.contains_key(&273) {
            let length = self.data.len() as u32;
            self = self.longs(273, &[file.len() as u32]).longs(279, &[length]);
        }
        file.append(&mut self.data);
        if let Some(child) = self.child.take() {
            self = self.longs(330, &[child.append_to(file, 0)]);
        }
        let mut entries = (self.tags.len() as u16).to_le_bytes().to_vec();
        for (tag, (field_type, bytes)) in self.tags {
            let size = [1, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8][usize::from(field_type)];
            entries.extend([tag, field_type].map(u16::to_le_bytes).concat());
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

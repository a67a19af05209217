//! What a TIFF's pixels store.

use tiff::tags::{PhotometricInterpretation as Photometric, SampleFormat, Tag};

use thinning::Polarity;

use super::directory::Directory;
use crate::binarize::Labelling;
use crate::decoded::{Meaning, Number};

#[derive(Clone)]
pub struct Samples {
    pub number: Number,
    pub depth: usize,
    pub channels: usize,
    photometric: Photometric,
    palette: Vec<[u8; 4]>,
}

/// An object without a label is always stored as 1, which is what a GIS shows as the pixel's value.
impl Samples {
    pub fn bits(polarity: Polarity) -> Self {
        let photometric = if polarity == Polarity::Dark {
            Photometric::WhiteIsZero
        } else {
            Photometric::BlackIsZero
        };
        Self { number: Number::Unsigned, depth: 1, channels: 1, photometric, palette: Vec::new() }
    }

    /// Stores a byte for each pixel, because ImageJ cannot open 1-bit images that are compressed or
    /// in a stack. A palette shows the value 1 in the object's tone.
    pub fn bytes(polarity: Polarity) -> Self {
        let object = if polarity == Polarity::Light { u8::MAX } else { 0 };
        let mut palette = vec![[object; 4]; 256];
        palette[0] = [!object; 4];
        Self { depth: 8, photometric: Photometric::RGBPalette, palette, ..Self::bits(polarity) }
    }

    pub fn labels(&Labelling { ref meaning, number, depth, .. }: &Labelling) -> Self {
        let grey = Self { number, depth, ..Self::bits(Polarity::Light) };
        match meaning {
            Meaning::Colours => Self {
                number: Number::Unsigned,
                depth: 8,
                channels: 3,
                photometric: Photometric::RGB,
                ..grey
            },
            Meaning::Indices(palette) if depth <= 16 => {
                Self { photometric: Photometric::RGBPalette, palette: palette.clone(), ..grey }
            }
            _ => grey,
        }
    }

    pub fn bytes_in_a_pixel(&self) -> usize {
        self.channels * self.depth / 8
    }

    /// Returns the bytes that store a label in one pixel, padded at the end to eight bytes.
    pub fn encode(&self, label: i64) -> [u8; 8] {
        if self.channels == 3 {
            (label << 40).to_be_bytes()
        } else {
            self.number.encode(self.depth, label)
        }
    }

    /// Returns OME's name for the pixel type.
    pub fn type_name(&self) -> String {
        if self.depth == 1 { "bit".into() } else { self.number.name(self.depth) }
    }

    pub fn describe(&self, tags: &mut Directory) {
        tags.shorts(Tag::SamplesPerPixel, &[self.channels as u16]);
        tags.shorts(Tag::BitsPerSample, &[self.depth as u16].repeat(self.channels));
        tags.shorts(Tag::PhotometricInterpretation, &[self.photometric.to_u16()]);
        match self.number {
            Number::Unsigned => {}
            Number::Signed => tags.shorts(Tag::SampleFormat, &[SampleFormat::Int.to_u16()]),
            Number::Float => tags.shorts(Tag::SampleFormat, &[SampleFormat::IEEEFP.to_u16()]),
        }
        if !self.palette.is_empty() {
            // Multiplying by 257 widens a tone from 8 bits to 16, so that 255 becomes 65535.
            let tone = |channel: usize, index: usize| {
                self.palette.get(index).map_or(0, |entry| 257 * u16::from(entry[channel]))
            };
            let map = (0..3)
                .flat_map(|channel| (0..1 << self.depth).map(move |index| tone(channel, index)));
            tags.shorts(Tag::ColorMap, &map.collect::<Vec<_>>());
        }
    }
}

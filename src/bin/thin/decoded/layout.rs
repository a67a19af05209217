//! How a decoder's rows of bytes are to be understood.

use thinning::for_decoders::clamp_to_f32;

/// The type of a sample.
#[derive(Clone, Copy, PartialEq)]
pub enum Number {
    Unsigned,
    Signed,
    Float,
}

impl Number {
    /// The name that OME and NRRD have for a sample of `depth` bits.
    pub fn name(self, depth: usize) -> String {
        match (self, depth) {
            (Self::Unsigned, _) => format!("uint{depth}"),
            (Self::Signed, _) => format!("int{depth}"),
            (Self::Float, 32) => "float".into(),
            (Self::Float, _) => "double".into(),
        }
    }

    /// The little-endian bytes of a label in a sample of `depth` bits, padded at the end to eight.
    pub fn encode(self, depth: usize, label: i64) -> [u8; 8] {
        match (self, depth) {
            (Self::Float, 32) => u64::from((label as f32).to_bits()).to_le_bytes(),
            (Self::Float, _) => (label as f64).to_le_bytes(),
            _ => label.to_le_bytes(),
        }
    }
}

#[derive(Clone, PartialEq)]
pub enum Colour {
    Grey,
    /// Grey in which 0 is white.
    InvertedGrey,
    Rgb,
    Cmyk,
    /// Indices into a palette of 8-bit red, green, blue and alpha.
    Palette(Vec<[u8; 4]>),
}

impl Colour {
    /// Whether a pixel can be anything but grey.
    pub fn has_hue(&self) -> bool {
        match self {
            Self::Palette(entries) => entries.iter().any(|&[r, g, b, _]| r != g || g != b),
            _ => self.channels() > 1,
        }
    }

    pub fn channels(&self) -> usize {
        match self {
            Self::Grey | Self::InvertedGrey | Self::Palette(_) => 1,
            Self::Rgb => 3,
            Self::Cmyk => 4,
        }
    }
}

/// How a file marks the pixels that are hidden.
#[derive(Clone, PartialEq)]
pub enum Alpha {
    Opaque,
    /// One of the channels is opacity.
    Channel {
        index: usize,
        premultiplied: bool,
    },
    /// The pixels with these values in their colour channels are transparent.
    Key(Vec<f64>),
    /// The pixels with this value, or NaN, in all their colour channels were not measured.
    NoData(f64),
}

/// The format of a decoder's rows. Samples are big-endian and packed with no gaps. A row, or each
/// plane of a row, ends on a byte boundary.
#[derive(Clone)]
pub struct Layout {
    pub width: usize,
    pub height: usize,
    /// The number of bits in a sample.
    pub depth: usize,
    pub number: Number,
    pub colour: Colour,
    /// The number of samples in a pixel. The colour channels come first. Of the others, only alpha
    /// is used.
    pub channels: usize,
    /// Whether a row holds one channel after another, rather than one pixel after another.
    pub planar: bool,
    pub alpha: Alpha,
    /// The value of white, if it is not the largest that fits.
    pub white: Option<f64>,
    /// If this is set, signed values are stored as unsigned 16-bit numbers, to which it is added.
    pub offset: Option<f64>,
}

/// How the numbers in a file stand to the values that its own program shows.
#[derive(Clone, Copy)]
pub enum Numbering {
    Plain,
    /// This offset is added to each number, as it is read.
    Shifted(f64),
    /// The numbers are read as they are, but its program shows some function of them.
    Calibrated,
}

impl Layout {
    /// Makes a layout that is opaque, unsigned and interleaved.
    pub fn new(width: usize, height: usize, depth: usize, colour: Colour) -> Self {
        let number = Number::Unsigned;
        let channels = colour.channels();
        let alpha = Alpha::Opaque;
        Self {
            width,
            height,
            depth,
            number,
            colour,
            channels,
            planar: false,
            alpha,
            white: None,
            offset: None,
        }
    }

    /// Adds one more channel, for opacity.
    pub fn with_alpha(self) -> Self {
        let alpha = Alpha::Channel { index: self.channels, premultiplied: false };
        Self { channels: self.channels + 1, alpha, ..self }
    }

    /// Sets the no-data value. It is clamped and rounded like a sample, so that the two compare
    /// equal.
    pub fn with_no_data(self, value: f64) -> Self {
        let value = match (self.number, self.depth) {
            (Number::Float, 32) => (clamp_to_f32(value) as f32).into(),
            _ => clamp_to_f32(value),
        };
        Self { alpha: Alpha::NoData(value), ..self }
    }

    /// The bits that a file needs to hold each of the values as it is.
    pub fn value_depth(&self) -> usize {
        if self.offset.is_some_and(|offset| offset < i16::MIN.into()) { 32 } else { self.depth }
    }

    /// Whether any pixel could be less than opaque.
    pub fn has_transparency(&self) -> bool {
        let is_clear = |entry: &[u8; 4]| entry[3] != u8::MAX;
        self.alpha != Alpha::Opaque
            || matches!(&self.colour, Colour::Palette(all) if all.iter().any(is_clear))
    }

    /// Whether the numbers in the file are the tones.
    pub fn stores_its_tones(&self) -> bool {
        self.colour == Colour::Grey && self.depth > 1
    }

    /// Whether the numbers in the file become the tones without any arithmetic.
    pub fn is_plain_grey(&self) -> bool {
        self.stores_its_tones() && !matches!(self.alpha, Alpha::Channel { premultiplied: true, .. })
    }

    /// Whether the rows of both have the same samples in the same places.
    pub fn is_stored_like(&self, other: &Self) -> bool {
        let form = |it: &Self| (it.width, it.height, it.depth, it.number, it.channels, it.planes());
        form(self) == form(other)
    }

    pub fn planes(&self) -> usize {
        if self.planar { self.channels } else { 1 }
    }

    /// The bytes that `pixels` pixels take up in one plane.
    pub fn bytes_for(&self, pixels: usize) -> usize {
        (pixels * (self.channels / self.planes()) * self.depth).div_ceil(8)
    }

    pub fn row_bytes(&self) -> usize {
        self.planes() * self.bytes_for(self.width)
    }

    /// The value of a sample that is white, or opaque.
    pub fn full_scale(&self) -> f64 {
        self.white.unwrap_or(match self.number {
            Number::Unsigned => (u64::MAX >> (64 - self.depth)) as f64,
            Number::Signed => (i64::MAX >> (64 - self.depth)) as f64,
            Number::Float => 1.0,
        })
    }
}

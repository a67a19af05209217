//! Gathers any decoder's rows into an image, so that every format is understood alike.

use anyhow::Result;
use thinning::Bitmap;
use thinning::for_decoders::{ChannelsBuilder, Plane, Tone, TwoValued};

use super::row::Row;
use super::{Alpha, Colour, Content, DecodedPage, Layout, Meaning, Metadata, Number, Raster};
use crate::support::packed::push_bytes;

/// Builds an image row by row, from the top.
pub trait Assembler {
    /// Takes the next row, of at least [`Layout::row_bytes`] bytes.
    fn push_row(&mut self, row: &[u8]) -> Result<()>;

    fn finish(self: Box<Self>, metadata: Metadata) -> DecodedPage;
}

/// What to keep of the pixels, beside their tones and their opacity.
#[derive(Clone, Copy, Default)]
pub struct Keep {
    /// Asks for the numbers as the file stores them.
    pub values: bool,
    /// Asks for red, green and blue, or grey.
    pub colours: bool,
}

/// Chooses the assembler with the smallest type that holds the layout's samples.
pub fn assembler(layout: &Layout, mut keep: Keep) -> Result<Box<dyn Assembler>> {
    let is_grey = matches!(layout.colour, Colour::Grey | Colour::InvertedGrey);
    let is_bilevel = is_grey && layout.channels == 1 && layout.alpha == Alpha::Opaque;
    // Pixels amid no data may be classes. The test for that needs their stored numbers, not their
    // tones.
    let has_classes = matches!(layout.alpha, Alpha::NoData(_)) && layout.colour.channels() == 1;
    keep.values = (keep.values || has_classes) && !layout.stores_its_tones();
    Ok(match (layout.number, layout.depth) {
        (Number::Unsigned, 1) if is_bilevel && !(keep.values && keep.colours) => {
            Box::new(Bilevel::new(layout, keep.values)?)
        }
        (Number::Unsigned, ..=8) => Box::new(Planes::<u8>::new(layout, keep)),
        (Number::Unsigned, ..=16) => Box::new(Planes::<u16>::new(layout, keep)),
        (_, ..=24) | (Number::Float, 32) if layout.is_plain_grey() => {
            Box::new(Planes::<f32>::new(layout, keep))
        }
        _ => Box::new(Planes::<f64>::new(layout, keep)),
    })
}

/// The assembler for plain 1-bit images, whose rows go straight into bitmaps.
struct Bilevel {
    tones: TwoValued,
    stored: Option<TwoValued>,
}

impl Bilevel {
    fn new(layout: &Layout, keeps_values: bool) -> Result<Self> {
        let empty = |values| -> Result<TwoValued> {
            Ok(TwoValued { values, is_second: Bitmap::with_capacity(layout.width, layout.height)? })
        };
        Ok(Self {
            tones: empty(if layout.colour == Colour::Grey { [0.0, 255.0] } else { [255.0, 0.0] })?,
            stored: keeps_values.then(|| empty([0.0, 1.0])).transpose()?,
        })
    }
}

impl Assembler for Bilevel {
    fn push_row(&mut self, row: &[u8]) -> Result<()> {
        for channel in [&mut self.tones].into_iter().chain(&mut self.stored) {
            push_bytes(&mut channel.is_second, row)?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>, metadata: Metadata) -> DecodedPage {
        let black = if self.tones.values[0] == 0.0 { 0.0 } else { 1.0 };
        let mut raster = Raster::opaque(Box::new(self.tones), 255.0);
        if let Some(stored) = self.stored {
            raster.channels.stored = Some(Box::new(stored));
            raster.meaning = Meaning::Greys { black, white: 1.0 - black };
        }
        DecodedPage::new(Content::Raster(raster), metadata)
    }
}

/// The assembler for all but plain 1-bit images. It fills one plane for each kind of value.
struct Planes<T> {
    row: Row<T>,
    builder: ChannelsBuilder<T>,
    stored: Option<Stored<T>>,
}

/// The numbers as the file stores them.
enum Stored<T> {
    Samples(Plane<T>),
    /// Colours as `0xRRGGBB`. Any number of 24 bits is exact in an `f32`.
    Colours(Plane<f32>),
}

impl<T: Tone> Planes<T> {
    fn new(layout: &Layout, keep: Keep) -> Self {
        let mut builder = ChannelsBuilder::new(layout.height, layout.colour.has_hue());
        if layout.has_transparency() {
            builder.keep_opacity();
        }
        if keep.colours {
            builder.keep_colours();
        }
        Self {
            row: Row::new(layout.clone()),
            builder,
            stored: keep.values.then(|| match layout.colour.channels() {
                1 => Stored::Samples(Plane::new(layout.height)),
                _ => Stored::Colours(Plane::new(layout.height)),
            }),
        }
    }
}

impl<T: Tone> Assembler for Planes<T> {
    fn push_row(&mut self, bytes: &[u8]) -> Result<()> {
        self.row.load(bytes);
        if let Some(Stored::Samples(plane)) = &mut self.stored {
            plane.push_row(self.row.first_channel())?;
        }
        self.row.interpret()?;
        if let Some(Stored::Colours(plane)) = &mut self.stored {
            plane.push_row(&self.row.packed_colours())?;
        }
        Ok(self.builder.push_row(self.row.colours(), self.row.opacity())?)
    }

    fn finish(self: Box<Self>, metadata: Metadata) -> DecodedPage {
        let Self { row, builder, stored } = *self;
        let meaning = match &row.layout.colour {
            Colour::Grey => Meaning::Greys { black: 0.0, white: row.layout.full_scale() },
            Colour::InvertedGrey => Meaning::Greys { black: row.layout.full_scale(), white: 0.0 },
            Colour::Palette(entries) => Meaning::Indices(entries.clone()),
            Colour::Rgb | Colour::Cmyk => Meaning::Colours,
        };
        let mut channels = builder.finish(row.white());
        channels.is_grey = matches!(meaning, Meaning::Greys { .. });
        if let Alpha::NoData(value) = row.layout.alpha {
            channels.no_data = Some(value);
        }
        channels.stored = stored.map(|stored| match stored {
            Stored::Samples(plane) => plane.finish(),
            Stored::Colours(plane) => plane.finish(),
        });
        let sample = (row.layout.number, row.layout.value_depth());
        let raster = Raster { channels, meaning, sample };
        DecodedPage::new(Content::Raster(raster), metadata)
    }
}

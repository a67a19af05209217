//! Gathers any decoder's rows into a picture, so that every format is understood alike.

use anyhow::Result;
use thinning::Bitmap;

use super::plane::Plane;
use super::row::Row;
use super::sample::Sample;
use super::tones::TwoValued;
use super::{Alpha, Colour, Content, Layout, Metadata, Number, Picture, Raster};
use crate::packed::words_from_bytes;

pub trait Assembler {
    /// Takes the next row, of at least [`Layout::row_bytes`] bytes.
    fn push_row(&mut self, row: &[u8]) -> Result<()>;

    fn finish(self: Box<Self>, metadata: Metadata) -> Picture;
}

pub fn assembler(layout: &Layout) -> Result<Box<dyn Assembler>> {
    let grey = matches!(layout.colour, Colour::Grey | Colour::InvertedGrey);
    Ok(match (layout.number, layout.depth) {
        (Number::Unsigned, 1) if grey && layout.channels == 1 && layout.alpha == Alpha::Opaque => {
            let values = if layout.colour == Colour::Grey { [0.0, 255.0] } else { [255.0, 0.0] };
            let is_second = Bitmap::with_capacity(layout.width, layout.height)?;
            Box::new(TwoValued { values, is_second })
        }
        (Number::Unsigned, ..=8) => Box::new(Planes::<u8>::new(layout)),
        (Number::Unsigned, ..=16) => Box::new(Planes::<u16>::new(layout)),
        _ => Box::new(Planes::<f64>::new(layout)),
    })
}

/// Plain 1-bit rows go straight into the bitmap.
impl Assembler for TwoValued {
    fn push_row(&mut self, row: &[u8]) -> Result<()> {
        Ok(self.is_second.push_row(words_from_bytes(row))?)
    }

    fn finish(self: Box<Self>, metadata: Metadata) -> Picture {
        let raster = Raster { tones: self, full_scale: 255.0, alpha: None, no_data: None };
        Picture { content: Content::Raster(raster), metadata }
    }
}

struct Planes<T> {
    row: Row<T>,
    tones: Plane<T>,
    alpha: Option<Plane<T>>,
    /// Brightness before rounding. It is kept only while the rounded one is uniform, and tells
    /// apart two colours that are about equally bright.
    fine_tones: Option<Plane<f64>>,
}

impl<T: Sample> Planes<T> {
    fn new(layout: &Layout) -> Self {
        Self {
            row: Row::new(layout.clone()),
            tones: Plane::new(layout.height),
            alpha: layout.can_hide().then(|| Plane::new(layout.height)),
            fine_tones: layout.colour.has_hue().then(|| Plane::new(layout.height)),
        }
    }
}

impl<T: Sample> Assembler for Planes<T> {
    fn push_row(&mut self, bytes: &[u8]) -> Result<()> {
        self.row.load(bytes)?;
        if let Some(alpha) = &mut self.alpha {
            alpha.push_row(self.row.opacity())?;
        }
        self.tones.push_row(self.row.tones())?;
        self.fine_tones.take_if(|_| !self.tones.is_uniform());
        if let Some(fine_tones) = &mut self.fine_tones {
            fine_tones.push_row(&self.row.fine_tones())?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>, metadata: Metadata) -> Picture {
        let Self { row, tones, alpha, fine_tones } = *self;
        let raster = Raster {
            tones: fine_tones.map_or_else(|| tones.finish(), Plane::finish),
            full_scale: row.white(),
            alpha: alpha.map(Plane::finish),
            no_data: if let Alpha::NoData(value) = row.layout.alpha { Some(value) } else { None },
        };
        Picture { content: Content::Raster(raster), metadata }
    }
}

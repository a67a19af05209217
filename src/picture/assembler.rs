//! Turns any decoder's rows into tones and opacity, so that every format is understood alike.

use anyhow::{Context, Result};
use thinning::Bitmap;

use super::plane::Plane;
use super::sample::{Sample, unpack};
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
        (Number::Unsigned, ..=8) => Box::new(Channels::<u8>::new(layout)),
        (Number::Unsigned, ..=16) => Box::new(Channels::<u16>::new(layout)),
        _ => Box::new(Channels::<f64>::new(layout)),
    })
}

/// Plain 1-bit rows go straight into the bitmap.
impl Assembler for TwoValued {
    fn push_row(&mut self, row: &[u8]) -> Result<()> {
        Ok(self.is_second.push_row(words_from_bytes(row))?)
    }

    fn finish(self: Box<Self>, metadata: Metadata) -> Picture {
        let raster =
            Raster { tones: self, full_scale: 255.0, alpha: None, alpha_is_no_data: false };
        Picture { content: Content::Raster(raster), metadata }
    }
}

struct Channels<T> {
    layout: Layout,
    /// The current row: as stored, channel by channel, and its opacity.
    interleaved: Vec<T>,
    channels: Vec<Vec<T>>,
    opacity: Vec<T>,
    tones: Plane<T>,
    alpha: Option<Plane<T>>,
    /// Brightness before rounding. It is kept only while the rounded one is uniform, and tells
    /// apart two colours that are about equally bright.
    fine_tones: Option<Plane<f64>>,
}

impl<T: Sample> Channels<T> {
    fn new(layout: &Layout) -> Self {
        let (coloured, see_through) = match &layout.colour {
            Colour::Palette(entries) => (
                entries.iter().any(|&[red, green, blue, _]| red != green || green != blue),
                entries.iter().any(|entry| entry[3] != u8::MAX),
            ),
            colour => (colour.channels() > 1, false),
        };
        let has_alpha = see_through || layout.alpha != Alpha::Opaque;
        Self {
            layout: layout.clone(),
            interleaved: Vec::new(),
            channels: vec![Vec::new(); layout.channels.max(3)],
            opacity: Vec::new(),
            tones: Plane::new(layout.height),
            alpha: has_alpha.then(|| Plane::new(layout.height)),
            fine_tones: coloured.then(|| Plane::new(layout.height)),
        }
    }

    /// 1-bit images and palettes count from 0 to 255, as other tools show them.
    fn white(&self) -> f64 {
        let widened = self.layout.depth == 1 || matches!(self.layout.colour, Colour::Palette(_));
        if widened { 255.0 } else { self.layout.full_scale() }
    }

    fn split_channels(&mut self, row: &[u8]) {
        let layout = &self.layout;
        if layout.planes() == layout.channels {
            let planes = row.chunks(layout.bytes_for(layout.width)).take(layout.channels);
            for (plane, channel) in planes.zip(&mut self.channels) {
                unpack(plane, layout, layout.width, channel);
            }
            return;
        }
        unpack(row, layout, layout.width * layout.channels, &mut self.interleaved);
        for (index, channel) in self.channels[..layout.channels].iter_mut().enumerate() {
            channel.clear();
            channel
                .extend(self.interleaved.chunks_exact(layout.channels).map(|pixel| pixel[index]));
        }
    }

    fn find_opacity(&mut self) {
        let colours = &mut self.channels[..self.layout.colour.channels()];
        let opaque = T::from(u8::MAX);
        self.opacity.clear();
        let mut hide_where = |is_hidden: &dyn Fn(usize, f64) -> bool| {
            self.opacity.extend((0..self.layout.width).map(|x| {
                let mut samples = colours.iter().map(|channel| channel[x].into()).enumerate();
                if samples.all(|(i, value)| is_hidden(i, value)) { T::default() } else { opaque }
            }));
        };
        match &self.layout.alpha {
            Alpha::Opaque => self.opacity.resize(self.layout.width, opaque),
            Alpha::Key(key) => hide_where(&|channel, value| value == key[channel]),
            Alpha::NoData(none) => hide_where(&|_, value| value == *none || value.is_nan()),
            Alpha::Channel { index, .. } => self.opacity.extend(&self.channels[*index]),
        }
        if self.layout.number == Number::Float {
            // NaN has no place in an order, so it goes no further.
            for channel in &mut self.channels[..self.layout.channels] {
                for (sample, opacity) in channel.iter_mut().zip(&mut self.opacity) {
                    if (*sample).into().is_nan() {
                        (*sample, *opacity) = (T::default(), T::default());
                    }
                }
            }
        }
    }

    /// Leaves grey in the first channel, or red, green and blue in the first three.
    /// Returns whether it is the latter.
    fn convert_colour(&mut self) -> Result<bool> {
        let full = self.layout.full_scale();
        if let Colour::Palette(entries) = &self.layout.colour {
            std::mem::swap(&mut self.interleaved, &mut self.channels[0]);
            self.channels[..3].iter_mut().for_each(Vec::clear);
            for (&index, opacity) in self.interleaved.iter().zip(&mut self.opacity) {
                let entry = entries.get(index.into() as usize);
                let entry = entry.context("a pixel's colour is missing from the palette")?;
                for (channel, &sample) in self.channels[..3].iter_mut().zip(entry) {
                    channel.push(sample.into());
                }
                if entry[3] != u8::MAX {
                    *opacity = entry[3].into();
                }
            }
            return Ok(true);
        }
        let colours = &mut self.channels[..self.layout.colour.channels()];
        if let Alpha::Channel { premultiplied: true, .. } = self.layout.alpha {
            for channel in colours.iter_mut() {
                adjust(channel, &self.opacity, |value, alpha| {
                    if alpha > 0.0 { (value * full / alpha).min(full.max(value)) } else { value }
                });
            }
        }
        match (&self.layout.colour, colours) {
            (Colour::InvertedGrey, [grey]) => adjust(grey, &self.opacity, |value, _| full - value),
            (Colour::Cmyk, [inks @ .., black]) => {
                for channel in inks {
                    adjust(channel, black, |ink, black| (full - ink) * (full - black) / full);
                }
            }
            _ => {}
        }
        if self.layout.depth == 1 {
            for channel in &mut self.channels {
                adjust(channel, &self.opacity, |bit, _| bit * 255.0);
            }
        }
        Ok(self.layout.colour.channels() > 1)
    }
}

fn adjust<T: Sample>(channel: &mut [T], others: &[T], new_value: impl Fn(f64, f64) -> f64) {
    for (sample, &other) in channel.iter_mut().zip(others) {
        *sample = T::from_f64(new_value((*sample).into(), other.into()));
    }
}

impl<T: Sample> Assembler for Channels<T> {
    fn push_row(&mut self, row: &[u8]) -> Result<()> {
        self.split_channels(row);
        self.find_opacity();
        let is_colour = self.convert_colour()?;
        if let Some(alpha) = &mut self.alpha {
            alpha.push_row(&self.opacity)?;
        }
        let [red, green, blue, ..] = &self.channels[..] else { unreachable!("made with three") };
        if !is_colour {
            return Ok(self.tones.push_row(red)?);
        }
        let pixels = || red.iter().zip(green).zip(blue).map(|((&r, &g), &b)| (r, g, b));
        self.interleaved.clear();
        self.interleaved.extend(pixels().map(|(r, g, b)| T::luma(r, g, b)));
        self.tones.push_row(&self.interleaved)?;
        self.fine_tones.take_if(|_| !self.tones.is_uniform());
        if let Some(fine) = &mut self.fine_tones {
            let row = pixels().map(|(r, g, b)| f64::luma(r.into(), g.into(), b.into()));
            fine.push_row(&row.collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>, metadata: Metadata) -> Picture {
        let full_scale = self.white();
        let Self { layout, tones, alpha, fine_tones, .. } = *self;
        let raster = Raster {
            tones: fine_tones.map_or_else(|| tones.finish(), Plane::finish),
            full_scale,
            alpha: alpha.map(Plane::finish),
            alpha_is_no_data: matches!(layout.alpha, Alpha::NoData(_)),
        };
        Picture { content: Content::Raster(raster), metadata }
    }
}

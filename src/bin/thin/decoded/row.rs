//! Converts one row from a file's bytes to brightness and opacity.

use anyhow::{Result, ensure};
use thinning::for_decoders::{Tone, hide_nan, rgb};
use thinning::vectorised;

use super::unpack::unpack;
use super::{Alpha, Colour, Layout, Number};

/// The buffers for one row. Call `load`, then `interpret`, and then ask for the results.
pub struct Row<T> {
    pub layout: Layout,
    has_hue: bool,
    /// The unpacked samples, before they are split into `channels`.
    interleaved: Vec<T>,
    /// Space for the palette indices.
    scratch: Vec<T>,
    /// The samples of each channel. After `interpret`, the first channel is grey, or the first
    /// three are red, green and blue.
    channels: Vec<Vec<T>>,
    opacity: Vec<T>,
}

impl<T: Tone> Row<T> {
    pub fn new(layout: Layout) -> Self {
        let has_hue = layout.colour.has_hue();
        let channels = vec![Vec::new(); layout.channels.max(3)];
        Self {
            layout,
            has_hue,
            interleaved: Vec::new(),
            scratch: Vec::new(),
            channels,
            opacity: Vec::new(),
        }
    }

    pub fn load(&mut self, bytes: &[u8]) {
        self.split_channels(bytes);
        self.find_opacity();
    }

    /// The first channel as the file stores it. Call this before `interpret`, which changes it.
    pub fn first_channel(&self) -> &[T] {
        &self.channels[0]
    }

    /// Turns the loaded samples into grey, or into red, green and blue.
    pub fn interpret(&mut self) -> Result<()> {
        match &self.layout.colour {
            Colour::Palette(entries) => {
                std::mem::swap(&mut self.scratch, &mut self.channels[0]);
                let colours = &mut self.channels[..if self.has_hue { 3 } else { 1 }];
                look_up(entries, &self.scratch, colours, &mut self.opacity)?;
            }
            _ => self.convert_colour(),
        }
        Ok(())
    }

    /// After `interpret`, these are grey, or red, green and blue.
    pub fn colours(&self) -> &[Vec<T>] {
        &self.channels[..if self.has_hue { 3 } else { 1 }]
    }

    pub fn opacity(&self) -> &[T] {
        &self.opacity
    }

    /// Each pixel of a coloured row as `0xRRGGBB`. Only a sample of 0 gives a byte of 0.
    pub fn packed_colours(&self) -> Vec<f32> {
        let scale = 255.0 / self.white();
        let byte =
            |sample: T| ((sample.into() * scale + 0.5) as u8).max(u8::from(sample != T::default()));
        let packed = |[r, g, b]: [T; 3]| u32::from_be_bytes([0, byte(r), byte(g), byte(b)]) as f32;
        rgb(&self.channels).map(packed).collect()
    }

    /// The tone of white. For 1-bit images and palettes it is 255, as other tools show them.
    pub fn white(&self) -> f64 {
        let widened = self.layout.depth == 1 || matches!(self.layout.colour, Colour::Palette(_));
        if widened { 255.0 } else { self.layout.full_scale() }
    }

    fn split_channels(&mut self, bytes: &[u8]) {
        let layout = &self.layout;
        let channels = &mut self.channels[..layout.channels];
        if layout.planes() == layout.channels {
            for (plane, channel) in bytes.chunks(layout.bytes_for(layout.width)).zip(channels) {
                channel.resize(layout.width, T::default());
                unpack(plane, layout, channel);
            }
            return;
        }
        self.interleaved.resize(layout.width * layout.channels, T::default());
        unpack(bytes, layout, &mut self.interleaved);
        for (index, channel) in channels.iter_mut().enumerate() {
            channel.resize(layout.width, T::default());
            // With a constant step, the compiler can vectorise the loop.
            vectorised!(match layout.channels {
                3 => pick(&self.interleaved, 3, index, channel),
                4 => pick(&self.interleaved, 4, index, channel),
                step => pick(&self.interleaved, step, index, channel),
            });
        }
    }

    fn find_opacity(&mut self) {
        let none = T::default();
        let opaque = T::from(u8::MAX);
        let colours = &mut self.channels[..];
        let opacity = &mut self.opacity;
        let mut hide_where_all_are = |hidden: &mut dyn Iterator<Item = &f64>| {
            opacity.clear();
            opacity.resize(self.layout.width, none);
            for (channel, &hidden) in colours[..self.layout.colour.channels()].iter().zip(hidden) {
                vectorised!(show_all_but(hidden, channel, opacity));
            }
        };
        match &self.layout.alpha {
            Alpha::Opaque => opacity.resize(self.layout.width, opaque),
            Alpha::Key(key) => hide_where_all_are(&mut key.iter()),
            Alpha::NoData(value) => hide_where_all_are(&mut std::iter::repeat(value)),
            Alpha::Channel { index, .. } => opacity.clone_from(&colours[*index]),
        }
        if self.layout.number == Number::Float {
            for channel in &mut colours[..self.layout.colour.channels()] {
                hide_nan(channel, opacity);
            }
        }
    }

    fn convert_colour(&mut self) {
        let full = self.layout.full_scale();
        let colours = &mut self.channels[..self.layout.colour.channels()];
        if let Alpha::Channel { premultiplied: true, .. } = self.layout.alpha {
            for channel in colours.iter_mut() {
                adjust(channel, &self.opacity, |value, alpha| {
                    if alpha > 0.0 { (value * full / alpha).min(full.max(value)) } else { value }
                });
            }
        }
        match (&self.layout.colour, &mut *colours) {
            (Colour::InvertedGrey, [grey]) => adjust(grey, &self.opacity, |value, _| full - value),
            (Colour::Cmyk, [inks @ .., black]) => {
                for channel in inks {
                    adjust(channel, black, |ink, black| (full - ink) * (full - black) / full);
                }
            }
            _ => {}
        }
        if self.layout.depth == 1 {
            for channel in colours {
                adjust(channel, &self.opacity, |bit, _| bit * 255.0);
            }
        }
    }
}

/// Makes each pixel opaque whose sample differs from `hidden`.
#[inline(always)]
fn show_all_but<T: Tone>(hidden: f64, channel: &[T], opacity: &mut [T]) {
    for (opacity, &sample) in opacity.iter_mut().zip(channel) {
        let before = *opacity;
        *opacity = if sample.into() == hidden { before } else { T::from(u8::MAX) };
    }
}

/// Copies one channel out of pixels that have `step` samples each.
#[inline(always)]
fn pick<T: Copy>(interleaved: &[T], step: usize, index: usize, channel: &mut [T]) {
    for (sample, pixel) in channel.iter_mut().zip(interleaved.chunks_exact(step)) {
        *sample = pixel[index];
    }
}

/// Looks up each index in the palette, and fills `colours` and `opacity` with what it finds.
fn look_up<T: Tone>(
    entries: &[[u8; 4]],
    indices: &[T],
    colours: &mut [Vec<T>],
    opacity: &mut [T],
) -> Result<()> {
    let all_known =
        indices.iter().fold(true, |known, index| known & (index.index() < entries.len()));
    ensure!(all_known, "a pixel's colour is missing from the palette");
    for (position, channel) in colours.iter_mut().enumerate() {
        channel.clear();
        channel.extend(indices.iter().map(|index| T::from(entries[index.index()][position])));
    }
    if entries.iter().any(|entry| entry[3] != u8::MAX) {
        for (opacity, index) in opacity.iter_mut().zip(indices) {
            *opacity = entries[index.index()][3].into();
        }
    }
    Ok(())
}

/// Replaces each sample with `new_value` of that sample and the same pixel's sample in `others`.
fn adjust<T: Tone>(channel: &mut [T], others: &[T], new_value: impl Fn(f64, f64) -> f64) {
    for (sample, &other) in channel.iter_mut().zip(others) {
        *sample = T::from_f64(new_value((*sample).into(), other.into()));
    }
}

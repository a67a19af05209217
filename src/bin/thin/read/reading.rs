//! The settings and the limits that every decoder keeps to.

use anyhow::{Result, ensure};

use crate::decoded::{self, Alpha, Assembler, Keep, Layout};

/// The tiles or frames of a small image may have more pixels than the image itself. This many
/// pixels of them are allowed, however low `--max-pixels` is.
pub const ALWAYS_ALLOWED_PIXELS: u64 = 1 << 26;

/// A file with as many samples as are allowed may be read this many times, once for each layer.
const READINGS_FOR_LAYERS: u64 = 16;

/// For a row of more pixels than this, the memory is checked before the row is read.
const LONG_ROW: usize = 1 << 20;

/// The settings that every decoder gets.
#[derive(Clone, Copy)]
pub struct Reading {
    pub max_pixels: u64,
    pub keep: Keep,
    /// The most threads that may decode one page.
    pub threads: usize,
    /// The no-data value from a sidecar. It overrules the image's own.
    pub no_data: Option<f64>,
}

impl Reading {
    /// The settings for reading a mask, of which only the tones count.
    pub fn plain(self) -> Self {
        Self { keep: Keep::default(), no_data: None, ..self }
    }

    pub fn assembler(self, layout: &Layout) -> Result<Box<dyn Assembler>> {
        // A row is held in several forms at once, which on a very long one can exhaust the memory.
        let sample = if layout.depth <= 16 { layout.depth.div_ceil(8) } else { size_of::<f64>() };
        if layout.depth > 1 && layout.width > LONG_ROW {
            ensure_memory(layout.width.saturating_mul(2 * (layout.channels + 1) * sample))?;
        }
        match self.no_data.filter(|_| !matches!(layout.alpha, Alpha::Channel { .. })) {
            Some(value) => decoded::assembler(&layout.clone().with_no_data(value), self.keep),
            None => decoded::assembler(layout, self.keep),
        }
    }

    /// Checks the pixels of an animation's frames against the limit. They count together, since a
    /// frame of a few bytes can cost a whole canvas.
    pub fn check_frames(self, frames: usize, pixels: u64) -> Result<()> {
        let most = self.max_pixels.max(ALWAYS_ALLOWED_PIXELS);
        ensure!(
            pixels <= most,
            "{frames} of its frames have {pixels} pixels, over the limit of {most}; --max-pixels raises it"
        );
        Ok(())
    }

    /// Checks the work for layers that lie among one another, since all `samples` are read for each.
    pub fn check_layers(self, layers: usize, samples: u64) -> Result<()> {
        let most = self.max_pixels.max(ALWAYS_ALLOWED_PIXELS).saturating_mul(READINGS_FOR_LAYERS);
        ensure!(
            samples.saturating_mul(layers as u64) <= most,
            "its {layers} channels would take the reading of over {most} samples; --max-pixels raises the limit"
        );
        Ok(())
    }

    /// Checks the size in a header. Call it before any pixels are decoded.
    pub fn check_size(self, width: usize, height: usize) -> Result<()> {
        ensure!(width > 0 && height > 0, "the image is {width}x{height}, so it has no pixels");
        let pixels = width as u128 * height as u128;
        let most = self.max_pixels;
        ensure!(
            pixels <= most.into(),
            "the image is {width}x{height}, over the limit of {most} pixels; --max-pixels raises it"
        );
        ensure!(width.max(height) <= i32::MAX as usize, thinning::Error::TooLarge);
        Ok(())
    }
}

/// Checks that this many bytes can be allocated. A decoder would abort the program if they cannot.
pub fn ensure_memory(bytes: usize) -> Result<()> {
    let mut probe = thinning::memory::with_capacity::<u8>(bytes)?;
    // The compiler may otherwise drop the unused allocation and call it a success.
    std::hint::black_box(&mut probe);
    Ok(())
}

/// Allocates zeros that cost no memory until they are written, so that a header with a false size
/// costs no time.
pub fn buffer(bytes: usize) -> Result<Vec<u8>> {
    ensure_memory(bytes)?;
    Ok(vec![0; bytes])
}

//! Draws a thinning as an enlarged GIF, with a frame for each step.

use anyhow::Result;
use gif::{Encoder, Frame, Repeat};
use thinning::Bitmap;

use super::lettering::{self, LETTER};
use super::viewport::Viewport;
use super::{BLACK, BLUE, FADED, Painting, VERMILION};

const MARGIN: usize = 8;
const CAPTION_HEIGHT: usize = LETTER + 2 * MARGIN;

/// How long each step is shown, in hundredths of a second.
const STEP_TIME: u16 = 60;
/// How long the result is shown before the animation repeats, in hundredths of a second.
const LAST_TIME: u16 = 300;

pub struct StepFrame {
    pub caption: String,
    pub kept: Bitmap,
    pub deleted: Bitmap,
}

/// Encodes the frames as a GIF. Pixels that earlier steps deleted stay visible, in a faded grey.
pub fn animation(shape: &Bitmap, frames: &[StepFrame]) -> Result<Vec<u8>> {
    let viewport = Viewport::enlarged(shape);
    let longest = frames.iter().map(|frame| frame.caption.len()).max().unwrap_or(0);
    let width = viewport.size().0.max(longest * LETTER) + 2 * MARGIN;
    let height = viewport.size().1 + CAPTION_HEIGHT + MARGIN;
    let layer = |image: &Bitmap| -> Result<Bitmap> {
        let mut canvas = Bitmap::new(width, height)?;
        viewport.draw(image, &mut canvas, (MARGIN, CAPTION_HEIGHT));
        Ok(canvas)
    };
    let painting = |frame: &StepFrame| -> Result<Painting> {
        let mut caption = Bitmap::new(width, height)?;
        lettering::write(&mut caption, &frame.caption, (MARGIN, MARGIN));
        Ok(Painting::of([
            (layer(shape)?, FADED),
            (layer(&frame.kept)?, BLUE),
            (layer(&frame.deleted)?, VERMILION),
            (caption, BLACK),
        ]))
    };
    let (width, height) = (u16::try_from(width)?, u16::try_from(height)?);
    let mut encoder = Encoder::new(Vec::new(), width, height, &painting(&frames[0])?.palette())?;
    encoder.set_repeat(Repeat::Infinite)?;
    for (index, frame) in frames.iter().enumerate() {
        let painting = painting(frame)?;
        let mut pixels = Vec::new();
        let mut row = Vec::new();
        for y in 0..height.into() {
            painting.fill_row(y, &mut row);
            pixels.extend(&row);
        }
        let delay = if index + 1 == frames.len() { LAST_TIME } else { STEP_TIME };
        encoder.write_frame(&Frame {
            width,
            height,
            delay,
            buffer: pixels.into(),
            ..Frame::default()
        })?;
    }
    Ok(encoder.into_inner()?)
}

//! Pictures for people, painted in layers of one colour each.

mod animation;
mod comparison;
mod lettering;
mod overlay;
mod projections;
mod thumbnails;
mod trees;
mod viewport;

use std::io::{self, Write};

use thinning::{Bitmap, Error};

pub use animation::{StepFrame, animation};
pub use comparison::Comparison;
pub use overlay::Overlay;
pub use projections::Projections;
pub use thumbnails::Thumbnails;
pub use trees::TreeOverlay;

type Rgb = [u8; 3];

// Blue, vermilion and green are from Okabe and Ito's palette, which colour-blind readers can tell apart.
const WHITE: Rgb = [255, 255, 255];
const FADED: Rgb = [218, 218, 218];
const GREY: Rgb = [170, 170, 170];
const BLACK: Rgb = [0, 0, 0];
const BLUE: Rgb = [0, 114, 178];
const VERMILION: Rgb = [213, 94, 0];
const GREEN: Rgb = [0, 158, 115];
const PALE_GREEN: Rgb = [140, 225, 180];
const PALE_YELLOW: Rgb = [255, 248, 196];

/// A difference picture highlights its changes on a grid with up to this many squares along the
/// longer side. Tuned: smaller squares are hard to see, and larger ones do not show where a change
/// is.
const HIGHLIGHT_SQUARES: usize = 50;

/// Layers of the same size, each in its own colour, with the last on top. There is at least one
/// layer.
pub struct Painting(Vec<Layer>);

struct Layer {
    pixels: Bitmap,
    colour: Rgb,
}

impl Painting {
    fn of<const N: usize>(layers: [(Bitmap, Rgb); N]) -> Self {
        Self(layers.map(|(pixels, colour)| Layer { pixels, colour }).into())
    }

    /// Paints the pixels that only the golden has in blue, and those that only the skeleton has in
    /// vermilion. The two bitmaps may differ in size.
    pub fn difference(skeleton: &Bitmap, golden: &Bitmap) -> Result<Self, Error> {
        let size = (skeleton.width().max(golden.width()), skeleton.height().max(golden.height()));
        let skeleton = enlarged(skeleton, size)?;
        let golden = enlarged(golden, size)?;
        let changed = skeleton.combined(&golden, |a, b| a ^ b)?;
        let shared = skeleton.intersection(&golden)?;
        Ok(Self::of([
            (highlight(&changed)?, PALE_YELLOW),
            (golden, BLUE),
            (skeleton, VERMILION),
            (shared, GREY),
        ]))
    }

    /// Whether `head` is the start of a PNG from [`Self::difference`], which is recognised by its
    /// palette.
    pub fn starts_a_difference(head: &[u8]) -> bool {
        let chunk =
            [&b"PLTE"[..], [WHITE, PALE_YELLOW, BLUE, VERMILION, GREY].as_flattened()].concat();
        head.windows(chunk.len()).any(|bytes| bytes == chunk)
    }

    /// Whether `head` is the start of an overlay, a comparison or an animation, which are recognised by
    /// the first two colours of their palette.
    pub fn starts_an_illustration(head: &[u8]) -> bool {
        head.windows(6).any(|bytes| bytes == [WHITE, FADED].as_flattened())
    }

    pub fn size(&self) -> (usize, usize) {
        (self.0[0].pixels.width(), self.0[0].pixels.height())
    }

    pub fn palette(&self) -> Vec<u8> {
        [WHITE].into_iter().chain(self.0.iter().map(|layer| layer.colour)).flatten().collect()
    }

    /// Replaces `row` with the palette index of each pixel in row `y`.
    pub fn fill_row(&self, y: usize, row: &mut Vec<u8>) {
        row.clear();
        row.resize(self.size().0, 0);
        for (index, layer) in (1..).zip(&self.0) {
            for run in layer.pixels.runs(y) {
                row[run].fill(index);
            }
        }
    }

    pub fn to_png(&self) -> io::Result<Vec<u8>> {
        let mut png = Vec::new();
        self.write_png(&mut png).map(|()| png)
    }

    pub fn write_png(&self, out: &mut dyn Write) -> io::Result<()> {
        let (width, height) = self.size();
        let mut encoder = png::Encoder::new(out, width as u32, height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(self.palette());
        crate::support::png_rows::write(encoder, height, |y, row| self.fill_row(y, row))
    }
}

/// Fills as much of a rectangle as lies within the bitmap.
fn fill(bitmap: &mut Bitmap, xs: std::ops::Range<usize>, ys: std::ops::Range<usize>) {
    for y in ys.start..ys.end.min(bitmap.height()) {
        for x in xs.start..xs.end.min(bitmap.width()) {
            bitmap.set(x, y, true);
        }
    }
}

/// Pads a bitmap with background on the right and at the bottom, up to the given size.
fn enlarged(bitmap: &Bitmap, (width, height): (usize, usize)) -> Result<Bitmap, Error> {
    let mut larger = Bitmap::with_capacity(width, height)?;
    for y in 0..bitmap.height() {
        larger.push_row(bitmap.row(y))?;
    }
    for _ in bitmap.height()..height {
        larger.push_row([])?;
    }
    Ok(larger)
}

/// Fills each square of a coarse grid that holds a change, because a single pixel on a large page
/// cannot be seen.
fn highlight(changed: &Bitmap) -> Result<Bitmap, Error> {
    let side = changed.width().max(changed.height()) / HIGHLIGHT_SQUARES + 1;
    let mut squares = Bitmap::new(changed.width(), changed.height())?;
    for (x, y) in changed.pixels() {
        if !squares.get(x, y) {
            let (left, top) = (x - x % side, y - y % side);
            fill(&mut squares, left..left + side, top..top + side);
        }
    }
    Ok(squares)
}

//! Draws captions within pictures.

use font8x8::legacy::BASIC_LEGACY;
use thinning::Bitmap;

use super::fill;

/// Each dot of the 8x8 font is drawn this many pixels wide.
const DOT: usize = 2;

/// A letter's width and height, in pixels.
pub const LETTER: usize = 8 * DOT;

pub fn write(canvas: &mut Bitmap, ascii: &str, (left, top): (usize, usize)) {
    for (i, letter) in ascii.bytes().enumerate() {
        for (row, dots) in BASIC_LEGACY[usize::from(letter & 0x7f)].into_iter().enumerate() {
            for column in (0..8).filter(|column| dots >> column & 1 == 1) {
                let (x, y) = (left + i * LETTER + column * DOT, top + row * DOT);
                fill(canvas, x..x + DOT, y..y + DOT);
            }
        }
    }
}

//! A skeleton scaled down to fit a terminal, in Braille characters of 2x4 dots.

use std::io::{self, Write};

use thinning::Bitmap;

/// The code point of the Braille character that has no dots.
const BLANK: u32 = 0x2800;

/// The bit of each dot in a Braille character, by row and column.
const DOTS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// Writes the preview in at most `columns` characters a line. A dot is set if any of its pixels is
/// set, so that no line breaks up.
pub fn write(out: &mut dyn Write, skeleton: &Bitmap, columns: usize) -> io::Result<()> {
    let scale = skeleton.width().div_ceil(2 * columns);
    for top in (0..skeleton.height()).step_by(4 * scale) {
        let mut cells = vec![BLANK; skeleton.width().div_ceil(2 * scale)];
        for y in top..skeleton.height().min(top + 4 * scale) {
            for x in skeleton.runs(y).flatten() {
                cells[x / scale / 2] |= DOTS[(y - top) / scale][x / scale % 2];
            }
        }
        let line: String = cells.into_iter().filter_map(char::from_u32).collect();
        writeln!(out, "{line}")?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_thin_diagonal_stays_unbroken_within_the_columns() {
        let diagonal = thinning::Bitmap::from_fn(40, 40, |x, y| x == y).unwrap();
        let mut text = Vec::new();
        super::write(&mut text, &diagonal, 4).unwrap();
        assert_eq!(String::from_utf8(text).unwrap(), "⠑⢄⠀⠀\n⠀⠀⠑⢄\n");
    }
}

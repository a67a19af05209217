//! The surroundings of a single pixel.

use std::sync::LazyLock;

use super::{Bitmap, TILE_HEIGHT, TILE_WIDTH};
use crate::window::Window;

/// For each value of [`Bitmap::neighbours`], whether an object pixel amid them is removable.
static REMOVABLE: LazyLock<[bool; 256]> =
    LazyLock::new(|| std::array::from_fn(|ring| Window::amid(ring as u8).removable()));

impl Bitmap {
    /// A pixel's eight neighbours, clockwise from the north in bit 0 to the north-west in bit 7.
    ///
    /// # Panics
    /// If the pixel is outside the image.
    #[inline]
    pub fn neighbours(&self, x: usize, y: usize) -> u8 {
        assert!(x < self.width && y < self.height, "pixel outside the image");
        let (stride, bit) = (self.stride(), x % TILE_WIDTH);
        // West, centre and east in bits 0 to 2, for a row counted from the top of the blank margin.
        let trio = |row: usize| {
            let tile = row / TILE_HEIGHT * stride + x / TILE_WIDTH + 1;
            let word = |tile: usize| self.tiles[tile].0[row % TILE_HEIGHT];
            let bits = match bit {
                0 => word(tile) << 1 | word(tile - 1) >> 63,
                63 => word(tile) >> 62 | word(tile + 1) << 2,
                _ => word(tile) >> (bit - 1),
            };
            bits as usize & 7
        };
        let row = y + TILE_HEIGHT;
        const ABOVE: [u8; 8] = [0, 128, 1, 129, 2, 130, 3, 131];
        const BESIDE: [u8; 8] = [0, 64, 0, 64, 4, 68, 4, 68];
        const BELOW: [u8; 8] = [0, 32, 16, 48, 8, 40, 24, 56];
        ABOVE[trio(row - 1)] | BESIDE[trio(row)] | BELOW[trio(row + 1)]
    }

    /// Whether this is an object pixel that can go without changing a component or a hole, and
    /// without shortening a line.
    ///
    /// ```
    /// let corner = thinning::Bitmap::from_fn(3, 3, |x, y| x == 0 || y == 0)?;
    /// assert!(corner.is_removable(0, 0));
    /// assert!(!corner.is_removable(2, 0));
    /// # Ok::<(), thinning::Error>(())
    /// ```
    #[inline]
    pub fn is_removable(&self, x: usize, y: usize) -> bool {
        self.get(x, y) && REMOVABLE[usize::from(self.neighbours(x, y))]
    }
}

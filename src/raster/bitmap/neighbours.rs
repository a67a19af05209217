//! The surroundings of a single pixel.

use super::bit_index::{REMOVABLE, RINGS, pack_neighbourhood};
use super::{Bitmap, TILE_HEIGHT, TILE_WIDTH};

impl Bitmap {
    /// The eight neighbours of the pixel at `(x, y)`, with a set bit for each that is object. They
    /// run clockwise, from the north in bit 0 to the north-west in bit 7.
    ///
    /// # Panics
    /// If the pixel is outside the image.
    #[inline(always)]
    pub fn neighbours(&self, x: usize, y: usize) -> u8 {
        assert!(x < self.width && y < self.height, "pixel outside the image");
        RINGS[self.bit_index(x, y).neighbourhood(&self.tiles, self.stride())]
    }

    /// Calls `visit(x, y, neighbours)` for every object pixel, in reading order.
    pub(crate) fn for_each_pixel(&self, mut visit: impl FnMut(usize, usize, u8)) {
        let stride = self.stride();
        let mut occupied = Vec::new();
        for top in (0..self.height).step_by(TILE_HEIGHT) {
            let tiles = self.tiles_of_row(top);
            occupied.clear();
            occupied.extend(tiles.clone().filter(|&index| !self.tiles[index].is_blank()));
            for line in 0..TILE_HEIGHT {
                for &index in &occupied {
                    let mut left = self.tiles[index].0[line];
                    if left == 0 {
                        continue;
                    }
                    // Gives the 66 pixels from the one west of the tile to the one east of it.
                    let widened = |row: usize| {
                        let first = index - stride + row / TILE_HEIGHT * stride - 1;
                        let trio = &self.tiles[first..first + 3];
                        let word = |tile: usize| u128::from(trio[tile].0[row % TILE_HEIGHT]);
                        word(0) >> 63 | word(1) << 1 | word(2) << 65
                    };
                    let row = line + TILE_HEIGHT;
                    let above = widened(row - 1);
                    let middle = widened(row);
                    let below = widened(row + 1);
                    while left != 0 {
                        let bit = left.trailing_zeros() as usize % TILE_WIDTH;
                        let trio = |row: u128| (row >> bit) as u64;
                        let ring =
                            RINGS[pack_neighbourhood(trio(above), trio(middle), trio(below))];
                        visit((index - tiles.start) * TILE_WIDTH + bit, top + line, ring);
                        left &= left - 1;
                    }
                }
            }
        }
    }

    /// Whether the pixel at `(x, y)` is an object pixel that can be deleted without changing the
    /// components or the holes, and without shortening a line.
    ///
    /// ```
    /// let corner = thinning::Bitmap::from_fn(3, 3, |x, y| x == 0 || y == 0)?;
    /// assert!(corner.is_removable(0, 0));
    /// assert!(!corner.is_removable(2, 0));
    /// # Ok::<(), thinning::Error>(())
    /// ```
    #[inline]
    pub fn is_removable(&self, x: usize, y: usize) -> bool {
        self.get(x, y) && REMOVABLE[self.bit_index(x, y).neighbourhood(&self.tiles, self.stride())]
    }
}

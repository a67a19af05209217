//! The surroundings of a single pixel.

use std::hint::select_unpredictable;
use std::sync::LazyLock;

use super::{Bitmap, TILE_HEIGHT, TILE_WIDTH};
use crate::raster::window::Window;

/// For each 3x3 neighbourhood, the ring of neighbours, as [`Bitmap::neighbours`] gives it.
pub(super) static RINGS: [u8; 512] = {
    // The index of each neighbour among the nine bits, clockwise from the north.
    const PLACES: [usize; 8] = [1, 2, 5, 8, 7, 6, 3, 0];
    let mut rings = [0; 512];
    let mut count = 0;
    while count < 512 * 8 {
        let neighbourhood = count / 8;
        let direction = count % 8;
        rings[neighbourhood] |= ((neighbourhood >> PLACES[direction] & 1) << direction) as u8;
        count += 1;
    }
    rings
};

/// For each 3x3 neighbourhood, whether the pixel in the middle is removable.
pub(super) static REMOVABLE: LazyLock<[bool; 512]> =
    LazyLock::new(|| RINGS.map(|ring| Window::from_ring(ring).removable()));

impl Bitmap {
    /// The eight neighbours of the pixel at `(x, y)`, with a set bit for each that is object. They
    /// run clockwise, from the north in bit 0 to the north-west in bit 7.
    ///
    /// # Panics
    /// If the pixel is outside the image.
    #[inline(always)]
    pub fn neighbours(&self, x: usize, y: usize) -> u8 {
        assert!(x < self.width && y < self.height, "pixel outside the image");
        RINGS[self.neighbourhood(x, y)]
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
        self.get(x, y) && REMOVABLE[self.neighbourhood(x, y)]
    }

    /// The 3x3 neighbourhood of a pixel, as nine bits in reading order.
    #[inline(always)]
    fn neighbourhood(&self, x: usize, y: usize) -> usize {
        let middle = self.tile_index(x, y) * TILE_HEIGHT + y % TILE_HEIGHT;
        let bit = x % TILE_WIDTH;
        let to_next_tile = (self.stride() - 1) * TILE_HEIGHT;
        let is_top_line = middle.is_multiple_of(TILE_HEIGHT);
        let is_bottom_line = (middle + 1).is_multiple_of(TILE_HEIGHT);
        let above = middle - 1 - select_unpredictable(is_top_line, to_next_tile, 0);
        let below = middle + 1 + select_unpredictable(is_bottom_line, to_next_tile, 0);
        let word = |index: usize| self.tiles[index / TILE_HEIGHT].0[index % TILE_HEIGHT];
        if (1..TILE_WIDTH - 1).contains(&bit) {
            return pack_neighbourhood(
                word(above) >> (bit - 1),
                word(middle) >> (bit - 1),
                word(below) >> (bit - 1),
            );
        }
        let trio = |index: usize| match bit {
            0 => word(index) << 1 | word(index - TILE_HEIGHT) >> 63,
            _ => word(index) >> 62 | word(index + TILE_HEIGHT) << 2,
        };
        pack_neighbourhood(trio(above), trio(middle), trio(below))
    }
}

/// Packs a 3x3 neighbourhood into nine bits. Each of the three rows has its west pixel in bit 0.
#[inline(always)]
pub(super) fn pack_neighbourhood(above: u64, middle: u64, below: u64) -> usize {
    (above % 8 + middle % 8 * 8 + below % 8 * 64) as usize
}

//! The distance transform of a whole shape, kept for the pixels that lie deep inside it.

use super::Bitmap;
use crate::support::memory::reserve;

pub struct DistanceMap {
    rows: Vec<Row>,
}

/// The squared distances of one row, from its first deep pixel to its last. A pixel between them
/// that is not deep has 0.
#[derive(Clone, Default)]
struct Row {
    first: usize,
    squares: Vec<u32>,
}

impl DistanceMap {
    /// Keeps the squared distances that are `least` or more. Returns `None` if there is not enough
    /// memory, or a square does not fit in 32 bits.
    pub fn of(shape: &Bitmap, least: u64) -> Option<Self> {
        let mut rows = vec![Row::default(); shape.height()];
        let mut has_room = true;
        shape.for_each_distance(|x, y, squared| {
            if squared < least || !has_room {
                return;
            }
            let row = &mut rows[y];
            if row.squares.is_empty() {
                row.first = x;
            }
            let added = x - row.first + 1 - row.squares.len();
            has_room = squared <= u32::MAX.into() && reserve(&mut row.squares, added).is_ok();
            if has_room {
                row.squares.resize(x - row.first, 0);
                row.squares.push(squared as u32);
            }
        });
        has_room.then_some(Self { rows })
    }

    /// The squared distance of a pixel that lies deep enough to have been kept.
    #[inline]
    pub fn get(&self, x: usize, y: usize) -> Option<u64> {
        let row = &self.rows[y];
        row.squares
            .get(x.wrapping_sub(row.first))
            .filter(|&&squared| squared > 0)
            .map(|&squared| squared.into())
    }
}

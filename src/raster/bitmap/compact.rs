//! A bitmap that is stored for later, in as little memory as its object needs.

use std::borrow::Cow;

use super::{Bitmap, Tile};
use crate::Error;

/// A stored bitmap. Packing pays for a thin, slanted label, whose large box is nearly all blank.
#[derive(Clone)]
pub enum Compact {
    Whole(Bitmap),
    /// Only the tiles that are not blank, each with its index.
    Sparse {
        width: usize,
        height: usize,
        tiles: Vec<(usize, Tile)>,
    },
}

/// Tuned: a bitmap of fewer tiles is kept whole. Packing it would save too little memory to be
/// worth unpacking it again and again.
const FEWEST_TILES: usize = 256;

/// Tuned: a bitmap is packed only if at most one in this many tiles is in use. A lower value costs
/// time for unpacking, and a higher one costs memory.
const TILES_FOR_EACH_KEPT: usize = 4;

impl Compact {
    pub fn of(bitmap: Bitmap) -> Self {
        if bitmap.tiles.len() < FEWEST_TILES {
            return Self::Whole(bitmap);
        }
        let most = bitmap.tiles.len() / TILES_FOR_EACH_KEPT;
        let in_use = bitmap.tiles.iter().copied().enumerate().filter(|(_, tile)| !tile.is_blank());
        let mut tiles: Vec<_> = in_use.take(most + 1).collect();
        if tiles.len() > most {
            return Self::Whole(bitmap);
        }
        tiles.shrink_to_fit();
        Self::Sparse { width: bitmap.width, height: bitmap.height, tiles }
    }

    pub fn get(&self) -> Result<Cow<'_, Bitmap>, Error> {
        match self {
            Self::Whole(bitmap) => Ok(Cow::Borrowed(bitmap)),
            Self::Sparse { width, height, tiles } => {
                let mut bitmap = Bitmap::new(*width, *height)?;
                for &(place, tile) in tiles {
                    bitmap.tiles[place] = tile;
                }
                Ok(Cow::Owned(bitmap))
            }
        }
    }
}

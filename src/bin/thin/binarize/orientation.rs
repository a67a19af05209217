//! Turns a shape the way that its orientation tag asks, so that it stands as viewers show it.

use thinning::{Bitmap, Error};

use crate::notes::Notes;
use crate::picture::{Metadata, Shades};

struct Turn {
    transpose: bool,
    flip_x: bool,
    flip_y: bool,
}

impl Turn {
    fn of(orientation: u32) -> Option<Self> {
        (2..=8).contains(&orientation).then_some(Self {
            transpose: orientation >= 5,
            flip_x: matches!(orientation, 2 | 3 | 6 | 7),
            flip_y: matches!(orientation, 3 | 4 | 7 | 8),
        })
    }
}

/// For the shades of a shape that is still as it was stored.
pub fn upright_shades(shades: Shades, stored: &Bitmap, orientation: u32) -> Shades {
    let Some(Turn { transpose, flip_x, flip_y }) = Turn::of(orientation) else { return shades };
    let turned = move |x, y| if transpose { (y, x) } else { (x, y) };
    let (width, height) = turned(stored.width(), stored.height());
    Box::new(move |x, y| {
        let (x, y) =
            turned(if flip_x { width - 1 - x } else { x }, if flip_y { height - 1 - y } else { y });
        shades(x, y)
    })
}

pub fn upright(
    stored: Bitmap,
    metadata: &mut Metadata,
    notes: &mut Notes,
) -> Result<Bitmap, Error> {
    let Some(Turn { transpose, flip_x, flip_y }) =
        Turn::of(std::mem::take(&mut metadata.orientation))
    else {
        return Ok(stored);
    };
    let turned = |x, y| if transpose { (y, x) } else { (x, y) };
    let (width, height) = turned(stored.width(), stored.height());
    let mut shape = Bitmap::new(width, height)?;
    for (x, y) in stored.pixels().map(|(x, y)| turned(x, y)) {
        shape.set(
            if flip_x { width - 1 - x } else { x },
            if flip_y { height - 1 - y } else { y },
            true,
        );
    }
    if transpose && let Some(resolution) = &mut metadata.resolution {
        std::mem::swap(&mut resolution.x, &mut resolution.y);
    }
    if transpose && let Some(pixel) = &mut metadata.calibration {
        std::mem::swap(&mut pixel.across, &mut pixel.down);
    }
    if metadata.geo.take().is_some() {
        notes.warn("the orientation tag turns the image, so its georeferencing no longer fits and is dropped");
    }
    Ok(shape)
}

//! Turns a shape the way that its orientation tag asks, so that it stands as viewers show it.

use thinning::{Bitmap, Error};

use crate::notes::Notes;
use crate::picture::Metadata;

pub fn upright(
    stored: Bitmap,
    metadata: &mut Metadata,
    notes: &mut Notes,
) -> Result<Bitmap, Error> {
    let (transpose, flip_x, flip_y) = match std::mem::take(&mut metadata.orientation) {
        2 => (false, true, false),
        3 => (false, true, true),
        4 => (false, false, true),
        5 => (true, false, false),
        6 => (true, true, false),
        7 => (true, true, true),
        8 => (true, false, true),
        _ => return Ok(stored),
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

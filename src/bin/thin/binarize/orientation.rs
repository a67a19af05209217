//! Turns a shape the way that its orientation tag asks, so that it stands as viewers show it.

use thinning::for_decoders::PerPixel;
use thinning::{Bitmap, Error};

use crate::decoded::Metadata;
use crate::messages::Notes;

/// A width and a height.
type Size = (usize, usize);

/// The steps from a stored image to the upright one: first the transposition, then the flips.
#[derive(Clone, Copy, PartialEq)]
struct Transform {
    transpose: bool,
    flip_x: bool,
    flip_y: bool,
}

impl Transform {
    /// Returns `None` if the image is already upright.
    fn of(orientation: u32) -> Option<Self> {
        (2..=8).contains(&orientation).then_some(Self {
            transpose: orientation >= 5,
            flip_x: matches!(orientation, 2 | 3 | 6 | 7),
            flip_y: matches!(orientation, 3 | 4 | 7 | 8),
        })
    }

    /// Swaps the two numbers of a size or a position, if the image is transposed.
    fn size(self, (width, height): Size) -> Size {
        if self.transpose { (height, width) } else { (width, height) }
    }

    /// Finds where a pixel of the upright image is stored. The size is that of the upright image.
    fn stored(self, (width, height): Size, x: usize, y: usize) -> (usize, usize) {
        self.size((
            if self.flip_x { width - 1 - x } else { x },
            if self.flip_y { height - 1 - y } else { y },
        ))
    }
}

pub fn upright_size(stored: Size, orientation: u32) -> Size {
    Transform::of(orientation).map_or(stored, |transform| transform.size(stored))
}

pub fn upright_pixels<T: 'static>(
    pixels: PerPixel<T>,
    stored: Size,
    orientation: u32,
) -> PerPixel<T> {
    let Some(transform) = Transform::of(orientation) else { return pixels };
    Box::new(move |x, y| {
        let (x, y) = transform.stored(transform.size(stored), x, y);
        pixels(x, y)
    })
}

/// Returns the upright size, and a function that replaces the contents of a vector with an upright
/// row.
pub fn upright_rows(
    stored: Size,
    orientation: u32,
    stored_row: impl Fn(usize, &mut Vec<f64>),
) -> (Size, impl Fn(usize, &mut Vec<f64>)) {
    let transform = Transform::of(orientation);
    let size = upright_size(stored, orientation);
    let mut rows = Vec::new();
    if transform.is_some() {
        rows.resize(stored.1, Vec::new());
        for (y, row) in rows.iter_mut().enumerate() {
            stored_row(y, row);
        }
    }
    (size, move |y: usize, row: &mut Vec<f64>| match transform {
        None => stored_row(y, row),
        Some(transform) => {
            *row =
                (0..size.0).map(|x| transform.stored(size, x, y)).map(|(x, y)| rows[y][x]).collect()
        }
    })
}

pub fn upright(stored: Bitmap, orientation: u32) -> Result<Bitmap, Error> {
    let Some(transform) = Transform::of(orientation) else { return Ok(stored) };
    let (width, height) = transform.size((stored.width(), stored.height()));
    let mut shape = Bitmap::new(width, height)?;
    for (x, y) in stored.pixels().map(|pixel| transform.size(pixel)) {
        shape.set(
            if transform.flip_x { width - 1 - x } else { x },
            if transform.flip_y { height - 1 - y } else { y },
            true,
        );
    }
    Ok(shape)
}

/// Turns an upright bitmap back to the way that its image is stored.
pub fn as_stored(upright_bitmap: Bitmap, orientation: u32) -> Result<Bitmap, Error> {
    // The two quarter turns undo each other, and every other orientation undoes itself.
    let inverse = match orientation {
        6 => 8,
        8 => 6,
        other => other,
    };
    upright(upright_bitmap, inverse)
}

/// Whether two orientation tags ask for the same.
pub fn agree(one: u32, other: u32) -> bool {
    Transform::of(one) == Transform::of(other)
}

/// Makes the metadata describe the image as it is once it has been turned upright.
pub fn update_metadata(metadata: &mut Metadata, notes: &mut Notes) {
    let orientation = std::mem::take(&mut metadata.orientation);
    let Some(Transform { transpose, .. }) = Transform::of(orientation) else {
        return;
    };
    metadata.is_turned = true;
    if transpose && let Some(resolution) = &mut metadata.resolution {
        std::mem::swap(&mut resolution.x, &mut resolution.y);
    }
    if transpose && let Some(pixel) = &mut metadata.calibration {
        std::mem::swap(&mut pixel.across, &mut pixel.down);
    }
    if transpose && let Some(sides) = &mut metadata.voxel_shape {
        sides.swap(0, 1);
    }
    if metadata.geo.take().is_some() {
        notes.warn("the orientation tag turns the image, so its georeferencing no longer fits and is dropped");
    }
}

//! A skeleton over its faded shape, with its ends and junctions marked.

use thinning::{Bitmap, Error, Point};

use super::{BLACK, BLUE, FADED, GREEN, Layer, PALE_GREEN, Painting, VERMILION, fill};

pub struct Overlay {
    shape: Bitmap,
    skeleton: Bitmap,
    ends: Bitmap,
    junctions: Bitmap,
    /// Of a mark.
    radius: usize,
}

impl Overlay {
    pub fn new(shape: &Bitmap, skeleton: &Bitmap) -> Result<Self, Error> {
        // A mark should be seen, but not hide a small glyph or a narrow stroke.
        let radius = match shape.width().max(shape.height()) {
            ..100 => 0,
            _ if shape.count() < 10 * skeleton.count() => 1,
            _ => 3,
        };
        let blank = || Bitmap::new(shape.width(), shape.height());
        Ok(Self {
            shape: shape.try_clone()?,
            skeleton: skeleton.try_clone()?,
            ends: blank()?,
            junctions: blank()?,
            radius,
        })
    }

    pub fn mark(
        &mut self,
        ends: impl Iterator<Item = Point>,
        junctions: impl Iterator<Item = Point>,
    ) {
        ends.for_each(|end| diamond(&mut self.ends, end, self.radius));
        junctions.for_each(|junction| diamond(&mut self.junctions, junction, self.radius));
    }

    pub fn into_painting(self, bridges: Option<Bitmap>) -> Result<Painting, Error> {
        let layer = |pixels, colour| Layer { pixels, colour };
        let bridging =
            bridges.as_ref().map(|bridges| bridges.combined(&self.skeleton, |a, b| a & b));
        let mut layers = vec![layer(self.shape, FADED)];
        layers.extend(bridges.map(|pixels| layer(pixels, PALE_GREEN)));
        layers.push(layer(self.skeleton, BLUE));
        layers.extend(bridging.transpose()?.map(|pixels| layer(pixels, GREEN)));
        layers.extend([layer(self.ends, VERMILION), layer(self.junctions, BLACK)]);
        Ok(Painting(layers))
    }
}

fn diamond(marks: &mut Bitmap, place: Point, radius: usize) {
    let (cx, cy) = place.pixel();
    for y in cy.saturating_sub(radius)..=cy + radius {
        let reach = radius - y.abs_diff(cy);
        fill(marks, cx.saturating_sub(reach)..cx + reach + 1, y..y + 1);
    }
}

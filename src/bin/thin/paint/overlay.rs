//! Draws a skeleton over its faded shape, with its ends and junctions marked.

use thinning::{Bitmap, Error, Point};

use super::{BLACK, BLUE, FADED, GREEN, Layer, PALE_GREEN, Painting, Rgb, VERMILION, fill};

/// The colours of labels. They are pale, so that the lines stand out.
const TINTS: [Rgb; 8] = [
    [250, 215, 150],
    [185, 220, 245],
    [235, 195, 220],
    [245, 238, 160],
    [205, 195, 240],
    [245, 190, 175],
    [205, 215, 185],
    [200, 200, 200],
];

pub struct Overlay {
    shape: Bitmap,
    /// For each tint that is in use, the pixels of the labels that have that tint.
    tinted: Vec<Bitmap>,
    skeleton: Bitmap,
    ends: Bitmap,
    junctions: Bitmap,
    /// The radius of the mark on an end or a junction, in pixels.
    radius: usize,
}

impl Overlay {
    pub fn new(shape: &Bitmap, skeleton: &Bitmap) -> Result<Self, Error> {
        // A mark should be visible, but not hide a small glyph or a narrow stroke. The shape's area
        // divided by the skeleton's is about the width of a stroke.
        let radius = match shape.width().max(shape.height()) {
            ..100 => 0,
            _ if shape.count() < 10 * skeleton.count() => 1,
            _ => 3,
        };
        let blank = || Bitmap::new(shape.width(), shape.height());
        Ok(Self {
            shape: shape.try_clone()?,
            tinted: Vec::new(),
            skeleton: skeleton.try_clone()?,
            ends: blank()?,
            junctions: blank()?,
            radius,
        })
    }

    /// Gives the parts of one label a tint that no neighbouring label has, if such a tint is left.
    /// Each part comes with its offset. The search through the tints starts at `first_choice`.
    pub fn tint(
        &mut self,
        parts: &[(&Bitmap, (isize, isize))],
        first_choice: usize,
    ) -> Result<(), Error> {
        while self.tinted.len() < TINTS.len() {
            self.tinted.push(Bitmap::new(self.shape.width(), self.shape.height())?);
        }
        let touches = |others: &Bitmap, &(part, (left, top)): &(&Bitmap, (isize, isize))| {
            let is_taken = |x: usize, y: usize| {
                others.get(x.wrapping_add_signed(left), y.wrapping_add_signed(top))
            };
            let outline = part.pixels().filter(|&(x, y)| part.neighbours(x, y) != u8::MAX);
            outline
                .flat_map(|(x, y)| {
                    [(x + 1, y), (x.wrapping_sub(1), y), (x, y + 1), (x, y.wrapping_sub(1))]
                })
                .any(|(x, y)| is_taken(x, y))
        };
        let mut choices =
            (first_choice..first_choice + TINTS.len()).map(|choice| choice % TINTS.len());
        let free =
            choices.find(|&choice| !parts.iter().any(|part| touches(&self.tinted[choice], part)));
        let own = &mut self.tinted[free.unwrap_or(first_choice % TINTS.len())];
        for &(part, (x, y)) in parts {
            own.paste(part, x, y);
        }
        Ok(())
    }

    pub fn mark(
        &mut self,
        ends: impl Iterator<Item = Point>,
        junctions: impl Iterator<Item = Point>,
    ) {
        for end in ends {
            diamond(&mut self.ends, end, self.radius);
        }
        for junction in junctions {
            diamond(&mut self.junctions, junction, self.radius);
        }
    }

    pub fn into_painting(self, bridges: Option<Bitmap>) -> Result<Painting, Error> {
        let layer = |pixels, colour| Layer { pixels, colour };
        let bridging = bridges.as_ref().map(|bridges| bridges.intersection(&self.skeleton));
        let mut layers = vec![layer(self.shape, FADED)];
        layers.extend(self.tinted.into_iter().zip(TINTS).map(|(pixels, tint)| layer(pixels, tint)));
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

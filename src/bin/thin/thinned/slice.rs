//! The skeleton of a flat page or of one slice, for the formats that hold many of them.

use std::borrow::Cow;

use thinning::Bitmap;

use super::LabelRows;

pub struct Slice<'a> {
    /// The index of the slice among the pages of a TIFF.
    pub index: usize,
    pub pixels: Pixels<'a>,
}

pub enum Pixels<'a> {
    Mask(Cow<'a, Bitmap>),
    Labels(LabelRows),
}

impl Slice<'_> {
    pub fn size(&self) -> (usize, usize) {
        match &self.pixels {
            Pixels::Mask(skeleton) => (skeleton.width(), skeleton.height()),
            Pixels::Labels(labels) => labels.size(),
        }
    }

    /// Replaces `row` with row `y`. A mask has one byte of 0 or 1 for each pixel. Labels have the
    /// first `size` bytes of `sample(label)`.
    pub fn fill(&self, y: usize, size: usize, sample: impl Fn(i64) -> [u8; 8], row: &mut Vec<u8>) {
        match &self.pixels {
            Pixels::Mask(skeleton) => {
                row.resize(skeleton.width(), 0);
                skeleton.unpack_row(y, 1, row);
            }
            Pixels::Labels(labels) => labels.fill(y, size, sample, row),
        }
    }

    pub fn into_owned(self) -> Slice<'static> {
        let pixels = match self.pixels {
            Pixels::Mask(skeleton) => Pixels::Mask(Cow::Owned(skeleton.into_owned())),
            Pixels::Labels(labels) => Pixels::Labels(labels),
        };
        Slice { index: self.index, pixels }
    }
}

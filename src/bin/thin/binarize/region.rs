//! The region of `--within`, for one page or one volume. It is upright, as the outputs are.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use anyhow::{Result, bail, ensure};
use thinning::{Bitmap, Point, Volume};

use crate::decoded::Metadata;
use crate::geo::GeoTags;
use crate::messages::Notes;
use crate::space::Frame;

#[derive(Clone, Copy)]
pub enum Region<'a> {
    Box(&'a Bounds),
    Mask(&'a MaskFile),
}

pub struct MaskFile {
    pub name: String,
    /// A flat mask is a volume of one slice.
    pub inside: Volume,
    pub metadata: Metadata,
    pub is_jpeg: bool,
}

/// A box, as the user gave it. Both lists have two numbers for a flat image, or three for a volume.
#[derive(Clone)]
pub struct Bounds {
    corner: Vec<usize>,
    sides: Vec<usize>,
}

impl FromStr for Bounds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split(',').map(|word| word.trim().parse());
        let numbers: Vec<usize> = numbers.collect::<Result<_, _>>().unwrap_or_default();
        if ![4, 6].contains(&numbers.len()) {
            return Err("expected a box X,Y,W,H or X,Y,Z,W,H,D in whole pixels, or a mask file");
        }
        let (corner, sides) = numbers.split_at(numbers.len() / 2);
        if sides.contains(&0) {
            return Err("the box has a side of 0, and so nothing in it");
        }
        Ok(Self { corner: corner.into(), sides: sides.into() })
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&joined(self.corner.iter().chain(&self.sides), ","))
    }
}

impl Bounds {
    /// The part of the box along one axis, in an input with this side.
    fn span(&self, axis: usize, side: usize) -> Range<usize> {
        self.corner[axis]..self.corner[axis].saturating_add(self.sides[axis]).min(side)
    }

    /// Such a box was often meant as two corners.
    fn warn_of_an_overhang(&self, sides: &[usize], notes: &mut Notes) {
        if (0..sides.len()).any(|axis| self.span(axis, sides[axis]).len() < self.sides[axis]) {
            notes.warn(format!(
                "the box {self} reaches beyond the input, which is {}; its last numbers are a size, not a corner",
                joined(sides, "x")
            ));
        }
    }

    fn ensure_suits(&self, sides: &[usize]) -> Result<()> {
        match (self.sides.len(), sides.len()) {
            (2, 3) => bail!("the box {self} is flat; for a volume, give --within X,Y,Z,W,H,D"),
            (3, 2) => bail!("the box {self} has a depth; for a flat image, give --within X,Y,W,H"),
            _ => {}
        }
        let starts_inside = self.corner.iter().zip(sides).all(|(start, side)| start < side);
        ensure!(
            starts_inside,
            "the box {self} lies outside the input, which is {}",
            joined(sides, "x")
        );
        Ok(())
    }
}

impl Region<'_> {
    /// Slice `z` of the region, for an input with these two or three sides. A flat one has only the
    /// slice 0.
    pub fn slice(self, z: usize, sides: &[usize]) -> Result<Bitmap> {
        match self {
            Self::Mask(MaskFile { name, inside, .. }) => {
                let own = &inside.size()[..sides.len()];
                ensure!(
                    own == sides,
                    "the mask {name} is {}, but the input is {}",
                    joined(own, "x"),
                    joined(sides, "x")
                );
                Ok(inside.slices()[z].try_clone()?)
            }
            Self::Box(bounds) => {
                bounds.ensure_suits(sides)?;
                let mut slice = Bitmap::new(sides[0], sides[1])?;
                if sides.get(2).is_none_or(|&depth| bounds.span(2, depth).contains(&z)) {
                    for y in bounds.span(1, sides[1]) {
                        slice.fill(y, bounds.span(0, sides[0]), true);
                    }
                }
                Ok(slice)
            }
        }
    }

    pub fn volume(self, sides: [usize; 3]) -> Result<Volume> {
        let slices = (0..sides[2]).map(|z| self.slice(z, &sides));
        Ok(Volume::from_slices(slices.collect::<Result<_>>()?))
    }

    /// Tells why the region may not be the one that was meant.
    pub fn warn_of_doubts(self, sides: &[usize], input: &Metadata, notes: &mut Notes) {
        match self {
            Self::Box(bounds) => bounds.warn_of_an_overhang(sides, notes),
            Self::Mask(mask) => mask.warn_of_doubts(input, notes),
        }
    }
}

impl MaskFile {
    fn warn_of_doubts(&self, input: &Metadata, notes: &mut Notes) {
        let name = &self.name;
        if self.is_jpeg {
            notes.warn(format!(
                "the mask {name} is a JPEG, whose ripples are not 0 and so are inside; save it as a PNG"
            ));
        }
        if self.lies_elsewhere_in_space(input) || self.lies_elsewhere_on_the_map(input) {
            notes.warn(format!(
                "the mask {name} has another place or direction than the input, but was laid on it pixel by pixel; resample it first"
            ));
        }
    }

    fn lies_elsewhere_in_space(&self, input: &Metadata) -> bool {
        let [own, other] = [&self.metadata, input].map(|metadata| {
            Some(metadata.array.as_ref()?.space.as_ref()?.as_in_itk().in_frame(Frame::Lps))
        });
        let size = self.inside.size().map(|side| side as f64);
        own.zip(other).is_some_and(|(own, other)| own.differs_from(&other, size))
    }

    fn lies_elsewhere_on_the_map(&self, input: &Metadata) -> bool {
        let [own, other] = [&self.metadata, input]
            .map(|metadata| metadata.geo.as_ref().and_then(GeoTags::transform));
        let Some((own, other)) = own.zip(other) else { return false };
        let [width, height, _] = self.inside.size().map(|side| side as f64);
        let half_a_pixel = own.across.distance(Point::default()) / 2.0;
        let corners = [Point::default(), Point::new(width, 0.0), Point::new(0.0, height)];
        corners.into_iter().any(|at| own.place(at).distance(other.place(at)) > half_a_pixel)
    }
}

fn joined<'a>(numbers: impl IntoIterator<Item = &'a usize>, separator: &str) -> String {
    Vec::from_iter(numbers.into_iter().map(usize::to_string)).join(separator)
}

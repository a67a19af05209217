//! The region of `--within`, for one page or one volume. It is upright, as the outputs are.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use anyhow::{Result, bail, ensure};
use thinning::{Bitmap, Volume};

use crate::messages::Notes;

#[derive(Clone, Copy)]
pub enum Region<'a> {
    Box(&'a Bounds),
    /// A flat mask is a volume of one slice. The text names its file.
    Mask(&'a Volume, &'a str),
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
            Self::Mask(mask, name) => {
                let own = &mask.size()[..sides.len()];
                ensure!(
                    own == sides,
                    "the mask {name} is {}, but the input is {}",
                    joined(own, "x"),
                    joined(sides, "x")
                );
                Ok(mask.slices()[z].try_clone()?)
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

    /// Such a box was often meant as two corners.
    pub fn warn_of_an_overhang(self, sides: &[usize], notes: &mut Notes) {
        if let Self::Box(bounds) = self
            && (0..sides.len())
                .any(|axis| bounds.span(axis, sides[axis]).len() < bounds.sides[axis])
        {
            notes.warn(format!(
                "the box {bounds} reaches beyond the input, which is {}; its last numbers are a size, not a corner",
                joined(sides, "x")
            ));
        }
    }
}

fn joined<'a>(numbers: impl IntoIterator<Item = &'a usize>, separator: &str) -> String {
    Vec::from_iter(numbers.into_iter().map(usize::to_string)).join(separator)
}

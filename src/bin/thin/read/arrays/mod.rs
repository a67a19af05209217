//! Reads arrays: NIfTI, NRRD, MetaImage and NumPy. Each format only has a header of its own. Each
//! slice is then a page, as in a TIFF.

mod data;
mod fields;
mod fortran;
pub mod metaimage;
pub mod nifti;
mod npy;
mod nrrd;
mod scaling;
mod slices;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::{Kind, Pages, Reading, Source};
use crate::decoded::{Axes, Interval, Layers, Number, doubt_of_channels, starts_with_channels};
use crate::space::Space;
use data::Data;
pub use metaimage::is_metaimage;
use scaling::Scaling;

/// The most axes that any of these formats, or their readers, allow for certain.
const MOST_AXES: usize = 7;

/// What a header says of its array.
pub struct Header {
    /// The length of each axis, with x first and any layers last.
    lengths: Vec<usize>,
    layers: Layers,
    /// Whether the last of x, y and the slower axes is the fastest in the file.
    is_in_fortran_order: bool,
    sample: Sample,
    scaling: Option<Scaling>,
    space: Option<Space>,
    /// The spacing of the fourth axis.
    interval: Option<Interval>,
    data: Data,
}

#[derive(Clone, Copy)]
struct Sample {
    number: Number,
    bytes: usize,
    is_little_endian: bool,
}

impl Header {
    /// Reads the header of the file at `path`. `allows_colour_shape` lets an array pass that has
    /// the shape of a colour image.
    pub fn read(
        kind: Kind,
        source: Source,
        path: &Path,
        allows_colour_shape: bool,
    ) -> Result<Self> {
        let header = match kind {
            Kind::Nrrd => nrrd::header(source, path)?,
            Kind::MetaImage => metaimage::header(source, path)?,
            Kind::Npy => npy::header(source, allows_colour_shape)?,
            _ => nifti::header(source, path, kind == Kind::NiftiGz)?,
        };
        let axes = header.lengths.len();
        ensure!(
            (2..=MOST_AXES).contains(&axes),
            "the array has {axes} {}, but an image has two and a volume three",
            if axes == 1 { "axis" } else { "axes" }
        );
        Ok(header)
    }

    pub fn is_volume(&self) -> bool {
        self.lengths.len() > 2
    }

    /// The file that holds the samples, if that is not the header's own.
    pub fn data_file(&self) -> Option<PathBuf> {
        self.data.file.clone()
    }

    pub(super) fn into_pages(self, reading: Reading) -> Result<Pages> {
        let size = Vec::from_iter(self.lengths.iter().map(usize::to_string)).join("x");
        ensure!(!self.lengths.contains(&0), "the array is {size}, so it has no pixels");
        reading.check_size(self.lengths[0], self.lengths[1])?;
        let samples =
            self.lengths.iter().fold(1, |all: u64, &length| all.saturating_mul(length as u64));
        let most = reading.max_pixels.min(u64::MAX >> 8);
        ensure!(
            samples <= most,
            "the array is {size}, over the limit of {most} pixels; --max-pixels raises it"
        );
        let axes = Axes {
            lengths: self.lengths[2..].to_vec(),
            layers: self.layers,
            space: self.space.clone(),
        };
        if self.layers != Layers::Slowest {
            reading.check_layers(self.layer_count(), samples)?;
        }
        // ITK gives every array a space, whatever its axes were meant for.
        let has_no_names = self.space.is_none() || starts_with_channels(&self.lengths);
        let may_have_channels = has_no_names && self.layers == Layers::Slowest;
        let doubt = doubt_of_channels(&self.lengths).filter(|_| may_have_channels);
        Ok(Pages { doubt, ..slices::open(self, axes, reading)? })
    }

    /// The number of values that each voxel has.
    fn layer_count(&self) -> usize {
        if self.layers == Layers::Slowest { 1 } else { self.lengths[self.lengths.len() - 1] }
    }
}

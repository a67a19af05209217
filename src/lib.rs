//! Reduces the shapes in an image or a volume to lines one pixel wide, and measures them.
//!
//! Objects are 8-connected, holes are 4-connected, and everything outside the image is background.
//! In a volume, objects are 26-connected and the background is 6-connected.
//! A result depends on the image and the [`Options`] alone, never on the processor or the threads.
//!
//! The *shape* is the image before thinning, and the *skeleton* is the image after it. A
//! *component* is a connected region of object pixels, and *ink* is another word for those pixels.
//! *Reading order* is row by row from the top, and from left to right within a row.
//!
//! ```
//! use thinning::{Bitmap, Options, thin};
//!
//! let mut bitmap = Bitmap::from_fn(7, 3, |_, _| true)?;
//! thin(&mut bitmap, "stewart".parse()?, &Options::default())?;
//! assert_eq!(bitmap.to_string(), ".......\n.#####.\n.......\n");
//! # Ok::<(), thinning::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Find the object in a grey or coloured image or volume | [`Image`], [`Thresholding`] |
//! | Work in one region of it | [`Image::within`], [`Input::within`] |
//! | Do all else that the command does, from a mask or labels to tables and SVG | [`Recipe`] |
//! | Do the same for a volume | [`Recipe::run_on_volume`], or only [`thin_volume`] |
//! | Hold an image or a volume | [`Bitmap`], [`Volume`] |
//! | Count its components and holes, and clean it | [`Regions`], [`remove_specks`], [`fill_holes`], [`close_gaps`], [`extend`] |
//! | Keep touching objects apart | [`Labels`], [`VolumeLabels`] |
//! | Thin it | [`thin`], or [`thin_in_steps`] to see each step |
//! | Remove branches | [`prune`], [`longest_paths`] |
//! | Find the true centre lines | [`fit`] |
//! | Root the lines as trees, or keep one path | [`Recipe::tree`], [`Recipe::path_to`] |
//! | Follow and measure the lines | [`Graph`], [`Ruler`] |
//!
//! The default feature, `cli`, is only for the command. Depend on the library with
//! `default-features = false`.

#![warn(missing_debug_implementations)]

mod algorithms;
mod clean;
mod engine;
mod export;
mod geometry;
mod lines;
mod raster;
mod recipe;
mod support;
mod table;
#[cfg(test)]
mod testing;
mod threshold;

pub use algorithms::Algorithm;
pub use clean::{Breadth, close_gaps, extend, fill_holes, remove_specks};
pub use engine::options::{Border, Options, Progress, Step, Templates};
pub use export::{SvgOptions, VtkOptions, write_graphml};
pub use geometry::{Curve, PixelShape, Point};
pub use lines::flat::fit::{Ends, FitOptions, fit};
pub use lines::flat::graph::{Branch, Graph, Node, Stroke};
pub use lines::flat::measure::{ComponentMeasures, Measures, NodeMeasures, Ruler, Station};
pub use lines::flat::prune::{SpurLimit, longest_paths, prune};
pub use lines::shared::tree::{PathEnd, Place, Root};
pub use lines::shared::{BranchKind, NodeKind};
pub use raster::bitmap::{Bitmap, Region, Regions};
pub use raster::labels::{Cutout, Labels, VolumeLabels};
pub use raster::volume::Volume;
pub use recipe::{Input, Note, Part, Pruning, Recipe, Scale, Thinned, ThinnedVolume, VolumeInput};
pub use support::{Cancel, Colour, Error};
#[doc(hidden)]
pub use support::{memory, threads};
pub use table::{Cell, Column, ColumnKind, Extras, Source, Table};
pub use threshold::{
    Image, Mask, Polarity, Sample, Sensitivity, Threshold, ThresholdNote, Thresholding, VolumeMask,
};

/// What the command's decoders need, to build an image row by row. It may change in any release.
#[doc(hidden)]
pub mod for_decoders {
    pub use crate::support::zeros::Zeros;
    pub use crate::threshold::classes::are_a_mask;
    pub use crate::threshold::diagnostics::is_most_of_the_image;
    pub use crate::threshold::global::highest_value;
    pub use crate::threshold::image::{
        Channels, ChannelsBuilder, Level, PerPixel, Plane, Split, Sum, Tone, Tones, TwoValued,
        clamp_to_f32, hide_nan, rgb,
    };
    pub use crate::threshold::polarity::border;
    pub use crate::threshold::slices::Slices;
}

/// Thins `bitmap` in place, and returns the number of iterations that deleted something.
///
/// # Errors
/// [`Error::TooLarge`] if there is not enough memory, [`Error::Cancelled`] if [`Options::cancel`]
/// stopped the work, and [`Error::WrongDimensions`] if the algorithm is only for volumes.
pub fn thin(bitmap: &mut Bitmap, algorithm: Algorithm, options: &Options) -> Result<usize, Error> {
    (algorithm.run)(bitmap, options)
}

/// Thins `volume` in place, and returns the number of iterations that deleted something.
///
/// The voxels count as cubes. To tell `six-sided` their true shape, use [`Recipe::run_on_volume`].
///
/// ```
/// use thinning::{Algorithm, Options, Volume, thin_volume};
///
/// let mut bar = Volume::from_fn([3, 3, 9], |_| true)?;
/// thin_volume(&mut bar, Algorithm::default_for_volumes(), &Options::default())?;
/// assert!(bar.voxels().all(|[x, y, _]| (x, y) == (1, 1)));
/// # Ok::<(), thinning::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`] if there is not enough memory, [`Error::Cancelled`] if [`Options::cancel`]
/// stopped the work, [`Error::WrongDimensions`] if the algorithm is only for flat images, and
/// [`Error::NotForVolumes`] for [`Border::Keep`].
pub fn thin_volume(
    volume: &mut Volume,
    algorithm: Algorithm,
    options: &Options,
) -> Result<usize, Error> {
    Ok(algorithm.thin_volume(volume, [1.0; 3], options)?.iterations)
}

/// Thins `bitmap` in place like [`thin`], and returns the image after each step of each iteration
/// that deleted something.
///
/// ```
/// use thinning::{Bitmap, Options, thin_in_steps};
///
/// let mut bar = Bitmap::from_text("#####/#####/#####")?;
/// let steps = thin_in_steps(&mut bar, "zhang-suen".parse()?, &Options::default())?;
/// assert_eq!(steps[0].after.to_string(), ".###.\n####.\n.....\n");
/// assert_eq!(steps[1].after, bar);
/// # Ok::<(), thinning::Error>(())
/// ```
///
/// # Errors
/// The same as for [`thin`].
pub fn thin_in_steps(
    bitmap: &mut Bitmap,
    algorithm: Algorithm,
    options: &Options,
) -> Result<Vec<Step>, Error> {
    let recorder = engine::options::steps::Recorder::default();
    thin(bitmap, algorithm, &Options { recorder: Some(recorder.clone()), ..options.clone() })?;
    Ok(std::mem::take(&mut recorder.steps()))
}

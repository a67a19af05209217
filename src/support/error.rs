//! What can go wrong in the library.

use std::collections::TryReserveError;
use std::fmt;

/// Why a call failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// There is not enough memory, or a side of the image is longer than [`i32::MAX`] pixels.
    TooLarge,
    /// [`close_gaps`](crate::close_gaps) would have to try too many pairs of ends.
    TooManyGaps,
    /// A fit was given a huge mesh of tiny holes or tunnels, as dithering or noise makes.
    TooIntricate,
    /// The bounding boxes of the labels have over 2³⁶ pixels or 2⁴¹ voxels in all, as with
    /// thousands of long diagonal labels.
    TooManyLongLabels,
    /// A measure was asked for, but the recipe [discarded the shape](crate::Recipe::discard_shape).
    ShapeNotKept,
    /// The call was stopped by a [`Cancel`](crate::Cancel).
    Cancelled,
    /// An algorithm for flat images was given a volume, or the reverse.
    WrongDimensions,
    /// A setting that is only for flat images was used on a volume. The text is the name of its
    /// field in [`Recipe`](crate::Recipe), [`Options`](crate::Options) or
    /// [`Thresholding`](crate::Thresholding).
    NotForVolumes(&'static str),
    /// A side of the voxel is over 1,000 times another, so no lines can be traced.
    TooStretched,
    /// The samples do not fill an image of the given size, the slices of a volume differ in size,
    /// or a side is 0.
    WrongSize,
    /// The slice with this number, counted from 0, has another type of sample than those before
    /// it. So no threshold suits them all.
    MixedDepths(usize),
    /// A [`Place`](crate::Place) lies outside the input, or has the wrong number of coordinates.
    #[non_exhaustive]
    PointOutside {
        /// The place, as text such as `10,20`.
        point: String,
        /// The input's two or three sides.
        sides: Vec<usize>,
    },
    /// The [`Root`](crate::Root) is at the front or the back, but the image is flat.
    NoSuchSide,
    /// The region to work in has another size than its image or volume.
    RegionOfAnotherSize,
    /// The region to work in has no pixel.
    EmptyRegion,
    /// No [`Algorithm`](crate::Algorithm) has this name.
    UnknownAlgorithm(String),
    /// A list of templates is malformed.
    #[non_exhaustive]
    BadTemplate {
        /// The line at fault, counted from 1.
        line: usize,
        /// What is wrong with that line.
        reason: String,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => f.write_str("not enough memory for an image of this size"),
            Self::TooManyGaps => {
                f.write_str("too many line ends lie within the longest gap of one another")
            }
            Self::TooIntricate => f.write_str(
                "the shape has more tiny holes than can be fitted, as noise or dithering makes",
            ),
            Self::TooManyLongLabels => {
                f.write_str("the boxes round the labels have too many pixels in all")
            }
            Self::ShapeNotKept => f.write_str("the shape was not kept, so nothing can be measured"),
            Self::Cancelled => f.write_str("the work was cancelled"),
            Self::WrongDimensions => {
                f.write_str("the algorithm is not for images with this number of axes")
            }
            Self::NotForVolumes(setting) => write!(f, "{setting} is only for flat images"),
            Self::TooStretched => f.write_str("a side of the voxel is over 1,000 times another"),
            Self::WrongSize => f.write_str("the samples do not fit the size, or a side is 0"),
            Self::MixedDepths(z) => {
                write!(f, "slice {} has another bit depth than those before it", z + 1)
            }
            Self::PointOutside { point, sides } => {
                let size = Vec::from_iter(sides.iter().map(usize::to_string)).join("x");
                match (point.split(',').count(), sides.len()) {
                    (2, 3) => write!(f, "the point {point} needs a z, since this is a volume"),
                    (3, 2) => write!(f, "the point {point} has a z, but the image is flat"),
                    (_, 3) => {
                        write!(f, "the point {point} lies outside the volume, which is {size}")
                    }
                    _ => write!(f, "the point {point} lies outside the image, which is {size}"),
                }
            }
            Self::NoSuchSide => f.write_str("a flat image has no front or back"),
            Self::RegionOfAnotherSize => f.write_str("the region has another size than the image"),
            Self::EmptyRegion => f.write_str("the region has no pixel in it"),
            Self::UnknownAlgorithm(name) => write!(f, "no algorithm is called {name:?}"),
            Self::BadTemplate { line, reason } => write!(f, "line {line}: {reason}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::TooLarge
    }
}

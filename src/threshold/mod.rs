//! Finds the object in a grey or coloured image or volume.
//!
//! `flat.rs` and `volume.rs` have the order of the steps. The methods are in `otsu.rs`, `sauvola/`
//! and `photo/`. The other files decide which pixels count, or look for signs of a wrong result.

mod advice;
pub mod classes;
pub mod diagnostics;
mod flat;
pub mod global;
pub mod image;
mod note;
mod otsu;
mod photo;
pub mod polarity;
mod sauvola;
mod settings;
mod sheet;
pub mod slices;
mod transparency;
mod volume;
mod within;

pub use flat::Mask;
pub use image::{Image, Sample};
pub use note::ThresholdNote;
pub use settings::{Polarity, Sensitivity, Threshold, Thresholding};
pub use volume::VolumeMask;

//! One number for each pixel: how it is stored, and what a threshold asks of it.

mod histogram;
mod plane;
mod tone;
mod tones;

pub use histogram::{Level, Sum, measurable};
pub use plane::Plane;
pub use tone::Tone;
pub use tones::{PerPixel, Shades, Split, Tones, TwoValued, clear_and_set};

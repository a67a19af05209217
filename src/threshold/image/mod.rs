//! An image as numbers: how its channels are stored, and what a threshold asks of them.

mod builder;
mod channels;
mod from_samples;
mod histogram;
mod plane;
mod sample;
mod tone;
mod tones;

pub use builder::{ChannelsBuilder, hide_nan, rgb};
pub use channels::{Channels, half_opaque};
pub use from_samples::Image;
pub use histogram::{Level, Sum, measurable};
pub use plane::Plane;
pub use sample::Sample;
pub use tone::{Tone, clamp_to_f32};
pub use tones::{PerPixel, Shades, Split, Tones, TwoValued, clear_and_set};

//! An image as numbers: how its channels are stored, and what a threshold asks of them.

mod builder;
mod channels;
mod histogram;
mod plane;
mod tone;
mod tones;

pub use builder::{ChannelsBuilder, hide_nan, rgb};
pub use channels::{Channels, half_opaque};
pub use histogram::{Level, Sum, measurable};
pub use plane::Plane;
pub use tone::Tone;
pub use tones::{PerPixel, Shades, Split, Tones, TwoValued, clear_and_set};

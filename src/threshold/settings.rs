//! The settings that say how the object is found.

use std::fmt;
use std::str::FromStr;

use crate::Cancel;

/// The method that divides the object from its background. It is parsed from its name in lower or
/// upper case, or from a number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Threshold {
    /// Otsu's method, with a check of its result. A few small whole numbers are taken for labels,
    /// and then it is [`NonZero`](Self::NonZero).
    #[default]
    Auto,
    /// Finds strokes in a photograph, whatever the light or their colour. The result is an
    /// estimate: the same on every machine, but a later release may do better.
    Lines,
    /// The one tone that best divides the histogram in two (Otsu, 1979).
    Otsu,
    /// A tone for each pixel, from the pixels round it (Sauvola and Pietikäinen, 2000).
    Sauvola,
    /// Every value but 0 is light.
    NonZero,
    /// The values above this one are light.
    Fixed(f64),
}

impl FromStr for Threshold {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(match text.to_ascii_lowercase().as_str() {
            "auto" => Self::Auto,
            "lines" => Self::Lines,
            "otsu" => Self::Otsu,
            "sauvola" => Self::Sauvola,
            "nonzero" => Self::NonZero,
            number => match number.parse::<f64>() {
                Ok(value) if value.is_finite() => Self::Fixed(value),
                _ => return Err("expected auto, lines, otsu, sauvola, nonzero or a number"),
            },
        })
    }
}

impl fmt::Display for Threshold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.pad("auto"),
            Self::Lines => f.pad("lines"),
            Self::Otsu => f.pad("otsu"),
            Self::Sauvola => f.pad("sauvola"),
            Self::NonZero => f.pad("nonzero"),
            Self::Fixed(value) => value.fmt(f),
        }
    }
}

/// Whether the object is darker or lighter than its background.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polarity {
    /// The object is dark, as ink on paper is.
    Dark,
    /// The object is light, as in most masks.
    Light,
}

impl fmt::Display for Polarity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Polarity {
    /// The word `dark` or `light`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dark => "dark",
            Self::Light => "light",
        }
    }

    /// The polarity of the background.
    pub fn opposite(self) -> Self {
        match self {
            Self::Dark => Self::Light,
            Self::Light => Self::Dark,
        }
    }
}

/// How faint a line may be, from 1 to 9. A higher number keeps fainter lines, and the default is 5.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sensitivity(u8);

/// The strictness for each sensitivity from 1 to 9. Each is about four fifths of the one before.
const STRICTNESSES: [f32; 9] = [2.4, 1.95, 1.55, 1.25, 1.0, 0.8, 0.64, 0.5, 0.4];

impl Sensitivity {
    /// Returns `None` unless the number is from 1 to 9.
    pub fn new(number: u8) -> Option<Self> {
        (1..=STRICTNESSES.len()).contains(&number.into()).then_some(Self(number))
    }

    /// The factor on the levels that a line must reach.
    pub(super) fn strictness(self) -> f32 {
        STRICTNESSES[usize::from(self.0) - 1]
    }
}

impl Default for Sensitivity {
    fn default() -> Self {
        Self(5)
    }
}

impl FromStr for Sensitivity {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().ok().and_then(Self::new).ok_or("expected a whole number from 1 to 9")
    }
}

/// The settings that find the object in an image. The default ones are those of the command `thin`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Thresholding {
    /// The method.
    pub threshold: Threshold,
    /// The object's tone. With `None` it is found, mostly as the tone that is rarer on the image's
    /// edge.
    pub foreground: Option<Polarity>,
    /// How faint a line may be, for [`Threshold::Lines`].
    pub sensitivity: Sensitivity,
    /// The most threads to start. With 0 or 1 the caller's thread does the work.
    pub threads: usize,
    /// The handle that stops the work from another thread.
    pub cancel: Cancel,
    /// Drops the grey tones, which saves their memory. Only a fit needs them.
    pub discard_tones: bool,
    /// Makes a fixed threshold hold even for one value amid missing data, which is otherwise
    /// the object.
    #[doc(hidden)]
    pub judges_a_lone_value: bool,
    /// What a decoder has added to the stored numbers.
    #[doc(hidden)]
    pub offset: f64,
}

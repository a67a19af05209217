//! What a threshold has to say of its own result.

use std::fmt;

use super::settings::Polarity;

/// A choice that a threshold made, or a sign that it has not found the object. It displays as a
/// sentence for the user.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ThresholdNote {
    /// A fixed threshold has all values on one side.
    #[non_exhaustive]
    DividesNothing {
        /// The threshold that was given.
        given: f64,
        /// The image's lowest and highest value.
        range: [f64; 2],
    },
    /// A fixed threshold was taken for a stored number, which stands for this value.
    #[doc(hidden)]
    MeansAStoredNumber { given: f64, value: f64 },
    /// The values are whole numbers from 0 to this one, so all but 0 were taken as light.
    LooksLikeLabels(f64),
    /// This threshold seems to have cut a map of many labels in two.
    LostLabels(f64),
    /// This value lies so far from all others that the threshold set only it apart.
    Outlier(f64),
    /// Dark and light hardly differ.
    NoContrast,
    /// Dark and light lie scattered at random.
    Noise,
    /// The background seems to hold a third class of tones.
    #[non_exhaustive]
    LostClass {
        /// The number of pixels in that class.
        pixels: u64,
        /// Their mean tone.
        tone: f64,
        /// A threshold that divides them from the rest of the background.
        threshold: f64,
        /// The number of decimals that are worth showing in both.
        decimals: usize,
    },
    /// The threshold seems to divide light from shadow.
    UnevenLight,
    /// Faint lines on a transparent background have fallen into pieces.
    BrokenHairlines,
    /// The polarity that was given makes most of the image the object.
    ObjectIsTheBackground(Polarity),
    /// What is not 0 was taken as the object, though it fills most of the image.
    MostlyNotZero,
    /// This polarity was chosen by the image's edge, though it holds most of the area.
    PolarityByEdge(Polarity),
    /// This polarity was chosen by the image's area, though it holds most of the edge.
    PolarityByArea(Polarity),
    /// The values amid missing data were taken for labels, so all are object.
    LabelsAmidNoData,
    /// The threshold divided the values amid missing data, which may all be object.
    DividedAmidNoData,
    /// The opaque area was taken for a sheet, and the drawing on it for the object.
    Sheet,
    /// Every opaque pixel was taken as the object.
    OpaqueIsObject,
    /// This tone was taken for the lines of a photograph, though the other has nearly as many.
    CloseCall(Polarity),
    /// The lines of a photograph hardly stand out from the texture of their ground.
    Texture,
    /// What lies round the sheet in a photograph was left out, though it has marks.
    MarksOnTheDesk,
}

impl ThresholdNote {
    /// Whether the result is probably wrong. Any other note tells of a choice or a doubt.
    pub fn is_a_warning(&self) -> bool {
        matches!(
            self,
            Self::DividesNothing { .. }
                | Self::Outlier(_)
                | Self::NoContrast
                | Self::Noise
                | Self::CloseCall(_)
                | Self::Texture
        )
    }
}

impl fmt::Display for ThresholdNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DividesNothing { given, range: [low, high] } => {
                write!(f, "threshold {given} divides nothing: the values run from {low} to {high}")
            }
            Self::MeansAStoredNumber { given, .. } => {
                write!(f, "threshold {given} suits only the stored numbers, so it means those")
            }
            Self::LooksLikeLabels(highest) => write!(
                f,
                "the values 0 to {highest} look like labels, so 0 is dark and all others are light"
            ),
            Self::LostLabels(threshold) => {
                write!(f, "flat areas with values up to {threshold} count as dark")
            }
            Self::Outlier(value) => {
                write!(f, "the value {value} lies far from all others, so only it was set apart")
            }
            Self::NoContrast => {
                f.write_str("dark and light hardly differ, as in the grain of a blank page")
            }
            Self::Noise => {
                f.write_str("dark and light lie scattered like the noise of a blank frame")
            }
            Self::LostClass { pixels, tone, decimals, .. } => write!(
                f,
                "{pixels} pixels with tones near {tone:.decimals$} stand apart from the \
                 background, but count as part of it"
            ),
            Self::UnevenLight => {
                f.write_str("the light seems uneven, so a shadow may count as object")
            }
            Self::BrokenHairlines => {
                f.write_str("lines that are under half opaque fall into pieces")
            }
            Self::ObjectIsTheBackground(given) => {
                write!(f, "foreground {given} makes most of the image the object")
            }
            Self::MostlyNotZero => {
                f.write_str("non-zero pixels are the object, though they fill most of the image")
            }
            Self::PolarityByEdge(chosen) => {
                write!(f, "took {chosen} as the object, though it holds most of the image's area")
            }
            Self::PolarityByArea(chosen) => {
                write!(f, "took {chosen} as the object, though it holds most of the image's edge")
            }
            Self::LabelsAmidNoData => {
                f.write_str("took the values amid no data for labels, so all are object")
            }
            Self::DividedAmidNoData => {
                f.write_str("the threshold divides the pixels that have data")
            }
            Self::Sheet => f.write_str(
                "took the opaque area for a sheet with a drawing on it, and thinned that drawing",
            ),
            Self::CloseCall(chosen) => {
                write!(f, "took the lines to be {chosen}, but that was a close call")
            }
            Self::Texture => f.write_str(
                "the lines hardly stand out from the texture round them, so they may be false or broken",
            ),
            Self::MarksOnTheDesk => {
                f.write_str("took a darker area beside the page for the desk, and left out its marks")
            }
            Self::OpaqueIsObject => {
                f.write_str("took every opaque pixel as the object, whatever its tone")
            }
        }
    }
}

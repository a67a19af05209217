//! The user's numbers, in a file whose stored numbers are not the values that its program shows.

use thinning::Threshold;
use thinning::for_decoders::highest_value;

use super::Settings;
use crate::decoded::Numbering;
use crate::messages::Notes;

impl Settings {
    /// The settings for one file.
    pub fn for_numbering(&self, numbering: Numbering, notes: &mut Notes) -> Self {
        let mut settings = self.clone();
        match numbering {
            Numbering::Plain => {}
            Numbering::Shifted(offset) => {
                settings.thresholding.offset = offset;
                if let Some(selection) = &mut settings.object
                    && selection.lies_above(highest_value(offset))
                {
                    selection.shift(offset);
                    notes.note(format!(
                        "--object names only stored numbers, so it means those; ImageJ shows them {} lower",
                        -offset
                    ));
                }
            }
            Numbering::Calibrated => {
                let has_numbers = matches!(self.thresholding.threshold, Threshold::Fixed(_));
                if has_numbers || self.object.is_some() || self.labels {
                    notes.note("its ImageJ calibration of the values is not applied, so numbers mean the stored ones");
                }
            }
        }
        settings
    }

    /// The threshold for the tables. One that the user gave is shown as it was given.
    pub(super) fn shown_threshold(&self, used: Option<f64>) -> Option<f64> {
        match self.thresholding.threshold {
            Threshold::Fixed(given) => used.and(Some(given)),
            _ => used,
        }
    }
}

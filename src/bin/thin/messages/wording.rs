//! The library's notes and errors, worded with the names of the flags.

use anyhow::anyhow;
use thinning::{Algorithm, Error, Note, ThresholdNote};

use super::Notes;

impl Notes {
    pub fn add_from_library(&mut self, notes: &[Note]) {
        for note in notes {
            match note {
                Note::NoObject => self.warn("the image has no object; see --foreground and --threshold"),
                Note::NoObjectInTheRegion => self.warn("no object lies in the region of --within"),
                Note::NoLabels => self.warn("the image has no labels"),
                Note::NothingLeft => self.warn("no object is left after --min-size"),
                Note::NotCentred(asked) => self.note(format!(
                    "{asked} is not centred, so the fit starts from {}, which has the same topology",
                    Algorithm::default()
                )),
                Note::TopologyChanged(how) => self.differences.push(how.clone()),
                Note::ComponentsVanished(count) => self.warn(format!(
                    "lee erased {}; {} keeps every one",
                    counted(*count, "whole component"),
                    Algorithm::default_for_volumes()
                )),
                Note::EndsShortened => self.note(
                    "its voxels are far from cubes, so lines along their long side end too early; --algo six-sided keeps tubes whole",
                ),
                Note::TubeEaten([x, y, z]) => self.warn(format!(
                    "thinning ate a tube from its end up to ({x}, {y}, {z}); --algo six-sided keeps tubes whole"
                )),
                Note::Cavities => self.warn(
                    "the object has cavities, and a closed surface is left round each; --fill-holes N fills those of under N voxels",
                ),
                Note::FitRemoved { loops, spurs } => self.note(format!(
                    "the fit opened {} and removed {}; --prune 0 keeps them",
                    counted(*loops, "tiny loop"),
                    counted(*spurs, "spur")
                )),
                Note::RootApart => self.warn(
                    "no line joins the point of --tree to that of --path-to, so the path starts elsewhere",
                ),
                Note::PathEndsAtTheRoot => self.warn(
                    "the point of --path-to is nearest to the root, so the path is a dot; --tree chooses another root",
                ),
                Note::CrumbsOrMesh { is_cleaned: false } => self.warn(
                    "most of the ink is crumbs or mesh; --clean mends grainy strokes, and small print needs a closer photograph",
                ),
                Note::CrumbsOrMesh { is_cleaned: true } => self.warn(
                    "most of the ink is still crumbs or mesh; a lower --sensitivity drops texture, and small print needs a closer photograph",
                ),
                Note::TooFine => self.warn(
                    "the strokes are under 3 pixels wide, so their shapes and widths may be wrong; scan finer or photograph closer",
                ),
                _ => self.note(format!("{note:?}")),
            }
        }
    }

    pub fn add_from_threshold(&mut self, notes: &[ThresholdNote]) {
        for note in notes {
            let text = with_flags(note);
            if note.is_a_warning() { self.warn(text) } else { self.note(text) }
        }
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A threshold's note, followed by the flag that would change its result.
fn with_flags(note: &ThresholdNote) -> String {
    use ThresholdNote::*;
    match note {
        DividesNothing { .. } => format!("--{note}"),
        MeansAStoredNumber { value, .. } => format!("--{note}; ImageJ shows it as {value}"),
        LooksLikeLabels(_) => format!("{note}; --threshold chooses otherwise"),
        LostLabels(_) => format!("{note}; if they are labels, use --threshold nonzero"),
        Outlier(_) => format!("{note}; if it is a fault or a fill, give --threshold N"),
        NoContrast | Noise => format!("{note}; --threshold N sets the divide"),
        LostClass { threshold, decimals, .. } => format!(
            "{note}; --threshold {threshold:.decimals$} divides there, and --object chooses by value"
        ),
        UnevenLight => {
            format!("{note}; if this is a drawing or writing, --threshold lines finds its strokes")
        }
        BrokenHairlines => format!("{note}; --threshold lines keeps them whole"),
        ObjectIsTheBackground(given) => {
            format!("--{note}; --foreground {} takes the rest", given.opposite())
        }
        MostlyNotZero => format!("{note}; --foreground dark takes the zeros"),
        PolarityByEdge(chosen) | PolarityByArea(chosen) | CloseCall(chosen) => {
            format!("{note}; --foreground {} takes the other", chosen.opposite())
        }
        Texture => {
            format!("{note}; check them with --overlay, and for cracks or vessels bring a mask")
        }
        MarksOnTheDesk => format!("{note}; --within X,Y,W,H looks at that area alone"),
        LabelsAmidNoData => format!("{note}; --object chooses some"),
        DividedAmidNoData => format!("{note}; --threshold nonzero takes them whole"),
        _ => note.to_string(),
    }
}

pub fn with_advice(error: Error) -> anyhow::Error {
    match error {
        Error::TooManyGaps => anyhow!("{error}; give --close-gaps a smaller number"),
        Error::TooIntricate => anyhow!("{error}; blur it first, or try --fill-holes if it is flat"),
        Error::TooManyLongLabels => anyhow!("{error}; choose some with --object"),
        Error::TooStretched => anyhow!("{error}; give its true size with --pixel-size"),
        Error::NoSuchSide => anyhow!("{error}; give --tree top, bottom, left or right"),
        Error::MixedDepths(_) => anyhow!("{error}; save them alike, or give --threshold nonzero"),
        Error::NotForVolumes("extend") => only_for_flat_images("border"),
        Error::NotForVolumes(setting) => only_for_flat_images(&setting.replace('_', "-")),
        _ => error.into(),
    }
}

/// The error for a flag that was given for a volume. `flag` has no dashes in front.
pub fn only_for_flat_images(flag: &str) -> anyhow::Error {
    anyhow!("--{flag} is only for flat images; leave it out, or thin each slice with --slices")
}

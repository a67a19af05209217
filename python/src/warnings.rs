//! The library's notes, worded with the names of the keywords.

use thinning::{Algorithm, Note, ThresholdNote};

/// The warning for a note, unless an empty result already tells what it says.
pub fn warning(note: &Note) -> Option<String> {
    match note {
        Note::NotCentred(asked) => {
            Some(format!("{asked} is not centred, so the fit starts from {}", Algorithm::default()))
        }
        Note::ComponentsVanished(count) => Some(format!(
            "lee erased {count} of the components; {} keeps every one",
            Algorithm::default_for_volumes()
        )),
        Note::EndsShortened => Some(
            "the voxels are far from cubes, so lines along their long side end too early; algo='six-sided' keeps tubes whole".into(),
        ),
        Note::TubeEaten([x, y, z]) => Some(format!(
            "thinning ate a tube from its end up to [{z}, {y}, {x}]; algo='six-sided' keeps tubes whole"
        )),
        Note::Cavities => Some(
            "the object has cavities, and a closed surface is left round each; fill_holes fills them".into(),
        ),
        // Nearly every real shape has spurs, so they alone would drown the other warnings.
        Note::FitRemoved { loops: loops @ 1.., spurs } => Some(format!(
            "the fit opened {loops} of the loops and removed {spurs} of the spurs; prune=0 keeps them"
        )),
        Note::RootApart => Some(
            "no line joins the point of tree to that of path_to, so the path starts elsewhere".into(),
        ),
        Note::PathEndsAtTheRoot => Some(
            "the point of path_to is nearest to the root, so the path is a dot; tree chooses another root".into(),
        ),
        Note::CrumbsOrMesh { is_cleaned: false } => Some(
            "most of the ink is crumbs or mesh; clean=True mends grainy strokes, and small print needs a closer photograph".into(),
        ),
        Note::CrumbsOrMesh { is_cleaned: true } => Some(
            "most of the ink is still crumbs or mesh; a lower sensitivity drops texture, and small print needs a closer photograph".into(),
        ),
        Note::TooFine => Some(
            "the strokes are under 3 pixels wide, so their shapes and widths may be wrong; scan finer or photograph closer".into(),
        ),
        // The library's words name a foreground, but here it may be only the default for a number.
        Note::Threshold(ThresholdNote::ObjectIsTheBackground(tone)) => Some(format!(
            "most of the image is object; foreground='{}' takes the other part",
            tone.opposite()
        )),
        Note::Threshold(note) => Some(match advice(note) {
            Some(advice) => format!("{note}; {advice}"),
            None => note.to_string(),
        }),
        _ => None,
    }
}

/// The keyword that would change a threshold's result.
fn advice(note: &ThresholdNote) -> Option<String> {
    use ThresholdNote::*;
    Some(match note {
        LooksLikeLabels(_) | Outlier(_) | NoContrast | Noise => {
            "a number for threshold sets the divide".into()
        }
        LostLabels(_) => "if they are labels, leave threshold out".into(),
        LostClass { threshold, decimals, .. } => {
            format!("threshold={threshold:.decimals$} divides there")
        }
        UnevenLight => {
            "if this is a drawing or writing, threshold='lines' finds its strokes".into()
        }
        BrokenHairlines => "threshold='lines' keeps them whole".into(),
        PolarityByEdge(tone) | PolarityByArea(tone) | CloseCall(tone) => {
            format!("foreground='{}' takes the other", tone.opposite())
        }
        MostlyNotZero => "foreground='dark' takes the zeros".into(),
        Texture => "look at them, and for cracks or vessels bring a mask".into(),
        DividedAmidNoData => "with no threshold they are taken whole".into(),
        _ => return None,
    })
}

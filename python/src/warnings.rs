//! The library's notes, worded with the names of the keywords.

use thinning::{Algorithm, Note};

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
        _ => None,
    }
}

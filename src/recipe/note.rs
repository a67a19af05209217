//! The warnings that come with a recipe's result.

use crate::lines::shared::tree::Forest;
use crate::support::memory;
use crate::{Algorithm, Error, ThresholdNote};

/// Something that the user should know about a result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// The mask has no object pixel.
    NoObject,
    /// No object and no label lies in the [region](super::Input::within).
    NoObjectInTheRegion,
    /// The image has no label.
    NoLabels,
    /// Every component was smaller than [`min_size`](super::Recipe::min_size).
    NothingLeft,
    /// This algorithm's lines are not [centred](Algorithm::is_centred), so the fit started from the
    /// default algorithm instead.
    NotCentred(Algorithm),
    /// [`verify`](super::Recipe::verify) found that thinning changed the topology.
    /// The text says how and where.
    TopologyChanged(String),
    /// The algorithm erased this many components of a volume, as `lee` can.
    ComponentsVanished(u64),
    /// The voxels are far from cubes, and thinning has taken many of their long sides off the ends
    /// of tubes. The algorithm `six-sided` keeps that length.
    EndsShortened,
    /// Thinning has eaten a tube from its end up to this voxel, and perhaps others too.
    /// The algorithm `six-sided` keeps that length.
    TubeEaten([usize; 3]),
    /// The threshold that made the mask had this to say.
    Threshold(ThresholdNote),
    /// The object has cavities, and thinning has left a closed surface round each.
    /// [`fill_holes`](super::Recipe::fill_holes) fills them.
    Cavities,
    /// The [fit](super::Recipe::fit) has taken out what stood only for a rough surface. With
    /// [`prune`](super::Recipe::prune) at a length of 0 it keeps everything.
    FitRemoved {
        /// The number of loops round tiny holes that it opened.
        loops: u64,
        /// The number of spurs that it removed.
        spurs: u64,
    },
    /// The place of the root lies nearer to another component than to that of the
    /// [path](super::Recipe::path_to). So no line joins the two places.
    RootApart,
    /// The place where the [path](super::Recipe::path_to) should end is nearest to its root, so only
    /// a dot is left.
    PathEndsAtTheRoot,
    /// Most of the ink in a photograph is crumbs or a mesh, so its lines may be grain.
    CrumbsOrMesh {
        /// Whether it is so although the recipe has [cleaned](super::Recipe::clean) it.
        is_cleaned: bool,
    },
    /// The strokes in a photograph are under about 3 pixels wide, which is too fine for their shapes
    /// and widths to be right.
    TooFine,
}

/// The notes on the paths of some parts. A point is meant for only one of several labels, so a note
/// is given only if it holds for all.
pub(super) fn of_paths<'a>(forests: impl Iterator<Item = &'a Forest>) -> Vec<Note> {
    let forests = Vec::from_iter(forests.filter(|forest| !forest.roots.is_empty()));
    let holds = |test: fn(&&Forest) -> bool| !forests.is_empty() && forests.iter().all(test);
    let mut notes = Vec::new();
    if holds(|forest| forest.is_root_apart) {
        notes.push(Note::RootApart);
    }
    if holds(|forest| forest.ends_at_the_root) {
        notes.push(Note::PathEndsAtTheRoot);
    }
    notes
}

type WithNotes<T> = (T, Vec<Note>);

/// Takes the result of each label with its notes, and adds those to `notes` in the labels' order.
/// A label that lies outside the region has no result.
pub(super) fn gathered<T>(
    results: Vec<Result<Option<WithNotes<T>>, Error>>,
    has_a_region: bool,
    notes: &mut Vec<Note>,
) -> Result<Vec<T>, Error> {
    let mut parts = memory::with_capacity(results.len())?;
    for result in results {
        let Some((part, mut own_notes)) = result? else { continue };
        parts.push(part);
        notes.append(&mut own_notes);
    }
    if parts.is_empty() {
        notes.push(if has_a_region { Note::NoObjectInTheRegion } else { Note::NoLabels });
    }
    Ok(parts)
}

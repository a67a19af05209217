//! The settings of all stages, for flat images and for volumes.

use std::num::NonZeroUsize;

use super::Pruning;
use crate::lines::shared::tree::Rooting;
use crate::{Algorithm, Breadth, Ends, Options, PathEnd, Root};

/// The settings for every stage of the command `thin`. The stages run in the order of the fields.
/// The default recipe only thins.
///
/// ```
/// use thinning::{Bitmap, Pruning, Recipe};
///
/// let mut recipe = Recipe::default();
/// recipe.min_size = Some(2);
/// recipe.prune = Some(Pruning::Auto);
/// let thinned = recipe.run(Bitmap::from_text("#######.#/#######../#######..")?)?;
/// assert_eq!(thinned.skeleton()?.to_string(), ".........\n.#####...\n.........\n");
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Recipe {
    /// Fills grain, drops dust and bridges breaks, by the width of the strokes themselves. The
    /// result is an estimate: the same on every machine, but a later release may do better.
    pub clean: bool,
    /// Drops the components that have fewer than this many pixels.
    pub min_size: Option<u64>,
    /// Fills the holes that have fewer than this many pixels.
    pub fill_holes: Option<u64>,
    /// [Bridges gaps](crate::close_gaps) in strokes that are up to this many pixels long.
    pub close_gaps: Option<f64>,
    /// Outlines the ink that is broader than this, instead of thinning it.
    pub outline: Option<Breadth>,
    /// [Continues](crate::extend) the strokes that the image's edge cuts, so that their lines reach
    /// the edge.
    pub extend: bool,
    /// The thinning algorithm.
    pub algorithm: Algorithm,
    /// The options of the algorithm. Their [`threads`](Options::threads) and
    /// [`cancel`](Options::cancel) also apply to the other stages.
    pub options: Options,
    /// Deletes every [removable](crate::Bitmap::is_removable) pixel that the algorithm left.
    pub tidy: bool,
    /// Removes spurs, which are short side branches. With a length of 0, a [`fit`](Self::fit) too
    /// keeps every spur and loop.
    pub prune: Option<Pruning>,
    /// Adds a [`Note`](crate::Note) if thinning, tidying or pruning changed the components or the holes, or in a
    /// volume the tunnels or the cavities.
    pub verify: bool,
    /// Keeps only the [longest path](crate::longest_paths) through each component.
    pub longest_path: bool,
    /// Replaces the pixels with [smooth centre lines](crate::fit). The value says where their free
    /// ends stop.
    pub fit: Option<Ends>,
    /// Gives each component a root, and turns its branches to lead away from it. The tables then
    /// have the [columns of a tree](crate::Extras::tree).
    pub tree: Option<Root>,
    /// Keeps only the line from each root to this end. Without [`tree`](Self::tree), the root is
    /// [`Root::Widest`].
    pub path_to: Option<PathEnd>,
    /// Sorts the strokes of a [`fit`](Self::fit) into at most this many inks, by their
    /// [colours](crate::Input::colours). The result is an estimate, as the fit is.
    pub inks: Option<NonZeroUsize>,
    /// Drops the shape unless a stage needs it, which saves the memory of a second bitmap. A result
    /// without its shape has no measures.
    pub discard_shape: bool,
}

impl Recipe {
    /// Whether the user has asked that nothing be pruned, which also holds for a fit.
    pub(super) fn keeps_all(&self) -> bool {
        matches!(self.prune, Some(Pruning::Pixels(0.0) | Pruning::Widths(0.0)))
    }

    pub(crate) fn rooting(&self) -> Option<Rooting> {
        let root = self.tree.or(self.path_to.and(Some(Root::Widest)))?;
        Some(Rooting { root, path_to: self.path_to })
    }

    pub(super) fn needs_shape(&self) -> bool {
        !self.discard_shape
            || self.verify
            || self.rooting().is_some()
            || self.fit.is_some()
            || self.prune.is_some_and(Pruning::needs_shape)
    }
}

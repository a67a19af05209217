//! Keeps only the shortest path between the two farthest pixels of each component.

use crate::lines::flat::trace::{Id, Trace};
use crate::lines::shared::paths::Search;
use crate::{Bitmap, Error};

/// The costs of a straight step and of a diagonal step. They are whole numbers so that ties are
/// exact.
const STEP_COSTS: [f64; 2] = [1000.0, 1414.0];

/// Returns the shortest path between the two farthest pixels of each component of a skeleton. It
/// ignores widths. For the main path of a tree, see [`Recipe::path_to`](crate::Recipe::path_to).
///
/// The result is exact for a component without loops. A ring with no junction has no ends, and
/// stays whole.
///
/// ```
/// use thinning::{Bitmap, longest_paths};
///
/// let path = longest_paths(&Bitmap::from_text("...#.../...#.../#######")?)?;
/// assert_eq!(path, Bitmap::from_text("......./......./#######")?);
/// # Ok::<(), thinning::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`] if there is not enough memory.
pub fn longest_paths(skeleton: &Bitmap) -> Result<Bitmap, Error> {
    let trace = Trace::of(skeleton)?;
    let mut paths = Bitmap::new(skeleton.width(), skeleton.height())?;
    let mut search = Search::new(trace.pixels.len());
    let links = |id: Id| {
        trace.pixels.linked(id).map(|(direction, next)| (next, STEP_COSTS[direction as usize % 2]))
    };
    for component in trace.branches.chunk_by(|a, b| a.component == b.component) {
        let path = match component {
            [only] if trace.nodes[only.ends[0].node].degree == 2 => trace.path(only).to_vec(),
            _ => search.longest_path(trace.path(&component[0])[0], links),
        };
        for (x, y) in path.into_iter().map(|id| trace.pixels[id].place()) {
            paths.set(x, y, true);
        }
    }
    Ok(paths)
}

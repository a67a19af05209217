//! The result of a recipe on a volume.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::part::{Part, Stored};
use crate::lines::volume::Grid;
use crate::recipe::counts::Counts;
use crate::recipe::{Note, Recipe};
use crate::support::debug_with;
use crate::support::once::once_if_owned;
use crate::{Error, Volume};

/// The result of [`Recipe::run_on_volume`].
///
/// What it can compute later is computed when it is first asked for. So any method that returns a
/// `Result` can fail with [`Error::TooLarge`] if there is not enough memory.
pub struct ThinnedVolume {
    pub(crate) recipe: Recipe,
    pub(crate) size: [usize; 3],
    /// One part for a mask, or one for each label in rising order.
    pub(crate) parts: Vec<Part>,
    pub(crate) has_labels: bool,
    pub(crate) grid: Grid,
    /// The length of a voxel's side along x, in the unit of the tables.
    pub(crate) voxel_width: f64,
    pub(crate) unit: Option<&'static str>,
    /// The outermost voxels of the region, if there is one.
    pub(crate) rim: Option<Arc<Volume>>,
    /// The counts of the labels before this one, if it was split off from them.
    pub(crate) before: Counts,
    /// The notes of the stages.
    pub(crate) notes: Vec<Note>,
    /// Those and the note of cavities, which takes a pass over the whole volume.
    pub(crate) all_notes: OnceLock<Vec<Note>>,
    /// All labels' skeletons in one volume. It is not used for a mask.
    pub(crate) skeleton: OnceLock<Volume>,
}

debug_with!(ThinnedVolume { size, notes, recipe });

impl ThinnedVolume {
    /// The recipe that made this result.
    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// The numbers of columns, rows and slices.
    pub fn size(&self) -> [usize; 3] {
        self.size
    }

    /// The warnings that the user should see about this result.
    pub fn notes(&self) -> &[Note] {
        self.all_notes.get_or_init(|| {
            let mut notes = self.notes.clone();
            let is_finished = self.recipe.options.max_iterations.is_none();
            // If there is no memory to look, a false warning does less harm than none.
            if is_finished && self.has_a_cavity().unwrap_or(true) {
                notes.push(Note::Cavities);
            }
            notes
        })
    }

    /// The number of iterations that deleted something. With labels, it is the largest such number.
    pub fn iterations(&self) -> usize {
        self.parts.iter().map(|part| part.iterations).max().unwrap_or(0)
    }

    /// The lines of all objects as voxels.
    pub fn skeleton(&self) -> Result<&Volume, Error> {
        once_if_owned(&self.skeleton, || self.assembled(Part::skeleton))
    }

    /// Calls `visit(label, columns, y, z)` for each run of the skeleton's voxels, label by label. A
    /// mask's label is 1.
    pub fn for_each_run(
        &self,
        mut visit: impl FnMut(i64, Range<usize>, usize, usize),
    ) -> Result<(), Error> {
        for part in &self.parts {
            let label = part.frame.label.unwrap_or(1);
            part.frame.for_each_run(part.skeleton()?, |columns, y, z| visit(label, columns, y, z));
        }
        Ok(())
    }

    /// The shape that was thinned: all objects after cleaning.
    ///
    /// # Errors
    /// [`Error::ShapeNotKept`] if the recipe discarded the shape.
    pub fn shape(&self) -> Result<Cow<'_, Volume>, Error> {
        self.assembled(Part::shape)
    }

    /// Whether the skeleton encloses a cavity. The closed surface round a cavity is no line, so the
    /// tables have only the paths over it between the lines that meet it.
    pub fn has_a_cavity(&self) -> Result<bool, Error> {
        for part in &self.parts {
            if part.has_a_cavity()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Splits the result into one for each label, as
    /// [`Thinned::into_labels`](crate::Thinned::into_labels) does.
    ///
    /// # Errors
    /// As for [`table`](Self::table).
    pub fn into_labels(self) -> Result<Vec<(i64, Self)>, Error> {
        let counts = Vec::from_iter(self.measured()?.iter().map(|part| part.before));
        let of_a_part = |(part, before): (Part, Counts)| {
            let label = part.frame.label?;
            let own = Self {
                recipe: self.recipe.clone(),
                parts: vec![part],
                rim: self.rim.clone(),
                before,
                notes: Vec::new(),
                all_notes: OnceLock::new(),
                skeleton: OnceLock::new(),
                ..self
            };
            Some((label, own))
        };
        Ok(self.parts.into_iter().zip(counts).filter_map(of_a_part).collect())
    }

    /// Puts one volume of each part back in its place.
    fn assembled(
        &self,
        stored_of: fn(&Part) -> Result<&Stored, Error>,
    ) -> Result<Cow<'_, Volume>, Error> {
        if let [only] = &self.parts[..]
            && only.frame.label.is_none()
        {
            return stored_of(only)?.get();
        }
        let mut volume = Volume::new(self.size)?;
        for part in &self.parts {
            part.frame.for_each_run(stored_of(part)?, |columns, y, z| {
                volume.slices[z].fill(y, columns, true)
            });
        }
        Ok(Cow::Owned(volume))
    }
}

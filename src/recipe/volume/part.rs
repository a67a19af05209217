//! What the stages leave of a volume's mask, or of one of its labels.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use crate::lines::shared::network::TubeGraph;
use crate::lines::shared::tree::Forest;
use crate::lines::volume::{Grid, Probe, draw, measure, trace};
use crate::raster::labels::Body;
use crate::recipe::removed::Tally;
use crate::support::once::once;
use crate::{Algorithm, Error, Options, Volume};

/// Where a part belongs in its volume.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// The part's label, or `None` for a mask.
    pub label: Option<i64>,
    /// The place of the first voxel of the box that was cut out.
    pub corner: [usize; 3],
}

/// A volume that is stored for later. The box round a label is mostly blank, and there can be
/// thousands of them, so a label is stored as runs.
pub enum Stored {
    Whole(Volume),
    Runs(Body, [usize; 3]),
}

impl Frame {
    pub fn store(self, volume: Volume) -> Result<Stored, Error> {
        Ok(match self.label {
            Some(_) => Stored::Runs(Body::of(&volume)?, volume.size()),
            None => Stored::Whole(volume),
        })
    }

    /// Calls `visit(columns, y, z)` for each run, in the coordinates of the whole volume.
    pub fn for_each_run(self, stored: &Stored, mut visit: impl FnMut(Range<usize>, usize, usize)) {
        let [left, top, front] = self.corner;
        let placed =
            |run: Range<usize>, y, z| visit(left + run.start..left + run.end, top + y, front + z);
        match stored {
            Stored::Whole(volume) => volume.for_each_run(placed),
            Stored::Runs(body, _) => body.for_each_run(placed),
        }
    }
}

impl Stored {
    pub fn size(&self) -> [usize; 3] {
        match self {
            Self::Whole(volume) => volume.size(),
            Self::Runs(_, size) => *size,
        }
    }

    pub fn get(&self) -> Result<Cow<'_, Volume>, Error> {
        match self {
            Self::Whole(volume) => Ok(Cow::Borrowed(volume)),
            Self::Runs(body, size) => body.drawn([0; 3], *size).map(Cow::Owned),
        }
    }
}

pub struct Part {
    pub frame: Frame,
    pub shape: Option<Stored>,
    /// The voxels that thinning and pruning left.
    pub voxels: Stored,
    /// Whether the voxels of a label enclose a cavity. It is found before they are stored as runs.
    pub label_has_a_cavity: bool,
    /// The lines that the stages left, or else those of the voxels once they are asked for.
    pub lines: OnceLock<TubeGraph>,
    pub fitted: Option<Fitted>,
    pub forest: Option<Forest>,
    /// What the fit has taken out of the skeleton.
    pub removed: Tally,
    pub iterations: usize,
    /// The number of components that the algorithm erased.
    pub vanished: u64,
    /// The place in the whole volume of a line's end that lies far from the end of its tube.
    pub eaten_end: Option<[usize; 3]>,
}

pub struct Fitted {
    /// The lines as voxels, once they are asked for.
    pub drawn: OnceLock<Stored>,
    pub grid: Grid,
}

impl Part {
    pub fn shape(&self) -> Result<&Stored, Error> {
        self.shape.as_ref().ok_or(Error::ShapeNotKept)
    }

    pub fn has_a_cavity(&self) -> Result<bool, Error> {
        match &self.voxels {
            Stored::Whole(voxels) => voxels.has_a_cavity(),
            Stored::Runs(..) => Ok(self.label_has_a_cavity),
        }
    }

    pub fn skeleton(&self) -> Result<&Stored, Error> {
        let (Some(Fitted { drawn, grid }), Some(lines)) = (&self.fitted, self.lines.get()) else {
            return Ok(&self.voxels);
        };
        once(drawn, || {
            let mut skeleton = Volume::new(self.voxels.size())?;
            draw(&lines.tubes, *grid, &mut skeleton);
            self.frame.store(skeleton)
        })
    }
}

/// The lines through the voxels of a skeleton, with their widths.
pub fn traced(voxels: &Volume, probe: Probe<'_>, options: &Options) -> Result<TubeGraph, Error> {
    let mut voxels = Cow::Borrowed(voxels);
    // Only a finished skeleton has branches.
    if options.max_iterations.is_some() {
        let mut finished = voxels.try_clone()?;
        let to_the_end = Options { max_iterations: None, ..options.clone() };
        crate::thin_volume(&mut finished, Algorithm::default_for_volumes(), &to_the_end)?;
        voxels = Cow::Owned(finished);
    }
    let mut lines = trace(&voxels, probe.grid, &options.cancel)?.finish();
    measure::find_radii(&mut lines.tubes, probe, options)?;
    Ok(lines)
}

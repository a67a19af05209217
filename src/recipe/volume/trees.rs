//! The last stage on a volume, which roots the lines of each part.

use super::part::{self, Part};
use crate::lines::shared::network;
use crate::lines::shared::tree::{self, Rooting};
use crate::lines::volume::{Block, Grid, Probe, draw};
use crate::{Error, Options, Volume};

impl Part {
    pub(super) fn make_trees(
        &mut self,
        rooting: Rooting,
        grid: Grid,
        options: &Options,
    ) -> Result<(), Error> {
        let fitted = self.lines.take();
        let shape = self.shape()?.get()?;
        let probe = Probe { shape: &shape, grid };
        let mut block = Block { probe, corner: self.frame.corner, is_fitted: fitted.is_some() };
        let lines = match fitted {
            Some(lines) => lines,
            None => part::traced(&*self.voxels.get()?, probe, options)?,
        };
        network::ensure_room(&lines.tubes, tree::BYTES_FOR_A_TUBE, tree::BYTES_FOR_A_BALL)?;
        let rooted = rooting.apply(lines, &mut block, &options.cancel)?;
        // The algorithm's voxels stay as they are, unless only a path is left of them.
        if rooting.path_to.is_some() {
            let mut path = Volume::new(self.voxels.size())?;
            draw(&rooted.lines.tubes, grid, &mut path);
            self.voxels = self.frame.store(path)?;
            self.label_has_a_cavity = false;
        }
        self.lines = rooted.lines.into();
        self.forest = Some(rooted.forest);
        Ok(())
    }
}

//! Draws fitted tubes as lines of voxels.

use super::grid::{Grid, touch};
use crate::Volume;
use crate::lines::shared::network::Tube;

/// Sets the voxels along some tubes, and returns how many of them were not set before. The voxel of
/// each ball must touch that of the next.
pub fn draw(tubes: &[Tube], grid: Grid, volume: &mut Volume) -> u64 {
    let mut drawn = 0;
    let mut line: Vec<[usize; 3]> = Vec::new();
    for tube in tubes {
        line.clear();
        for voxel in tube.balls.iter().map(|ball| grid.voxel_at(ball.centre)) {
            // A voxel between two that touch would only make a corner.
            while let [.., before, _] = line[..]
                && touch(before, voxel)
            {
                line.pop();
            }
            line.push(voxel);
        }
        for &voxel in &line {
            drawn += u64::from(!volume.get(voxel));
            volume.set(voxel, true);
        }
    }
    drawn
}

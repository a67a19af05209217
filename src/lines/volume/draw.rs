//! Draws fitted tubes as lines of voxels.

use super::Grid;
use super::network::{Ball, Tube};
use crate::Volume;

/// Sets the voxels along some tubes, and returns how many of them were not set before.
pub fn draw(tubes: &[Tube], grid: Grid, volume: &mut Volume) -> u64 {
    let size = volume.size();
    let mut drawn = 0;
    let mut line: Vec<[usize; 3]> = Vec::new();
    for tube in tubes {
        line.clear();
        let voxel_of = |ball: &Ball| {
            let place = grid.place_of(ball.centre);
            [0, 1, 2].map(|axis| ((place[axis] + 0.5) as usize).min(size[axis] - 1))
        };
        let mut voxel = voxel_of(&tube.balls[0]);
        let mut goals = tube.balls.iter().map(voxel_of).peekable();
        while let Some(&goal) = goals.peek() {
            voxel = [0, 1, 2]
                .map(|axis| goal[axis].clamp(voxel[axis].saturating_sub(1), voxel[axis] + 1));
            goals.next_if_eq(&voxel);
            // A voxel between two that touch would only make a corner.
            while let [.., before, _] = line[..]
                && (0..3).all(|axis| before[axis].abs_diff(voxel[axis]) <= 1)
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

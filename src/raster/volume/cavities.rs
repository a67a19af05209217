//! Whether a volume has a cavity, found with the memory for only two slices.

use super::Volume;
use crate::raster::bitmap::TILE_HEIGHT;
use crate::raster::bitmap::runs::{OUTSIDE_SET, Runs, set_of};
use crate::{Bitmap, Error};

impl Volume {
    pub(crate) fn has_a_cavity(&self) -> Result<bool, Error> {
        // For each run of background in the earlier slice, the first run that it is joined with.
        // The runs of the first slice are all joined with the outside.
        let mut roots = Vec::new();
        for (z, pair) in self.slices.windows(2).enumerate() {
            if roots.iter().all(|&root| root == OUTSIDE_SET) && !may_start_a_cavity(pair) {
                roots.clear();
                continue;
            }
            let runs = Runs::of_background(pair)?;
            let earlier = runs.row_starts[self.height];
            let mut sets = runs.joined(self.height, false);
            roots.resize(earlier, OUTSIDE_SET);
            for (index, &root) in roots.iter().enumerate() {
                sets.join(set_of(index), root);
            }
            let is_last = z + 2 == self.slices.len();
            runs.join_to_the_outside(&mut sets, (self.width, self.height), |slice| {
                is_last && slice == 1
            });

            let mut first_later = vec![None; set_of(runs.columns.len())];
            first_later[OUTSIDE_SET] = Some(OUTSIDE_SET);
            roots.clear();
            for index in earlier..runs.columns.len() {
                roots.push(
                    *first_later[sets.root(set_of(index))].get_or_insert(set_of(index - earlier)),
                );
            }
            // A region that does not go on into the later slice is closed.
            if (0..earlier).any(|index| first_later[sets.root(set_of(index))].is_none()) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether a voxel of background in the later of two slices has object to its west, to its north
/// and in front of it, as the first voxel of any cavity has.
fn may_start_a_cavity(pair: &[Bitmap]) -> bool {
    let (front, slice) = (&pair[0], &pair[1]);
    let mut tiles =
        (slice.stride()..slice.tiles.len()).filter(|&tile| !front.tiles[tile].is_blank());
    tiles.any(|tile| {
        let mut north = slice.tiles[tile - slice.stride()].0[TILE_HEIGHT - 1];
        (0..TILE_HEIGHT).any(|line| {
            let word = slice.tiles[tile].0[line];
            let west = word << 1 | slice.tiles[tile - 1].0[line] >> 63;
            !word & west & std::mem::replace(&mut north, word) & front.tiles[tile].0[line] != 0
        })
    })
}

#[cfg(test)]
mod tests {
    use crate::Volume;

    #[test]
    fn it_agrees_with_the_list_of_cavities() {
        let mut rng = fastrand::Rng::with_seed(6);
        let mut found = [0, 0];
        for _ in 0..3000 {
            let size = [(); 3].map(|()| rng.usize(1..9));
            let blank = rng.usize(..9);
            let volume =
                Volume::from_fn(size, |[.., z]| z / 2 != blank && rng.f64() < 0.6).unwrap();
            let has_one = volume.has_a_cavity().unwrap();
            assert_eq!(has_one, !volume.cavities().unwrap().list().is_empty(), "{volume:?}");
            found[usize::from(has_one)] += 1;
        }
        assert!(found.iter().all(|&count| count > 300));
    }

    #[test]
    fn a_cavity_is_found_on_either_side_of_a_tiles_edges() {
        for centre in [[63, 7, 2], [64, 8, 2], [65, 9, 2]] {
            let steps = |at: [usize; 3]| (0..3).map(|i| at[i].abs_diff(centre[i])).sum::<usize>();
            assert!(
                Volume::from_fn([70, 12, 5], |at| steps(at) == 1).unwrap().has_a_cavity().unwrap()
            );
        }
    }
}

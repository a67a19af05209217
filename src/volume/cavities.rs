//! Whether a volume has a cavity, found with the memory for only two slices.

use super::Volume;
use crate::bitmap::runs::{OUTSIDE_SET, Runs, set_of};

impl Volume {
    pub(crate) fn has_a_cavity(&self) -> bool {
        // For each run of background in the earlier slice, the first run that it is joined with.
        // The runs of the first slice are all joined with the outside.
        let mut roots = Vec::new();
        for (z, pair) in self.slices.windows(2).enumerate() {
            if pair[0].is_blank() && pair[1].is_blank() {
                continue;
            }
            let runs = Runs::of_background(pair);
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
                return true;
            }
        }
        false
    }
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
            assert_eq!(volume.has_a_cavity(), !volume.cavities().list().is_empty(), "{volume:?}");
            found[usize::from(volume.has_a_cavity())] += 1;
        }
        assert!(found.iter().all(|&count| count > 300));
    }
}

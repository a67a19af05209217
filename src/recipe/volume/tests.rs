//! The stages on volumes.

use crate::testing::random_volumes;
use crate::{Algorithm, Error, Note, Recipe, Volume, VolumeLabels};

#[test]
fn each_label_thins_as_it_would_alone() {
    for volume in random_volumes() {
        let label_at = |[x, y, z]: [usize; 3]| (1 + x / 9 + y / 7 * 20 + z / 11 * 900) as i64;
        let mut labels = VolumeLabels::new(volume.size());
        for [x, y, z] in volume.voxels() {
            labels.add(label_at([x, y, z]), z, y, x..x + 1);
        }
        for algorithm in Algorithm::for_volumes() {
            let recipe = Recipe { algorithm, ..Recipe::default() };
            let together = recipe.run_on_volume(labels.clone()).unwrap();
            for label in labels.values().take(4) {
                let own = |whole: &Volume| {
                    Volume::from_fn(whole.size(), |at| whole.get(at) && label_at(at) == label)
                        .unwrap()
                };
                let alone = recipe.run_on_volume(own(&volume)).unwrap();
                assert!(own(together.skeleton().unwrap()) == *alone.skeleton().unwrap());
            }
        }
    }
}

#[test]
fn small_components_are_dropped_and_small_cavities_are_filled() {
    let is_object = |at @ [x, ..]: [usize; 3]| at == [7, 0, 0] || x < 5 && at != [2, 2, 2];
    let recipe = Recipe { min_size: Some(2), fill_holes: Some(2), ..Recipe::default() };
    let thinned = recipe.run_on_volume(Volume::from_fn([8, 5, 5], is_object).unwrap()).unwrap();
    assert!(*thinned.shape().unwrap() == Volume::from_fn([8, 5, 5], |[x, ..]| x < 5).unwrap());
}

#[test]
fn a_component_that_lee_erases_is_noted_and_verify_says_where() {
    let bar = Volume::from_fn([6, 4, 100], |[x, ..]| x > 1).unwrap();
    let recipe =
        Recipe { algorithm: Algorithm::named("lee").unwrap(), verify: true, ..Recipe::default() };
    let how = "thinning changed the topology, from 1 components, 0 tunnels and 0 cavities \
               to 0, 0 and 0: a component vanished at (2, 0, 0)";
    let expected = [Note::TopologyChanged(how.into()), Note::ComponentsVanished(1)];
    assert_eq!(recipe.run_on_volume(bar).unwrap().notes(), expected);
}

#[test]
fn a_setting_for_flat_images_is_refused_by_name() {
    let recipe = Recipe { close_gaps: Some(3.0), ..Recipe::default() };
    let refusal = recipe.run_on_volume(Volume::new([2, 2, 2]).unwrap()).unwrap_err();
    assert_eq!(refusal, Error::NotForVolumes("close_gaps"));
    let recipe = Recipe { extend: true, ..Recipe::default() };
    assert_eq!(recipe.ensure_suits_volumes(), Err(Error::NotForVolumes("extend")));
}

#[test]
fn a_cavity_gets_one_note_once_thinning_is_finished() {
    let is_shell = |at: [usize; 3]| at != [2; 3];
    let shell = || Volume::from_fn([5; 3], is_shell).unwrap();
    let mut recipe = Recipe::default();
    assert_eq!(recipe.run_on_volume(shell()).unwrap().notes(), [Note::Cavities]);
    let mut labels = VolumeLabels::new([5; 3]);
    shell().for_each_run(|columns, y, z| labels.add(7, z, y, columns));
    assert_eq!(recipe.run_on_volume(labels).unwrap().notes(), [Note::Cavities]);
    recipe.options.max_iterations = Some(0);
    assert_eq!(recipe.run_on_volume(shell()).unwrap().notes(), []);
}

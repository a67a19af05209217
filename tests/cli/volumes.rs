//! The flags on volumes.

use thinning::{Algorithm, Options, Volume, thin_volume};

use crate::support::arrays::{
    CROSS, cross, cross_bytes, gzip, nifti, npy, npy_samples, nrrd, samples,
};
use crate::support::sandbox::Sandbox;

fn with_the_cross() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.npy", npy(CROSS, |at| cross(at).into()));
    sandbox
}

fn voxels(sandbox: &Sandbox, arguments: &str) -> Vec<u8> {
    npy_samples(&sandbox.thin(&format!("-q -f npy {arguments} -")).ok().bytes).into()
}

#[test]
fn the_command_gives_the_librarys_voxels_and_the_stored_goldens() {
    let sandbox = with_the_cross();
    for algorithm in Algorithm::for_volumes() {
        let mut skeleton = Volume::from_fn(CROSS, cross).unwrap();
        thin_volume(&mut skeleton, algorithm, &Options::default()).unwrap();
        let expected = samples(CROSS, |at| u8::from(skeleton.get(at)));
        assert!(voxels(&sandbox, &format!("-a {algorithm} in.npy")) == expected);
        sandbox
            .thin(&format!(
                "-q -a {algorithm} @volumes/vessels.nrrd --check @volumes/{algorithm}.nrrd"
            ))
            .ok();
    }
    assert!(voxels(&sandbox, "in.npy") == voxels(&sandbox, "-a critical-cliques in.npy"));
    assert!(sandbox.thin("--list-algos --volume").ok().out.starts_with("critical-cliques "));
}

#[test]
fn lee_warns_when_it_erases_a_component_and_verify_fails() {
    let sandbox = Sandbox::new();
    sandbox.write("bar.npy", npy([4, 4, 100], |_| 1));
    sandbox.thin("-a lee bar.npy out.npy").says(0, "lee erased 1 whole component");
    sandbox.thin("-a lee --verify bar.npy").says(1, "a component vanished at (0, 0, 0)");
    sandbox.thin("--verify bar.npy").ok();
}

#[test]
fn a_grey_volume_has_one_threshold_and_one_polarity() {
    let sandbox = Sandbox::new();
    // Its slices are too many to be kept, and most of them hold only noise.
    let size = [320, 300, 100];
    let is_object =
        |[x, y, z]: [usize; 3]| (40..280).contains(&x) && (30..270).contains(&y) && z / 10 == 8;
    let tone =
        |at: [usize; 3]| (at[0] * 7 + at[1] * 3 + at[2]) as u8 % 40 + 150 * u8::from(is_object(at));
    let expected = samples(size, |at| u8::from(is_object(at)));
    sandbox.write("light.nii.gz", gzip(&nifti(&size, &[], &samples(size, tone))));
    sandbox.write("dark.npy", npy(size, |at| 255 - tone(at)));
    for arguments in ["light.nii.gz", "dark.npy", "--threshold 150 dark.npy --foreground dark"] {
        assert!(voxels(&sandbox, &format!("--max-iterations 0 {arguments}")) == expected);
    }
}

#[test]
fn labels_that_touch_are_thinned_apart_and_keep_their_values() {
    let sandbox = Sandbox::new();
    sandbox.write("in.npy", npy([6, 3, 12], |[x, ..]| if x < 3 { 7 } else { 200 }));
    let both = voxels(&sandbox, "--labels in.npy");
    assert_eq!(both[5 * 18..6 * 18], [0, 0, 0, 0, 0, 0, 0, 7, 0, 0, 200, 0, 0, 0, 0, 0, 0, 0]);
    let only_7 = Vec::from_iter(both.iter().map(|&label| u8::from(label == 7)));
    assert!(voxels(&sandbox, "--object 7 in.npy") == only_7);
    sandbox.thin("--object 8 in.npy out.npy").says(0, "the image holds 7, 200");

    sandbox.thin("--labels in.npy out.tif").ok();
    sandbox.thin("--labels in.npy --check out.tif").ok();
    sandbox.write("in.npy", npy([6, 3, 12], |[x, ..]| if x < 3 { 200 } else { 7 }));
    sandbox.thin("--labels in.npy --check out.tif").says(
        1,
        "24 with another label, between (1, 1, 0) and (4, 1, 11); --tolerance 3 would pass",
    );
}

#[test]
fn specks_are_dropped_and_cavities_filled() {
    let sandbox = with_the_cross();
    sandbox.write(
        "dirty.npy",
        npy(CROSS, |at| (at == [0; 3] || cross(at) && at != [10, 4, 7]).into()),
    );
    assert!(
        voxels(&sandbox, "--min-size 2 --fill-holes 2 dirty.npy") == voxels(&sandbox, "in.npy")
    );
}

#[test]
fn a_failed_check_says_where_and_draws_three_views() {
    let sandbox = with_the_cross();
    let mut golden = voxels(&sandbox, "in.npy");
    golden[(7 * 9 + 2) * 21 + 5] = 1;
    sandbox.write("golden.nii", nifti(&CROSS, &[], &golden));
    let check = "in.npy --check golden.nii --diff diff.png --report report.html";
    sandbox
        .thin(check)
        .says(1, "1 voxel missing and 0 extra, at (5, 2, 7); --tolerance 2 would pass");
    assert_eq!(sandbox.image("diff.png").dimensions(), (21 + 8 + 15, 9 + 8 + 15));
    assert!(sandbox.text("report.html").contains("all changes"));
    sandbox.thin(&format!("{check} --tolerance 2")).ok();
    sandbox.thin("in.npy --overlay over.png --pixel-size 1x1x2um").ok();
    assert_eq!(sandbox.image("over.png").dimensions(), (21 + 8 + 30, 9 + 8 + 30));
}

#[test]
fn slices_are_thinned_one_by_one_on_request() {
    let sandbox = with_the_cross();
    let skeleton = voxels(&sandbox, "--slices -a zhang-suen in.npy");
    assert_eq!(skeleton.len(), 21 * 9 * 15);
    assert!(skeleton.chunks(21 * 9).all(|slice| slice[4 * 21 + 10] == 1));
}

#[test]
fn what_is_only_for_flat_images_is_refused_by_name() {
    let sandbox = with_the_cross();
    let flags = ["--clean", "--close-gaps 3", "--outline 3", "--border keep", "--border extend"];
    let more = ["--threshold lines", "--threshold sauvola", "--compare a.png", "--steps a.gif"];
    for flag in flags.into_iter().chain(more) {
        sandbox.thin(&format!("in.npy out.npy {flag}")).refused(flag.split(' ').next().unwrap());
    }
    sandbox.thin("in.npy out.npy -a multiple-pixel").refused("critical-cliques, lee, six-sided");
    sandbox.thin("@word.png out.png -a critical-cliques").refused("only for volumes");
    sandbox.thin("in.npy out.png").refused("cannot hold a volume");
    sandbox.thin("in.npy").refused("name an OUTPUT");
}

#[test]
fn a_batch_keeps_each_format_and_passes_over_arrays_among_images() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.nii.gz", gzip(&nifti(&CROSS, &[], &cross_bytes())));
    sandbox.write("in/b.nhdr", nrrd("type: uchar;encoding: raw;data file: b.raw", &[]));
    sandbox.write("in/b.raw", cross_bytes());
    sandbox.thin("-d out in").says(0, "2 done");
    assert_eq!(sandbox.names("out"), ["a.nii.gz", "b.nrrd"]);
    sandbox.thin("--check out --strict in").says(0, "2 passed");
    sandbox.copy("word.png", "in/word.png");
    sandbox.thin("-d mixed in").says(0, "a.nii.gz: note: passed over");
    assert_eq!(sandbox.names("mixed"), ["word.png"]);
}

#[test]
fn a_voxel_too_stretched_to_measure_is_still_thinned() {
    let sandbox = with_the_cross();
    sandbox.thin("in.npy --pixel-size 1x1x2000um --stats -").refused("over 1,000 times");
    sandbox.thin("in.npy --pixel-size 1x1x2000um --verify out.nrrd").says(0, "far from cubes");
    sandbox.thin("in.npy --pixel-size 1x1x2000um --verify out.nrrd -a six-sided").ok();
}

#[test]
fn the_command_in_a_report_blesses_a_volume_or_a_stack_under_any_name() {
    for flag in ["", "--slices"] {
        let sandbox = with_the_cross();
        for golden in ["golden.bin", "golden.png"] {
            let check = format!("-q {flag} in.npy --check {golden}");
            sandbox.thin(&format!("{check} --report r.xml")).says(1, "is missing");
            let bless = format!("{flag} --format=tiff in.npy {golden}");
            assert!(sandbox.text("r.xml").contains(&format!("thin {}", bless.trim())));
            sandbox.thin(&format!("-q {bless}")).ok();
            sandbox.thin(&check).ok();
        }
    }
}

#[test]
fn a_stack_among_slices_is_named() {
    let sandbox = Sandbox::new();
    for name in ["in/1.png", "in/2.png"] {
        sandbox.copy("word.png", name);
    }
    sandbox.thin("-q --volume in in/skeleton.tif").ok();
    sandbox.thin("--volume -d out in").says(0, "skeleton.tif lies among them");
    sandbox.thin("--volume in out.nrrd --stats -").refused("skeleton.tif lies among them");

    sandbox.write("in/other.tif", sandbox.read("in/skeleton.tif"));
    assert_eq!(sandbox.thin("-q --volume in --stats -").ok().rows().len(), 4);

    sandbox.write("text/a.txt", "###\n");
    assert!(!sandbox.thin("--volume -d out text").says(0, "").err.contains("not joined"));
}

#[test]
fn an_old_skeleton_with_a_cavity_is_replaced_but_a_mask_is_kept() {
    let sandbox = with_the_cross();
    let from_the_centre = |at: [usize; 3]| at.map(|at| at.abs_diff(10)).into_iter().max().unwrap();
    sandbox.write("hollow.npy", npy([21; 3], |at| (6..9).contains(&from_the_centre(at)).into()));
    sandbox.thin("-q hollow.npy out.npy").ok();
    sandbox.thin("--stats s.csv in.npy out.npy").ok();
    sandbox.thin("-q hollow.npy out.npy").ok();
    sandbox.thin("--slices --max-pixels 5000 in.npy out.npy").ok();
    sandbox.thin("--stats s.csv in.npy hollow.npy").says(0, "is now hollow.old.npy");

    sandbox.write("walled.npy", npy([21; 3], |at| (from_the_centre(at) != 0).into()));
    sandbox.thin("--stats s.csv in.npy walled.npy").says(0, "is now walled.old.npy");
}

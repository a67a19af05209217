//! A folder of slices is one volume, in the right order or with a warning.

use crate::support::arrays::{gzip, npy_with};
use crate::support::sandbox::Sandbox;
use crate::support::tubes::{self, DEPTH, LENGTH};

/// Saves each slice of the tube under the name that `name` gives it.
fn with_slices(name: impl Fn(usize) -> String) -> Sandbox {
    let sandbox = Sandbox::new();
    for z in 0..DEPTH {
        sandbox.write(format!("in/{}", name(z)), tubes::slice_as_tiff(z));
    }
    sandbox
}

#[test]
fn fractions_and_signs_in_the_names_count() {
    let names: [fn(usize) -> String; 2] =
        [|z| format!("z{}.tif", z as f64 / 4.0), |z| format!("z{}.tif", z as i32 - 12)];
    for name in names {
        assert_eq!(tubes::lengths(with_slices(name).thin("--volume in --stats -").ok()), [LENGTH]);
    }
}

#[test]
fn a_missing_slice_is_named() {
    let sandbox = with_slices(|z| format!("z{}.tif", z + usize::from(z > 20)));
    sandbox.thin("--volume in out.npy").says(0, "warning: no number");
    sandbox.thin("--volume in --stats -").says(0, "z20.tif is followed by z22.tif;");
}

#[test]
fn slices_that_are_not_read_get_their_true_cause() {
    let dicom = [&[0; 128][..], b"DICM"].concat();
    let flat = npy_with("'descr': '|u1', 'fortran_order': False, 'shape': (1, 2)", &[0, 1]);
    for (file, words) in [(dicom, "to NIfTI with dcm2niix"), (flat, "as numpy.stack does")] {
        let sandbox = Sandbox::new();
        sandbox.write("in/1", &file);
        sandbox.write("in/2", &file);
        for arguments in ["in out.nii", "--volume in out.nii", "--volume in --stats -"] {
            sandbox.thin(arguments).refused(words);
        }
    }
    with_slices(|z| format!("{z}.tif")).thin("in out.nii").refused("or --volume if");
}

#[test]
fn volumes_that_are_not_read_get_a_way_that_suits_a_volume() {
    let sandbox = Sandbox::new();
    let mgh = [1_u32, 256, 256, 90, 1, 0].map(u32::to_be_bytes).concat();
    let npz = [&b"PK\x03\x04"[..], &[0; 22], &[5, 0, 0, 0], b"a.npy"].concat();
    for (file, words) in [
        (gzip(&mgh), "mri_convert"),
        (mgh, "mri_convert"),
        (npz, "the .npy file out of it"),
        (gzip(b"NRRD0004"), "unpack it first"),
    ] {
        sandbox.write("in", file);
        sandbox.thin("in out.nii").refused(words);
    }
}

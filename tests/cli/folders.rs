//! A folder of slices is one volume, in the right order or with a warning.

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

//! A stack from ImageJ has the voxels and the values that ImageJ shows.

use tiff::tags::Tag;

use crate::support::sandbox::Sandbox;
use crate::support::tubes::{self, LENGTH, lengths};

/// Saves the tube as `in.tif`, with more `lines` in its description.
fn saved(lines: &str, pixels_per_unit: u32) -> Sandbox {
    let sandbox = Sandbox::new();
    let description = format!("ImageJ=1.53t\nimages=40\n{lines}\nloop=false");
    let stack = tubes::stack(|page| {
        page.described(&description).resolution(pixels_per_unit).longs(Tag::ResolutionUnit, &[1])
    });
    sandbox.write("in.tif", stack);
    sandbox
}

#[test]
fn a_spacing_of_one_unit_is_not_written() {
    for lines in ["slices=40\nunit=micron", "unit=\\u00B5m"] {
        let sandbox = saved(lines, 2);
        sandbox.thin("--volume in.tif out.tif").ok();
        sandbox.thin("--volume in.tif out.nii").ok();
        for input in ["in.tif", "out.tif", "out.nii"] {
            let run = sandbox.thin(&format!("--volume --units um --stats - {input}")).ok();
            assert_eq!(lengths(run), [LENGTH], "{lines}, {input}");
        }
    }
}

#[test]
fn a_spacing_that_nobody_set_stays_unknown_in_the_output_too() {
    for (lines, pixels_per_unit, flags) in [
        ("slices=40\nunit=inch", 72, ""),
        ("frames=40\nunit=um", 2, ""),
        ("slices=40", 1, "--pixel-size 0.5x0.5um"),
    ] {
        let sandbox = saved(lines, pixels_per_unit);
        sandbox.thin(&format!("--volume in.tif out.tif {flags}")).ok();
        for input in [&format!("in.tif {flags}"), "out.tif"] {
            let run = sandbox.thin(&format!("--volume --units um --stats - {input}"));
            run.refused("need the spacing of the slices");
        }
    }
}

#[test]
fn voxels_without_a_unit_keep_their_shape() {
    for (lines, pixels_per_unit) in
        [("slices=40\nunit=pixel\nspacing=3.0", 1), ("slices=40\nspacing=1.5", 2), ("unit=a.u.", 3)]
    {
        let sandbox = saved(lines, pixels_per_unit);
        for output in ["out.tif", "out.nrrd", "out.swc"] {
            sandbox.thin(&format!("-q --volume in.tif {output}")).ok();
        }
        for input in ["in.tif", "out.tif", "out.nrrd"] {
            let run = sandbox.thin(&format!("--volume --stats - {input}")).says(0, "not cubes");
            assert_eq!(lengths(run), [3.0 * LENGTH], "{lines}, {input}");
        }
        assert!(sandbox.text("out.swc").contains(" 4.000 3.000 105.000 "));
        let run = sandbox.thin("--volume --stats - in.tif --pixel-size 2um").says(0, "keep their");
        assert_eq!(lengths(run), [6.0 * LENGTH]);
        sandbox.thin("--volume --stats - in.tif --units um").refused("the size of a voxel");
    }
}

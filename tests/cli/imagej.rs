//! A stack from ImageJ has the voxels and the values that ImageJ shows.

use tiff::tags::Tag;

use crate::support::arrays::{npy_with, samples};
use crate::support::sandbox::Sandbox;
use crate::support::tiffs::{Directory, tiff};
use crate::support::tubes::{self, DEPTH, LENGTH, SIZE, lengths, tube};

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

/// Saves the tube in 16 bits as `in.tif`, with the stored numbers of its background and of itself.
fn calibrated(offset: f64, numbers: [u16; 2]) -> Sandbox {
    let sandbox = Sandbox::new();
    let [width, height, _] = SIZE;
    let description = format!(
        "ImageJ=1.53t\nimages=40\nslices=40\ncf=0\nc0={offset:.1}\nc1=1.0\nvunit=Gray Value"
    );
    let page = |z| {
        let words = samples([width, height, 1], |[x, y, _]| {
            numbers[usize::from(tube([x, y, z]))].to_le_bytes()
        });
        Directory::new(width, height, 16, words.concat())
    };
    let mut pages = Vec::from_iter((0..DEPTH).map(page));
    pages[0] = page(0).described(description);
    sandbox.write("in.tif", tiff(pages));
    sandbox
}

#[test]
fn signed_values_are_those_that_imagej_shows() {
    for offset in [32768, 33792] {
        let sandbox = calibrated(-f64::from(offset), [offset, offset + 300]);
        for flags in ["", "--threshold 200", "--object 300", "--threshold nonzero"] {
            let run = sandbox.thin(&format!("--volume in.tif --stats - {flags}")).ok();
            assert_eq!(lengths(run), [LENGTH], "{flags}");
        }
        sandbox.thin("--volume --labels in.tif out.tif").ok();
        for input in ["--volume in.tif", "--volume out.tif", "--page 9 in.tif"] {
            let rows = sandbox.thin(&format!("--labels --components - {input}")).ok().rows();
            assert!(rows.len() == 1 && rows[0]["label"] == 300, "{rows:?}");
        }
    }
}

#[test]
fn a_number_that_suits_only_the_stored_ones_means_those() {
    for (numbers, flags) in [
        ([32768, 33068], "--threshold 33000"),
        ([32768, 33068], "--object 33000-34000"),
        ([100, 900], "--threshold 500"),
    ] {
        let sandbox = calibrated(-32768.0, numbers);
        let run = sandbox.thin(&format!("--volume in.tif --stats - {flags}"));
        assert_eq!(lengths(run.says(0, "so it means those")), [LENGTH], "{flags}");
        assert_eq!(sandbox.object_pixels(&format!("--page 9 in.tif {flags}")), 1);
    }
    let run = calibrated(-32768.0, [100, 900]).thin("-q --volume in.tif --stats - --threshold 500");
    assert_eq!(run.rows()[0]["threshold"], 500);
}

#[test]
fn any_other_calibration_of_the_values_gets_a_note() {
    let sandbox = calibrated(-1024.0, [0, 1300]);
    sandbox.thin("--volume in.tif --stats -").ok();
    let run = sandbox.thin("--volume in.tif --stats - --threshold 1200").says(0, "is not applied");
    assert_eq!(lengths(run), [LENGTH]);
}

#[test]
fn the_calibration_of_signed_values_shifts_only_16_bits() {
    let sandbox = Sandbox::new();
    let page = Directory::grid(200).described("ImageJ=1.53t\ncf=0\nc0=-32768.0\nc1=1.0\n");
    sandbox.write("in.tif", tiff([page]));
    let run = sandbox.thin("in.tif --stats - --threshold 100").says(0, "is not applied");
    assert_eq!(run.rows()[0]["threshold"], 100);
}

#[test]
fn labels_that_imagej_cannot_open_get_a_note() {
    let sandbox = Sandbox::new();
    for (kind, label) in [
        ("<i8", &7_i64.to_le_bytes()[..]),
        ("<f8", &7_f64.to_le_bytes()),
        ("<i4", &7_i32.to_le_bytes()),
    ] {
        let fields = format!("'descr': '{kind}', 'fortran_order': False, 'shape': (2, 1, 1)");
        sandbox.write("in.npy", npy_with(&fields, &label.repeat(2)));
        for flag in ["", "--slices"] {
            let run = sandbox.thin(&format!("--labels in.npy -f tiff - {flag}")).says(0, "");
            assert_eq!(
                run.err.matches("ImageJ cannot open").count(),
                usize::from(label.len() == 8)
            );
        }
    }
}

//! An output lies where its input does, and has its spacing.

use tiff::tags::Tag;

use crate::support::arrays::{cross_bytes, nifti, nrrd, samples};
use crate::support::sandbox::Sandbox;
use crate::support::tiffs::{Directory, tiff};
use crate::support::tubes::{self, SIZE, tube};

fn tube_bytes() -> Vec<u8> {
    samples(SIZE, |at| u8::from(tube(at)))
}

#[track_caller]
fn assert_has(sandbox: &Sandbox, name: &str, words: &str) {
    let file = sandbox.read(name);
    let text = String::from_utf8_lossy(&file);
    assert!(text.contains(words), "{}", String::from_iter(text.chars().take(500)));
}

#[test]
fn the_lines_of_a_nifti_are_in_millimetres() {
    let sandbox = Sandbox::new();
    for (unit, side) in [(1, 0.25 / 1e3), (2, 0.25), (3, 250.0)] {
        let mut file = nifti(&SIZE, &[(76, &[1.0, side, side, side])], &tube_bytes());
        file[123] = unit;
        sandbox.write("in.nii", file);
        sandbox.thin("in.nii out.vtk").ok();
        assert_has(&sandbox, "out.vtk", "\n1.0000 0.7500 1.0000\n");
        sandbox.thin("in.nii out.vtk --pixel-size 500um").ok();
        assert_has(&sandbox, "out.vtk", "\n2.0000 1.5000 2.0000\n");
    }
}

#[test]
fn a_qform_that_differs_from_the_sform_gets_a_warning() {
    let sandbox = Sandbox::new();
    let sform = [1.0, 0.0, 0.0, 5.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0];
    for (left, depth, differs) in [(5.01, 1.0, false), (8.0, 1.0, true), (5.0, 1.1, true)] {
        let fields = [(76, &[1.0, 1.0, 1.0, depth][..]), (268, &[left]), (280, &sform)];
        let mut file = nifti(&SIZE, &fields, &tube_bytes());
        file[252..256].copy_from_slice(&[1, 0, 2, 0]);
        sandbox.write("in.nii", file);
        for output in ["out.vtk", "out.nrrd", "--nodes -", "out.nii --pixel-size 2mm"] {
            let run = sandbox.thin(&format!("in.nii {output}")).says(0, "");
            assert_eq!(
                run.err.contains("warning: its sform and qform differ"),
                differs,
                "{output}"
            );
        }
        sandbox.thin("in.nii out.nii").ok();
    }
}

#[test]
fn a_default_resolution_sizes_a_drawing_with_a_warning() {
    let sandbox = Sandbox::new();
    for output in ["out.svg", "out.dxf"] {
        sandbox.write("in.tif", tiff([tubes::slice(9).resolution(72)]));
        sandbox
            .thin(&format!("in.tif {output}"))
            .says(0, "warning: the size comes from a resolution of 72 dpi");
        sandbox.thin(&format!("in.tif {output} --pixel-size 72dpi")).ok();
        sandbox.write("in.tif", tiff([tubes::slice(9).resolution(300)]));
        sandbox.thin(&format!("in.tif {output}")).ok();
    }
}

#[test]
fn an_array_keeps_the_resolution_of_a_tiff() {
    let sandbox = Sandbox::new();
    let per_centimetre = |page: Directory, across| {
        page.resolution(20).longs(Tag::XResolution, &[across]).longs(Tag::ResolutionUnit, &[3])
    };
    sandbox.write("flat.tif", tiff([per_centimetre(tubes::slice(9), 40)]));
    sandbox.write("stack.tif", tubes::stack(|page| per_centimetre(page, 40)));
    for input in ["flat.tif", "stack.tif", "--volume stack.tif"] {
        for output in ["out.nrrd", "out.mha", "out.nii"] {
            sandbox.thin(&format!("-q {input} {output}")).ok();
        }
        assert_has(&sandbox, "out.nrrd", "\nspacings: 0.25 0.5");
        assert_has(&sandbox, "out.mha", "\nElementSpacing = 0.25 0.5");
        assert_eq!(sandbox.read("out.nii")[80..88], [0.25_f32, 0.5].map(f32::to_le_bytes).concat());
    }
    sandbox
        .write("mixed.tif", tiff([40, 50].map(|across| per_centimetre(tubes::slice(9), across))));
    assert!(!sandbox.thin("mixed.tif -f nrrd -").ok().out.contains("spacings"));
    sandbox.write("photo.tif", tiff([tubes::slice(9).resolution(72)]));
    sandbox.thin("photo.tif out.nii").says(0, "72 dpi");
    sandbox.thin("photo.tif out.npy").ok();
}

#[test]
fn the_bounds_of_an_nrrds_axes_place_it() {
    let sandbox = Sandbox::new();
    for fields in [
        "spacings: 2 2 4;axis mins: 10 -20 30",
        "axis mins: 10 -20 30;axis maxs: 52 -2 90",
        "axis mins: 11 -19 32;axis maxs: 51 -3 88;centers: node node node",
    ] {
        sandbox
            .write("in.nrrd", nrrd(&format!("type: uchar;encoding: raw;{fields}"), &cross_bytes()));
        sandbox.thin("in.nrrd out.nrrd").ok();
        assert_has(
            &sandbox,
            "out.nrrd",
            "spacings: 2 2 4\naxis mins: 10 -20 30\ncenters: cell cell cell",
        );
        sandbox.thin("in.nrrd out.mha").ok();
        assert_has(&sandbox, "out.mha", "Offset = 11 -19 32\nElementSpacing = 2 2 4");
    }
}

#[test]
fn the_spacing_of_a_fourth_axis_is_kept() {
    let sandbox = Sandbox::new();
    let twice = tube_bytes().repeat(2);
    let mut in_milliseconds =
        nifti(&[12, 10, 40, 2], &[(76, &[1.0, 1.0, 1.0, 2.0, 2500.0])], &twice);
    in_milliseconds[123] = 2 + 16;
    let nrrd = |fields: &str| {
        let header = format!(
            "NRRD0004\ntype: uchar\ndimension: 4\nsizes: 12 10 40 2\nencoding: raw\n{fields}\n\n"
        );
        [header.as_bytes(), &twice].concat()
    };
    let mut pages = Vec::from_iter((0..80).map(|page| tubes::slice(page % 40)));
    let description = "ImageJ=1\nimages=80\nslices=40\nframes=2\nunit=mm\nspacing=2\nfinterval=2.5";
    pages[0] = pages[0].clone().described(description).resolution(1);
    for input in [
        in_milliseconds,
        nrrd("spacings: 1 1 2 2500\nunits: \"mm\" \"mm\" \"mm\" \"ms\""),
        nrrd("space dimension: 4\nspace directions: (1,0,0,0) (0,1,0,0) (0,0,2,0) (0,0,0,2.5)"),
        tiff(pages),
    ] {
        sandbox.write("in", input);
        for between in ["a.nrrd", "a.mha", "a.tif", "a.nii", "a.nii --pixel-size 1x1x2mm"] {
            sandbox.thin(&format!("--volume in {between}")).ok();
            let name = between.split(' ').next().unwrap();
            sandbox.thin(&format!("--volume {name} b.mha")).ok();
            assert_has(&sandbox, "b.mha", "ElementSpacing = 1 1 2 2.5\n");
        }
    }
}

#[test]
fn a_stack_with_an_orientation_tag_is_turned_with_a_note() {
    let sandbox = Sandbox::new();
    let mirrored = |page: Directory| page.longs(Tag::Orientation, &[2]);
    sandbox.write("in.tif", tiff(Vec::from_iter((0..40).map(tubes::slice).map(mirrored))));
    for flag in ["--volume", "--slices"] {
        let run = sandbox.thin(&format!("{flag} in.tif --branches -")).says(0, "");
        assert_eq!(run.err.matches("note: its orientation tag was applied").count(), 1);
        assert_eq!(run.rows()[0]["x0"], 7);
    }
    sandbox.thin("in.tif --page 9 --stats -").ok();
    sandbox.write("in.tif", tubes::stack(mirrored));
    sandbox.thin("--volume in.tif out.npy").says(0, "different orientation tags");
}

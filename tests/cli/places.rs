//! An output lies where its input does, and has its spacing.

use tiff::tags::Tag;

use crate::support::arrays::{nifti, samples};
use crate::support::sandbox::Sandbox;
use crate::support::tiffs::tiff;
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

//! An output lies where its input does, and has its spacing.

use crate::support::arrays::{nifti, samples};
use crate::support::sandbox::Sandbox;
use crate::support::tubes::{SIZE, tube};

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

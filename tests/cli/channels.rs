//! A volume whose last axis counts channels has a volume for each of them.

use crate::support::arrays::{npy_samples, npy_with, samples};
use crate::support::sandbox::Sandbox;
use crate::support::tubes::{LENGTH, SIZE, lengths, tube};

/// The samples with the channels fastest. Only the last channel has the tube.
fn channels_last(channels: usize) -> Vec<u8> {
    let [width, height, depth] = SIZE;
    samples([width * channels, height, depth], |[i, y, z]| {
        u8::from(i % channels == channels - 1 && tube([i / channels, y, z]))
    })
}

fn lengths_for(channels: usize) -> Vec<f64> {
    [vec![0.0; channels - 1], vec![LENGTH]].concat()
}

fn fields(is_in_fortran_order: &str, shape: &str) -> String {
    format!("'descr': '|u1', 'fortran_order': {is_in_fortran_order}, 'shape': ({shape})")
}

#[test]
fn an_array_keeps_its_shape() {
    let [width, height, depth] = SIZE;
    for channels in 1..=4 {
        let shape = format!("40, 10, 12, {channels}");
        let plain = channels_last(channels);
        let transposed = samples([depth, height, width * channels], |[z, y, i]| {
            u8::from(i / width == channels - 1 && tube([i % width, y, z]))
        });
        let nrrd = format!(
            "NRRD0004\ntype: uchar\ndimension: 4\nsizes: {channels} 12 10 40\nencoding: raw\n\n"
        );
        let sandbox = Sandbox::new();
        sandbox.write("plain.npy", npy_with(&fields("False", &shape), &plain));
        sandbox.write("fortran.npy", npy_with(&fields("True", &shape), &transposed));
        sandbox.write("batch.npy", npy_with(&fields("False", &format!("1, {shape}")), &plain));
        sandbox.write("in.nrrd", [nrrd.as_bytes(), &plain].concat());
        let flag = if channels > 2 { "--volume" } else { "" };
        for input in ["plain.npy", "fortran.npy", "batch.npy", "in.nrrd"] {
            let run = sandbox.thin(&format!("-q {flag} {input} --stats -")).ok();
            assert_eq!(lengths(run), lengths_for(channels), "{input}");
            for output in ["out.npy", "out.nrrd", "out.nii", "out.tif"] {
                sandbox.thin(&format!("-q {flag} {input} {output}")).ok();
                sandbox.thin(&format!("-q {flag} {input} --check {output}")).ok();
            }
        }
        let run = sandbox.thin(&format!("-q {flag} fortran.npy -")).ok();
        assert!(run.out.contains(&shape) && npy_samples(&run.bytes) == plain);
    }
}

#[test]
fn many_channels_get_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("in.npy", npy_with(&fields("False", "40, 10, 12, 6"), &channels_last(6)));
    sandbox.thin("in.npy out.npy").says(0, "taken for 40 volumes of 6x12x10");
}

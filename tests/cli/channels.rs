//! A volume whose last axis counts channels has a volume for each of them.

use tiff::tags::Tag;

use crate::support::arrays::{npy_samples, npy_with, samples};
use crate::support::sandbox::Sandbox;
use crate::support::tiffs::{Directory, tiff};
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
fn any_other_narrow_array_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("in.npy", npy_with(&fields("False", "40, 10, 12, 6"), &channels_last(6)));
    sandbox.thin("in.npy out.npy").says(0, "taken for 40 volumes of 6x12x10");
    sandbox.write("in.npy", npy_with(&fields("False", "400, 12, 1"), &channels_last(1)));
    sandbox.thin("in.npy -").says(0, "taken for a volume of 1x12x400");
    let header = "NDims = 4\nDimSize = 1 12 10 40\nElementSpacing = 1 1 1 1\n\
                  ElementType = MET_UCHAR\nElementDataFile = LOCAL\n";
    sandbox.write("in.mha", [header.as_bytes(), &channels_last(1)].concat());
    sandbox.thin("in.mha -").says(0, "taken for 40 volumes of 1x12x10");
}

/// Saves an array as tifffile does, in pages of `samples` samples each.
fn from_tifffile(
    fields: &str,
    array: &[u8],
    samples: usize,
    page: impl Fn(&[u8]) -> Directory,
) -> Sandbox {
    let mut pages = Vec::from_iter(array.chunks(samples).map(page));
    pages[0] = pages[0].clone().described(format!("{{{fields}}}"));
    let sandbox = Sandbox::new();
    sandbox.write("in.tif", tiff(pages));
    sandbox
}

#[test]
fn a_stack_from_tifffile_has_a_volume_for_each_channel() {
    let [width, height, depth] = SIZE;
    let two = r#""shape": [40, 10, 12, 2], "axes": "ZYXC""#;
    let rows = |samples: &[u8]| Directory::new(2, width, 8, samples.into());
    let bits = |samples: &[u8]| {
        Directory::new(
            2,
            width,
            1,
            samples.chunks(2).map(|pair| pair[0] << 7 | pair[1] << 6).collect(),
        )
    };
    let colours = |samples: &[u8]| {
        let page = Directory::new(width, height, 8, samples.into());
        page.longs(Tag::SamplesPerPixel, &[3]).longs(Tag::PhotometricInterpretation, &[2])
    };
    let three = r#""shape": [40, 10, 12, 3], "axes": "ZYXC""#;
    for (channels, sandbox) in [
        (2, from_tifffile(two, &channels_last(2), 2 * width, rows)),
        (2, from_tifffile(r#""shape": [40, 10, 12, 2]"#, &channels_last(2), 2 * width, rows)),
        (2, from_tifffile(two, &channels_last(2), 2 * width, bits)),
        (3, from_tifffile(three, &channels_last(3), 3 * width * height, colours)),
    ] {
        sandbox.thin("-q --volume in.tif out.tif").ok();
        for input in ["in.tif", "out.tif"] {
            let run = sandbox.thin(&format!("-q --volume {input} --stats -")).ok();
            assert_eq!(lengths(run), lengths_for(channels));
        }
    }
    let flat = from_tifffile(two, &channels_last(2), 2 * width, rows).thin("-q in.tif --stats -");
    assert_eq!(flat.ok().rows().len(), 2 * depth);
}

#[test]
fn planes_of_samples_are_channels_if_the_axes_say_so() {
    let planes = Directory::new(3, 1, 8, vec![0, 0, 0, 0, 0, 0, 0, 1, 0])
        .longs(Tag::SamplesPerPixel, &[3])
        .longs(Tag::PhotometricInterpretation, &[2])
        .longs(Tag::PlanarConfiguration, &[2])
        .longs(Tag::StripOffsets, &[8, 11, 14])
        .longs(Tag::StripByteCounts, &[3; 3]);
    let sandbox =
        from_tifffile(r#""shape": [3, 1, 3], "axes": "ZYX""#, &[0], 1, |_| planes.clone());
    let run = sandbox.thin("--volume in.tif -f npy -").ok();
    assert!(
        run.out.contains("(3, 1, 3)") && npy_samples(&run.bytes) == [0, 0, 0, 0, 0, 0, 0, 1, 0]
    );
}

#[test]
fn channels_between_rows_and_columns_are_refused() {
    let fields = r#""shape": [40, 10, 2, 12], "axes": "ZYCX""#;
    let page = |samples: &[u8]| Directory::new(12, 2, 8, samples.into());
    let sandbox = from_tifffile(fields, &channels_last(2), 24, page);
    sandbox.thin("--volume in.tif --stats -").refused("its axes are ZYCX");
}

//! Seeded damage to small files of every format. Each ends in a result or a refusal.
//!
//! `THIN_FUZZ_ROUNDS=500 cargo test --test cli fuzzing` runs it at length.

use std::fs;

use fastrand::Rng;
use tiff::tags::Tag;

use crate::support::arrays::{gzip, npy_with, oblique_nifti};
use crate::support::sandbox::{Run, Sandbox, fixture, format_fixtures};
use crate::support::tiffs::{Directory, tiff};

const CASES_OF_EACH: usize = 150;

/// Each round takes the next of these.
const FLAGS: [&str; 4] =
    ["", "--object 1-9", "--volume -f nii", "--threshold sauvola --slices --page 1"];

fn small_page() -> Directory {
    Directory::new(4, 2, 8, vec![0, 1, 2, 0, 0, 9, 9, 0])
}

/// Returns the undamaged files. Each is an image's name or a sidecar's extension, with its bytes.
fn originals() -> Vec<(String, Vec<u8>)> {
    let page = small_page();
    let described = |text: &str| {
        tiff([page.clone().longs(Tag::XResolution, &[4]).described(text), page.clone()])
    };
    let mask =
        page.clone().longs(Tag::NewSubfileType, &[4]).longs(Tag::PhotometricInterpretation, &[4]);
    let ome = r#"<OME><Image Name="a"><Pixels DimensionOrder="XYCZT" SizeC="2" SizeZ="1" SizeT="1"
        PhysicalSizeX="0.5"><Channel SamplesPerPixel="1"/><TiffData IFD="0"/></Pixels></Image></OME>"#;
    let set = r#"<OME UUID="a"><Image><Pixels DimensionOrder="XYCZT" SizeC="2" SizeZ="1" SizeT="1"
        TimeIncrement="2"><TiffData IFD="0" FirstC="0" PlaneCount="2"><UUID>a</UUID></TiffData><TiffData
        FirstT="1"><UUID>b</UUID></TiffData></Pixels></Image></OME>"#;
    let signed = "ImageJ=1\nunit=pixel\nspacing=3\ncf=0\nc0=-32768.0\nc1=1.0\n";
    let bounds = "NRRD0004\ntype: uchar\ndimension: 4\nsizes: 2 2 2 2\naxis mins: 1 2 3 0\n\
        axis maxs: 4 5 6 7\ncenters: node cell node ???\nunits: \"mm\" \"mm\" \"mm\" \"s\"\nencoding: raw\n\n";
    let auxiliary = r#"<PAMDataset><SRS>PROJCS["a",ID["EPSG",32633]]</SRS><GeoTransform>1,2,0,3,0,-2
        </GeoTransform><PAMRasterBand><NoDataValue>9</NoDataValue></PAMRasterBand></PAMDataset>"#;
    let voxels = [0, 1, 2, 0, 0, 9, 9, 0].repeat(2);
    let nrrd = "NRRD0004\ntype: uchar\ndimension: 4\nsizes: 2 2 2 2\nspace: RAS\nbyte skip: 0\n\
        space directions: none (1,0,0) (0,1,0) (0,0,2)\nspace origin: (1,2,3)\nencoding: gzip\n\n";
    let metaimage = "NDims = 3\nDimSize = 4 2 2\nElementSpacing = 1 1 2\nHeaderSize = -1\n\
        TransformMatrix = 1 0 0 0 1 0 0 0 1\nElementType = MET_UCHAR\nElementDataFile = LOCAL\n";
    let made = [
        ("masked.tif", tiff([page.clone().on_the_map().text(Tag::GdalNodata, "9"), mask.clone()])),
        ("child.tif", tiff([Directory::new(1, 1, 8, vec![0]).with_child(page.clone())])),
        ("imagej.tif", described("ImageJ=1\nimages=2\nslices=2\nunit=um\n")),
        ("ome.tif", described(ome)),
        ("array.tif", described(r#"{"shape": [2, 2, 4], "axes": "ZYX"}"#)),
        ("set.tif", described(set)),
        ("rows.tif", described(r#"{"shape": [1, 2, 2, 4], "axes": "ZYXC"}"#)),
        ("signed.tif", tiff([Directory::new(4, 2, 16, voxels.clone()).described(signed)])),
        (
            "last.npy",
            npy_with("'descr': '|u1', 'fortran_order': True, 'shape': (2, 2, 4, 1)", &voxels),
        ),
        ("bounds.nrrd", [bounds.as_bytes(), &voxels].concat()),
        ("letters.txt", b"-##-\n--#-\n".into()),
        ("numbers.csv", b"# a grid\r\n0,1.5e2,nan\r\n-7,0,255\r\n".into()),
        ("pages.pbm", b"P4 2 1\n\x40P5 2 1 255\n\0\x01".into()),
        ("a.nii", oblique_nifti(&[4, 2, 2], &voxels)),
        ("a.nii.gz", gzip(&oblique_nifti(&[2, 2, 2, 2], &voxels))),
        ("a.npy", npy_with("'descr': '<i2', 'fortran_order': True, 'shape': (2, 2, 2)", &voxels)),
        ("a.nrrd", [nrrd.as_bytes(), &gzip(&voxels)].concat()),
        (
            "text.nrrd",
            b"NRRD0001\ntype: int\ndimension: 2\nsizes: 2 1\nspacings: 1 2\nencoding: text\n\n0 9"
                .into(),
        ),
        ("a.mha", [metaimage.as_bytes(), &voxels].concat()),
        (".aux.xml", auxiliary.into()),
        (".wld", b"10\n0\n0\n-10\n500005\n3999995\n".into()),
        (".msk", tiff([mask])),
    ];
    let names = format_fixtures().into_iter().map(|name| format!("formats/{name}"));
    let stored = names.chain(["formats.txt".into(), "odd/interlaced.gif".into()]);
    let stored = stored.map(|name| (name.clone(), fs::read(fixture(&name)).unwrap()));
    stored.chain(made.map(|(name, bytes)| (name.into(), bytes))).collect()
}

fn damage(bytes: &mut Vec<u8>, rng: &mut Rng) {
    // Headers and directories are at the two ends of a file, where damage does the most harm.
    let length = bytes.len();
    let near = rng.usize(..length.min(200));
    let place = [near, length - 1 - near, rng.usize(..length)][rng.usize(..3)];
    let count = [0, 1, 8, 0xffff, 1 << 31, u32::MAX, length as u32, rng.u32(..length as u32)]
        [rng.usize(..8)];
    let from = rng.usize(..length);
    let copied = bytes[from..length.min(from + 12)].to_vec();
    let mut overwrite = |new: &[u8]| {
        for (byte, new) in bytes[place..].iter_mut().zip(new) {
            *byte = *new;
        }
    };
    match rng.usize(..8) {
        0 => overwrite(&count.to_le_bytes()),
        1 => overwrite(&count.to_be_bytes()),
        2 => overwrite(&copied),
        3 => drop(bytes.splice(place..place, count.to_string().into_bytes())),
        _ => bytes[place] = [0, 1, 0x7f, 0xff, rng.u8(..), rng.u8(..20)][rng.usize(..6)],
    }
}

/// Thins `cases` copies of each original in one batch, after `change` has had them.
fn batch(cases: usize, flags: &str, mut change: impl FnMut(&mut Vec<u8>)) -> Run {
    let sandbox = Sandbox::new();
    let image = tiff([small_page()]);
    let mut list = String::new();
    for (kind, (name, original)) in originals().into_iter().enumerate() {
        for case in 0..cases {
            let mut bytes = original.clone();
            change(&mut bytes);
            let input = format!("in/{kind}-{case}");
            if name.starts_with('.') {
                sandbox.write(format!("{input}{name}"), bytes);
                bytes = image.clone();
            }
            sandbox.write(&input, bytes);
            list += &format!("{input}\n");
        }
    }
    sandbox.write("list", list);
    sandbox
        .within_a_gibibyte(&format!("--files-from list -d out -f tiff --max-pixels 100000 {flags}"))
}

/// Without this, the damaged files would pass even if every file were refused.
#[test]
fn the_undamaged_files_are_all_read() {
    for flags in FLAGS {
        let run = batch(1, flags, |_| {});
        let all = originals().len();
        run.says(0, &format!("thin: {all} done, 0 skipped, 0 different, 0 failed"));
    }
}

#[test]
fn damaged_files_never_cause_a_crash() {
    let rounds =
        std::env::var("THIN_FUZZ_ROUNDS").map_or(FLAGS.len(), |rounds| rounds.parse().unwrap());
    for round in 0..rounds {
        let mut rng = Rng::with_seed(round as u64);
        let run = batch(CASES_OF_EACH, FLAGS[round % FLAGS.len()], |bytes| {
            for _ in 0..rng.usize(1..4) {
                damage(bytes, &mut rng);
            }
        });
        let last = run.err.lines().last().unwrap_or_default();
        assert!(run.status == Some(2) && last.ends_with(" failed"), "round {round}: {last}");
        assert!(!last.starts_with("thin: 0 done"), "round {round}: {last}");
    }
}

//! Reading and writing the files that hold volumes.

use crate::support::arrays::{
    CROSS, cross, cross_bytes, gzip, metaimage, nifti, npy_samples, npy_with, nrrd, oblique_nifti,
    samples,
};
use crate::support::sandbox::Sandbox;
use crate::support::tiffs::{Directory, tiff};

#[track_caller]
fn assert_reads_the_cross(sandbox: &Sandbox, arguments: &str) {
    let run = sandbox.thin(&format!("-q --max-iterations 0 -f npy {arguments} -")).ok();
    assert!(npy_samples(&run.bytes) == cross_bytes(), "{arguments}");
}

fn as_text(sandbox: &Sandbox, name: &str) -> String {
    String::from_utf8_lossy(&sandbox.read(name)).into_owned()
}

/// The slices of some volumes as pages, with the volumes changing fastest.
fn pages(description: &str, volumes: &[Vec<u8>]) -> Vec<u8> {
    let slices =
        (0..CROSS[2]).flat_map(|z| volumes.iter().map(move |all| &all[z * 21 * 9..][..21 * 9]));
    let page = |slice: &[u8]| Directory::new(21, 9, 8, slice.into());
    let mut pages = Vec::from_iter(slices.map(page));
    pages[0] = pages[0].clone().described(description).resolution(4);
    tiff(pages)
}

#[test]
fn every_way_to_store_a_volume_gives_the_same_voxels() {
    let sandbox = Sandbox::new();
    let bytes = cross_bytes();
    let each = |sample: fn(u8) -> Vec<u8>| Vec::from_iter(bytes.iter().copied().flat_map(sample));
    let transposed = samples([15, 9, 21], |[z, y, x]| u8::from(cross([x, y, z])));
    let shaped = |kind: &str, order: &str| {
        format!("'descr': '{kind}', 'fortran_order': {order}, 'shape': (15, 9, 21)")
    };
    let mut detached = nifti(&CROSS, &[(108, &[0.0])], &[]);
    detached[344..347].copy_from_slice(b"ni1");
    sandbox.write("pair.img", &bytes);
    sandbox.write("data/skipped.raw", [b"a line\n...", &bytes[..]].concat());
    let files = [
        ("fortran.npy", npy_with(&shaped("|b1", "True"), &transposed)),
        (
            "big.npy",
            npy_with(&shaped(">i8", "False"), &each(|bit| (-i64::from(bit)).to_be_bytes().into())),
        ),
        (
            "nan.npy",
            npy_with(
                &shaped("<f4", "False"),
                &each(|bit| [f32::NAN, 0.5][usize::from(bit)].to_le_bytes().into()),
            ),
        ),
        ("plain.nii", nifti(&CROSS, &[(112, &[f32::NAN])], &bytes)),
        ("scaled.nii.gz", gzip(&nifti(&CROSS, &[(112, &[-2.0, 6.0])], &each(|bit| vec![3 - bit])))),
        ("pair.hdr", detached),
        (
            "gzip.nrrd",
            nrrd("type: short;endian: big;encoding: gz", &gzip(&each(|bit| vec![0, bit]))),
        ),
        (
            "text.nrrd",
            nrrd("type: float;encoding: ascii;type:=a remark", &each(|bit| vec![b'0' + bit, b' '])),
        ),
        (
            "skips.nhdr",
            nrrd(
                "type: uchar;encoding: raw;line skip: 1;byte skip: 3;data file: data/skipped.raw",
                &[],
            ),
        ),
        (
            "last.nhdr",
            nrrd("type: uchar;encoding: raw;byte skip: -1;datafile: data/skipped.raw", &[]),
        ),
        ("local.mha", metaimage("ElementType = MET_UCHAR;ElementDataFile = LOCAL", &bytes)),
        (
            "apart.mhd",
            metaimage(
                "ElementType = MET_CHAR;HeaderSize = 10;ElementDataFile = data/skipped.raw",
                &[],
            ),
        ),
    ];
    for (name, file) in &files {
        sandbox.write(name, file);
        assert_reads_the_cross(&sandbox, name);
    }
    assert_reads_the_cross(&sandbox, "pair.img");
    assert!(
        npy_samples(&sandbox.piped("--max-iterations 0 - -", files[0].1.clone()).ok().bytes)
            == bytes
    );
}

#[test]
fn every_output_format_holds_the_same_skeleton_and_place() {
    let sandbox = Sandbox::new();
    let input = oblique_nifti(&CROSS, &cross_bytes());
    sandbox.write("in.nii", &input);
    for name in ["out.nii", "out.nii.gz", "out.nrrd", "out.mha", "out.npy", "out.tif"] {
        let run = sandbox.thin(&format!("-a six-sided in.nii {name}"));
        match name {
            "out.nrrd" | "out.mha" => run.says(0, "its sform and qform differ"),
            _ => run.ok(),
        };
        sandbox.thin(&format!("-a six-sided in.nii --check {name}")).ok();
    }
    let output = sandbox.read("out.nii");
    assert_eq!(
        (&output[76..92], output[123], &output[252..328]),
        (&input[76..92], 2, &input[252..328])
    );
    assert!(as_text(&sandbox, "out.nrrd").contains("space origin: (10,-20,30)"));
    assert!(as_text(&sandbox, "out.mha").contains("Offset = -10 20 30"));
    assert!(as_text(&sandbox, "out.tif").contains("slices=15\nunit=mm\nspacing=2\n"));
    sandbox.thin("out.mha again.nii").ok();
    assert_eq!(sandbox.read("again.nii")[280..328], input[280..328]);
}

#[test]
fn a_hyperstack_has_a_volume_for_each_channel() {
    let block = vec![9; 21 * 9 * 15];
    let imagej = "ImageJ=1\nimages=30\nchannels=2\nslices=15\nunit=um\nspacing=2\n";
    let ome = r#"<OME><Image><Pixels DimensionOrder="XYCZT" SizeC="2" SizeZ="15" SizeT="1"
        PhysicalSizeX="0.25" PhysicalSizeZ="2"/></Image></OME>"#;
    for description in [imagej, ome] {
        let sandbox = Sandbox::new();
        sandbox.write("in.tif", pages(description, &[block.clone(), cross_bytes()]));
        assert_reads_the_cross(&sandbox, "--volume --page 2 in.tif");
        sandbox.thin("--volume --page 3 in.tif out.tif").refused("the last is 2");
        sandbox.thin("--volume --max-iterations 0 in.tif out.tif").ok();
        assert_reads_the_cross(&sandbox, "--volume --page 2 out.tif");
        sandbox.thin("--volume --page 2 out.tif one.nrrd").says(0, "far from cubes");
        let header = as_text(&sandbox, "one.nrrd");
        assert!(header.contains("spacings: 0.25 0.25 2\nunits: \"um\""), "{header}");
        sandbox.thin("-a six-sided --volume in.tif both.nii").ok();
        sandbox.thin("-a six-sided --volume in.tif --check both.nii").ok();
    }
}

#[test]
fn the_layers_of_a_segmentation_stay_layers() {
    let sandbox = Sandbox::new();
    let header = "NRRD0004\ntype: uchar\ndimension: 4\nsizes: 2 21 9 15\nspace: LPS\nencoding: raw\n\
                  space directions: none (1,0,0) (0,1,0) (0,0,3)\n\n";
    let layers = cross_bytes().into_iter().flat_map(|bit| [1 - bit, bit]);
    sandbox.write("in.seg.nrrd", Vec::from_iter(header.bytes().chain(layers)));
    sandbox.thin("-q --max-iterations 0 in.seg.nrrd out.nrrd").ok();
    assert!(
        as_text(&sandbox, "out.nrrd")
            .contains("sizes: 2 21 9 15\nkinds: list domain domain domain")
    );
    assert_reads_the_cross(&sandbox, "--page 2 out.nrrd");
}

#[test]
fn a_folder_is_a_volume_with_2_before_10() {
    let sandbox = Sandbox::new();
    sandbox.write("scan/notes.txt", "taken on Monday");
    for z in 0..15 {
        sandbox.grey(&format!("scan/s{z}.png"), (21, 9), |x, y| {
            255 * u8::from(cross([x as usize, y as usize, z]))
        });
    }
    assert_reads_the_cross(&sandbox, "--volume scan");
    sandbox.thin("--volume -d out .").says(0, "1 done");
    assert_eq!(sandbox.names("out"), ["scan.tif"]);
    sandbox.thin("--volume scan scan/s3.png -f tiff").refused("is an input");
    sandbox.grey("scan/s15.png", (20, 9), |_, _| 0);
    sandbox.thin("--volume scan out.tif").refused("slice 16 is 20x9, but the first is 21x9");
}

#[test]
fn a_flat_array_is_an_image_whose_object_is_not_zero() {
    let sandbox = Sandbox::new();
    let fields = "'descr': '|u1', 'fortran_order': False, 'shape': (3, 5)";
    sandbox.write("in.npy", npy_with(fields, &[1; 15]));
    assert_eq!(sandbox.thin("in.npy").ok().out, ".....\n.###.\n.....\n");
    sandbox.thin("@word.png out.npy").ok();
    sandbox.thin("@word.png --check out.npy").ok();
}

#[test]
fn a_bad_file_gets_one_clear_line_and_no_output() {
    let sandbox = Sandbox::new();
    let bytes = cross_bytes();
    let shaped = |kind: &str, shape: &str| {
        npy_with(&format!("'descr': '{kind}', 'fortran_order': False, 'shape': {shape}"), &bytes)
    };
    let detached = |name: &str| nrrd(&format!("type: uchar;encoding: raw;data file: {name}"), &[]);
    let mut corrupt = gzip(&nifti(&CROSS, &[], &bytes));
    let checksum = corrupt.len() - 8;
    corrupt[checksum] ^= 1;
    sandbox.write("secret", &bytes);
    for (file, words) in [
        (nifti(&CROSS, &[], &bytes[1..]), "cut short"),
        (gzip(&nifti(&CROSS, &[], &bytes[1..])), "cut short"),
        (corrupt, "damaged"),
        (nifti(&[30_000; 3], &[], &bytes), "--max-pixels"),
        (detached("missing.raw"), "missing.raw"),
        (detached("../secret"), "not in or below its own folder"),
        (detached(sandbox.path("secret").to_str().unwrap()), "not in or below its own folder"),
        (detached("s%03d.raw 1 15 1"), "a data file for each slice"),
        (nrrd("type: short;encoding: raw", &bytes), "lacks the field endian"),
        (nrrd("type: uchar;encoding: hex", &bytes), "encoding \"hex\""),
        (nrrd("type: uchar;encoding: text", b"1 0 x"), "\"x\" is not a number"),
        (nrrd("type: uchar;encoding: raw;kinds: RGB-color domain domain", &bytes), "in colour"),
        (metaimage("ElementNumberOfChannels = 3", &bytes), "3 channels"),
        (shaped("|O", "(2, 2, 2)"), "Python objects"),
        (shaped("<c8", "(2, 2, 2)"), "complex"),
        (shaped("|u1", "(9,)"), "1 axis"),
        (shaped("|u1", "(0, 5, 5)"), "no pixels"),
        (shaped("|u1", "(20, 20, 3)"), "may be a colour image"),
    ] {
        sandbox.write("in/file", file);
        sandbox.thin("in/file out.npy").refused(words);
        assert!(!sandbox.path("out.npy").exists());
    }
    sandbox.thin("-q --volume in/file out.npy").ok();
}

#[cfg(unix)]
#[test]
fn a_header_reaches_no_file_through_a_link_and_its_data_is_never_replaced() {
    let sandbox = Sandbox::new();
    sandbox.write("secret", cross_bytes());
    sandbox.write("in/a.nhdr", nrrd("type: uchar;encoding: raw;data file: a.raw", &[]));
    sandbox.shell(r#"ln -s ../secret in/a.raw; "$0" in/a.nhdr out.npy"#).refused("its own folder");
    sandbox.shell(r#"mv secret in/a.raw; "$0" -f npy in/a.nhdr in/a.raw"#).refused("is an input");
}

#[test]
fn volumes_of_unequal_depth_are_no_array() {
    let sandbox = Sandbox::new();
    for depths in [[10, 5], [5, 10]] {
        let images = depths.map(|depth| {
            let sizes = format!(r#"SizeC="1" SizeZ="{depth}" SizeT="1""#);
            format!(r#"<Image><Pixels DimensionOrder="XYZCT" {sizes}/></Image>"#)
        });
        let ome = format!("<OME>{}</OME>", images.concat());
        sandbox.write("in.tif", pages(&ome, &[cross_bytes()]));
        sandbox.thin("-q --volume in.tif out.npy").refused("differ in depth");
    }
}

#[test]
fn a_sagittal_plane_keeps_the_sides_of_its_pixels() {
    let sandbox = Sandbox::new();
    let header = "NRRD0004\ntype: uchar\ndimension: 2\nsizes: 2 2\nspace: LPS\nencoding: raw\n\
                  space directions: (0,0.5,0) (0,0,2)\n\n\0\0\0\x01";
    sandbox.write("in.nrrd", header);
    sandbox.thin("in.nrrd out.nrrd").says(0, "keeps only the size of its pixels");
    assert!(as_text(&sandbox, "out.nrrd").contains("spacings: 0.5 2\n"));
    sandbox.thin("-q in.nrrd out.mha").ok();
    assert!(as_text(&sandbox, "out.mha").contains("TransformMatrix = 1 0 0 1\n"));

    let level = "(0.5,0,1e-17) (0,0.5,0)\nspace origin: (10,20,30)";
    sandbox.write("in.nrrd", header.replace("(0,0.5,0) (0,0,2)", level));
    sandbox.thin("-q in.nrrd out.mha").ok();
    assert!(as_text(&sandbox, "out.mha").contains("Offset = 10 20\n"));
}

#[test]
fn a_guessed_spacing_between_slices_is_written_with_a_warning() {
    let sandbox = Sandbox::new();
    sandbox
        .write("in.nrrd", nrrd("type: uchar;encoding: raw;spacings: 0.5 0.5 nan", &cross_bytes()));
    for output in ["out.mha", "out.nii"] {
        sandbox.thin(&format!("in.nrrd {output}")).says(0, "the output has a guess");
    }
}

#[test]
fn pages_of_unlike_labels_or_voxels_are_no_array() {
    let sandbox = Sandbox::new();
    let images = [0.5, 5.0].map(|side| {
        let sizes =
            format!(r#"SizeC="1" SizeZ="15" SizeT="1" PhysicalSizeX="{side}" PhysicalSizeY="1""#);
        format!(r#"<Image><Pixels DimensionOrder="XYZCT" {sizes}/></Image>"#)
    });
    let ome = format!("<OME>{}</OME>", images.concat());
    sandbox.write("in.tif", pages(&ome, &[cross_bytes(), cross_bytes()]));
    sandbox.thin("-q --volume in.tif out.nrrd").refused("differ in their pixel size");

    let wide = Directory::new(3, 1, 16, vec![0, 0, 44, 1, 0, 0]);
    sandbox.write("in.tif", tiff(vec![wide, Directory::new(3, 1, 8, vec![0, 7, 0])]));
    sandbox.thin("-q --labels in.tif out.npy").refused("differ in their type of number");
}

#[test]
fn an_nrrd_output_invents_no_step_between_slices() {
    let sandbox = Sandbox::new();
    let directions = "space directions: (0.5,0,0) (0,0.5,0) none";
    let fields = format!("type: uchar;encoding: raw;space: LPS;{directions}");
    sandbox.write("in.nrrd", nrrd(&fields, &cross_bytes()));
    sandbox.thin("in.nrrd out.nrrd").ok();
    assert!(as_text(&sandbox, "out.nrrd").contains(directions));
}

#[test]
fn lines_keep_the_pixels_shape_and_warn_if_the_spacing_of_slices_is_unknown() {
    let sandbox = Sandbox::new();
    let along_y = samples(CROSS, |[x, _, z]| u8::from((x, z) == (10, 7)));
    sandbox.write("in.nrrd", nrrd("type: uchar;encoding: raw;spacings: 0.5 2 nan", &along_y));
    let run = sandbox.thin("in.nrrd --branches - out.vtk").says(0, "rest on a guess");
    assert_eq!(run.err.matches("rest on a guess").count(), 1);
    assert_eq!(run.rows()[0]["length"], 32.0);
    for outputs in ["out.vtk", "out.swc", "--fit out.npy"] {
        sandbox.thin(&format!("in.nrrd {outputs}")).says(0, "rest on a guess");
    }
    assert!(sandbox.text("out.swc").contains(" 5000.000 16000.000 3500.000 "));
    sandbox.thin("in.nrrd --pixel-size 1x2um out.nrrd").ok();
    sandbox.thin("in.nrrd --pixel-size 1x2um --stats -").refused("need the spacing of the slices");
}

#[test]
fn labels_that_were_stored_with_a_slope_are_whole() {
    let sandbox = Sandbox::new();
    // With the highest label 2, label 1 lies midway between two stored numbers.
    for highest in [2_u8, 3, 7] {
        let slope = f32::from(highest) / 65535.0;
        let labels =
            samples([highest.into(), 3, 3], |[x, y, z]| (x as u8 + 1) * u8::from([y, z] == [1, 1]));
        let stored =
            |&label: &u8| (((f32::from(label) / slope).round() - 32768.0) as i16).to_le_bytes();
        let data = Vec::from_iter(labels.iter().flat_map(stored));
        let mut file = nifti(&[highest.into(), 3, 3], &[(112, &[slope, 32768.0 * slope])], &data);
        file[70..74].copy_from_slice(&[4, 0, 16, 0]);
        sandbox.write("in.nii", file);
        let voxels = |flags: &str| {
            let run = sandbox.thin(&format!("-q in.nii --max-iterations 0 -f npy - {flags}")).ok();
            npy_samples(&run.bytes).to_vec()
        };
        assert_eq!(voxels(""), Vec::from_iter(labels.iter().map(|&label| u8::from(label > 0))));
        assert_eq!(
            voxels("--object 1"),
            Vec::from_iter(labels.iter().map(|&label| u8::from(label == 1)))
        );
        let as_floats = labels.iter().flat_map(|&label| f64::from(label).to_le_bytes());
        assert_eq!(voxels("--labels"), Vec::from_iter(as_floats));
    }
}

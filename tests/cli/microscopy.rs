//! Stacks keep their axes and their calibration.

use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use crate::support::sandbox::Sandbox;
use crate::support::tiffs::{Directory, GRID_PIXELS, grid, tiff};

/// Thins six pages at four pixels a unit, and returns the output's description and resolution.
fn carried(description: &str, flags: &str) -> (String, Value) {
    let sandbox = Sandbox::new();
    let page = Directory::grid(1).resolution(4).longs(Tag::ResolutionUnit, &[1]);
    let mut pages = vec![page; 6];
    pages[0] = pages[0].clone().described(description);
    sandbox.write("in.tif", tiff(pages));
    sandbox.thin(&format!("-q in.tif out.tif {flags}")).ok();
    let mut output = sandbox.tiff("out.tif");
    (
        output.get_tag_ascii_string(Tag::ImageDescription).unwrap(),
        output.get_tag(Tag::XResolution).unwrap(),
    )
}

#[test]
fn an_imagej_hyperstack() {
    let axes = "images=6\nchannels=2\nframes=3\nhyperstack=true\n";
    let unit = "unit=\\u00B5m\nfinterval=2.5\n";
    let description = format!("ImageJ=1.54f\n{axes}{unit}min=100.0\nmax=4000.0\nvunit=photons\n");
    let expected =
        |axes| (format!("ImageJ=1.11a\n{axes}{unit}min=0.0\nmax=1.0\n"), Value::Rational(4, 1));
    assert_eq!(carried(&description, ""), expected(axes));
    assert_eq!(carried(&description, "--page 2"), expected(""));
}

#[test]
fn an_ome_series() {
    let description = r#"<?xml version="1.0"?><OME><Image Name="a &amp; b"><Pixels DimensionOrder="XYCZT"
        Type="uint16" SizeC="2" SizeZ="1" SizeT="3" PhysicalSizeX="250" PhysicalSizeXUnit="nm"><Channel
        Name="&lt;GFP"/><TiffData IFD="0" PlaneCount="6"><UUID FileName="in.tif"/></TiffData></Pixels></Image></OME>"#;
    let (whole, resolution) = carried(description, "");
    for part in [
        r#"Name="a &amp; b""#,
        r#"DimensionOrder="XYCZT" Type="uint8" SizeX="200" SizeY="200" SizeZ="1" SizeT="3" SizeC="2" PhysicalSizeX="250""#,
        r#"Name="&lt;GFP""#,
        r#"<TiffData IFD="0" PlaneCount="6"/>"#,
    ] {
        assert!(whole.contains(part), "{whole}");
    }
    let Value::Rational(pixels, centimetres) = resolution else { panic!("{resolution:?}") };
    assert_eq!(pixels / centimetres, 40_000);
    assert!(
        carried(description, "--page 3").0.contains(r#"SizeT="1" SizeC="1" PhysicalSizeX="250""#)
    );
}

#[test]
fn an_array_from_tifffile() {
    let (description, _) = carried(r#"{"shape": [3, 2, 200, 200], "axes": "TCYX"}"#, "");
    assert_eq!(description, r#"{"axes":"TCYX","shape":[3,2,200,200]}"#);
}

#[test]
fn threads_share_a_stack_and_change_no_byte() {
    let sandbox = Sandbox::new();
    let page = |number: usize| {
        let pixels =
            (0..300 * 300).map(|i| 255 * u8::from(grid(i % 300 + 7 * number, i / 300 + 9)));
        Directory::new(300, 300, 8, pixels.collect())
    };
    sandbox.write("in.tif", tiff(Vec::from_iter((0..9).map(page))));
    for threads in [1, 3] {
        sandbox.thin(&format!("-j {threads} in.tif {threads}.tif --branches {threads}.csv")).ok();
    }
    assert_eq!(sandbox.read("1.tif"), sandbox.read("3.tif"));
    assert_eq!(sandbox.read("1.csv"), sandbox.read("3.csv"));
    sandbox.thin("--page 7 in.tif --check 3.tif").ok();

    let unreadable = |number| {
        if number < 4 {
            page(number)
        } else {
            page(number).longs(Tag::PhotometricInterpretation, &[8])
        }
    };
    sandbox.write("in.tif", tiff(Vec::from_iter((0..9).map(unreadable))));
    sandbox.thin("-j 3 in.tif out.tif").refused("L*a*b*");
    assert!(!sandbox.path("out.tif").exists());
}

#[test]
fn a_slice_that_was_taken_from_a_stack_is_read() {
    let sandbox = Sandbox::new();
    let slice = Directory::grid(255);
    for description in ["ImageJ=1.54f\nimages=10\nslices=10\n", r#"{"truncated": true}"#] {
        sandbox.write("in.tif", tiff([slice.clone().described(description)]));
        assert_eq!(sandbox.object_pixels("in.tif"), GRID_PIXELS);
    }
}

#[test]
fn one_file_of_an_ome_set_has_its_own_series() {
    let series = |name: &str, size: f64| {
        format!(
            r#"<Image Name="{name}"><Pixels DimensionOrder="XYZCT" SizeC="1" SizeZ="1" SizeT="6"
            PhysicalSizeX="{size}"><TiffData IFD="0" PlaneCount="6"><UUID FileName="{name}.tif"
            >urn:uuid:{name}</UUID></TiffData></Pixels></Image>"#
        )
    };
    let set = |root: &str| format!("<OME{root}>{}{}</OME>", series("a", 1.0), series("b", 0.25));
    let (description, resolution) = carried(&set(r#" UUID="urn:uuid:b""#), "");
    assert_eq!(description.matches("<Image ").count(), 1);
    for part in [r#"Name="b""#, r#"SizeT="6" SizeC="1" PhysicalSizeX="0.25""#] {
        assert!(description.contains(part), "{description}");
    }
    assert_eq!(resolution, Value::Rational(40_000, 1));
    assert!(!carried(&set(""), "").0.contains("PhysicalSizeX"));
}

#[test]
fn slices_in_z_get_a_note_and_frames_in_time_none() {
    let sandbox = Sandbox::new();
    let tube = Directory::bytes(|x, y| 255 * u8::from(x.abs_diff(50).max(y.abs_diff(50)) < 3));
    let run = |description: &str, flags: &str| {
        let mut pages = vec![tube.clone(); 10];
        pages[0] = tube.clone().described(description);
        sandbox.write("in.tif", tiff(pages));
        sandbox.thin(&format!("in.tif --branches - {flags}"))
    };
    let ome = r#"<OME><Image><Pixels DimensionOrder="XYZCT" SizeC="1" SizeZ="10" SizeT="1"/></Image></OME>"#;
    let array = r#"{"shape": [10, 200, 200], "axes": "ZYX"}"#;
    for description in ["ImageJ=1\nimages=10\nslices=10\n", ome, array] {
        assert_eq!(run(description, "").says(0, "thinned by itself").rows().len(), 10);
        run(description, "").says(0, "--volume thins them as one, and --slices");
        run(description, "--slices").ok();
        run(description, "--page 1").ok();
    }
    run("ImageJ=1\nimages=10\nframes=10\n", "").ok();
}

#[test]
fn a_stack_behind_one_directory_has_all_its_slices() {
    let sandbox = Sandbox::new();
    for description in ["ImageJ=1.54\nimages=5\n", r#"{"shape": [5, 1, 3], "truncated": true}"#] {
        let five_slices = Directory::new(3, 1, 8, [&[0, 1, 0].repeat(4)[..], &[1, 0, 0]].concat());
        let first = five_slices
            .longs(Tag::StripOffsets, &[8])
            .longs(Tag::StripByteCounts, &[3])
            .described(description);
        sandbox.write("in.tif", tiff([first]));
        assert_eq!(sandbox.thin("in.tif --page 4").ok().out, ".#.\n");
        assert_eq!(sandbox.thin("in.tif --page 5").ok().out, "#..\n");
        let cut = Directory::new(3, 1, 8, [0, 1, 0].repeat(3))
            .longs(Tag::StripOffsets, &[8])
            .longs(Tag::StripByteCounts, &[3]);
        sandbox.write("in.tif", tiff([cut.described(description.replace('5', "500"))]));
        sandbox.thin("in.tif --page 1").refused("cut short");
    }
    sandbox.write(
        "in.tif",
        tiff([Directory::new(3, 1, 8, vec![0, 1, 0]).described("ImageJ=1.54\nimages=1\n")]),
    );
    assert_eq!(sandbox.thin("in.tif").ok().out, ".#.\n");
}

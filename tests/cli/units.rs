//! Lengths in micrometres, and in metres on the ground.

use tiff::tags::Tag;

use crate::support::sandbox::{Sandbox, number};
use crate::support::tiffs::{Directory, tiff};

/// Draws a horizontal bar and a vertical one, 5 pixels wide, whose centre lines are 100 long.
fn bars() -> Directory {
    let is_bar =
        |along: usize, across: usize| (40..145).contains(&along) && (8..13).contains(&across);
    Directory::bytes(|x, y| if is_bar(x, y) || is_bar(y, x) { 255 } else { 0 })
}

/// Checks the measured sizes. `truth` holds the length and the width of the horizontal bar, and
/// then those of the vertical bar.
#[track_caller]
fn assert_sizes(image: Directory, flags: &str, unit: &str, truth: [f64; 4]) {
    let sandbox = Sandbox::new();
    sandbox.write("in.tif", tiff([image]));
    let rows = sandbox.thin(&format!("--fit in.tif --branches - {flags}")).ok().rows();
    let found: Vec<_> = rows
        .iter()
        .flat_map(|row| ["length", "mean_width"].map(|name| number(row, name)))
        .collect();
    assert!(
        found.len() == 4
            && found.iter().zip(truth).all(|(found, truth)| (found / truth - 1.0).abs() < 0.005),
        "{found:?}"
    );
    assert_eq!(rows[0]["unit"], unit);
}

/// Returns the bars with a resolution of `per_unit` pixels in the unit that `unit_tag` names.
fn with_resolution(per_unit: u32, unit_tag: u32) -> Directory {
    bars().resolution(per_unit).longs(Tag::ResolutionUnit, &[unit_tag])
}

#[test]
fn lengths_follow_a_calibration_or_a_given_size() {
    let imagej = || with_resolution(4, 1).described("ImageJ=1\nunit=micron\n");
    assert_sizes(imagej(), "--units um", "um", [25.0, 1.25, 25.0, 1.25]);
    assert_sizes(imagej(), "--units km", "km", [25e-9, 1.25e-9, 25e-9, 1.25e-9]);
    assert_sizes(imagej(), "--pixel-size 254dpi", "mm", [10.0, 0.5, 10.0, 0.5]);
    assert_sizes(bars(), "--pixel-size 2mm --units cm", "cm", [20.0, 1.0, 20.0, 1.0]);
    assert_sizes(bars(), "--pixel-size 0.5x0.25mm --ends tip", "mm", [52.5, 1.25, 26.25, 2.5]);
}

#[test]
fn units_are_read_as_imagej_and_tifffile_mean_them() {
    let truth = [25.0, 1.25, 25.0, 1.25];
    for (per_unit, unit_tag, description, unit) in [
        (40_000, 3, "ImageJ=1.11a\nunit=um\n", "um"),
        (4, 1, "ImageJ=1.54\nunit=\\u03BCm\n", "um"),
        (4, 5, "ImageJ=1.11a\nunit=micron\n", "um"),
        (4, 5, "", "um"),
        (4, 4, "", "mm"),
    ] {
        let image = with_resolution(per_unit, unit_tag).described(description);
        assert_sizes(image.clone(), &format!("--units {unit}"), unit, truth);

        let sandbox = Sandbox::new();
        sandbox.write("in.tif", tiff([image]));
        let length = |paths: &str| {
            sandbox.thin(&format!("--units um --stats - {paths}")).ok().rows()[0]["length"].clone()
        };
        assert_eq!(length("in.tif out.tif"), length("out.tif"), "{description}");
    }
    let angstroms = with_resolution(4, 1).described("ImageJ=1.54\nunit=\\u212B\n");
    assert_sizes(angstroms, "--units nm", "nm", truth.map(|size| size / 10.0));
}

#[test]
fn a_doubtful_size_gets_a_warning_that_names_the_way_out() {
    let sandbox = Sandbox::new();
    let two_units = with_resolution(4, 3).described("ImageJ=1.11a\nunit=nm\n");
    for image in [72, 96, 100].map(|dpi| with_resolution(dpi, 2)).into_iter().chain([two_units]) {
        sandbox.write("in.tif", tiff([image]));
        sandbox.thin("--units um --stats - in.tif").says(0, "--pixel-size");
        sandbox.thin("--stats - in.tif").ok();
        sandbox.thin("--pixel-size 96dpi --stats - in.tif").ok();
    }
    sandbox.write("in.tif", tiff([with_resolution(300, 2)]));
    sandbox.thin("--units um --stats - in.tif").ok();
}

#[test]
fn lengths_on_a_map_are_those_on_the_ground() {
    assert_sizes(bars().on_the_map(), "--units m", "m", [1000.4, 50.0, 1000.4, 50.0]);
    // At 60 degrees north, a degree is 55,800 metres across and 111,412 down.
    assert_sizes(
        bars().placed([10.0, 60.001], [1e-5; 2]).in_degrees(),
        "--units m --ends tip",
        "m",
        [58.59, 5.571, 116.98, 2.79],
    );
    // This system covers New York, and is in US survey feet.
    assert_sizes(
        bars().placed([1e6, 2e5], [10.0; 2]).in_system(2263),
        "--units m",
        "m",
        [304.8, 15.24, 304.8, 15.24],
    );
    // This system is Web Mercator, and the image is at 70 degrees north.
    assert_sizes(
        bars().placed([0.0, 11_068_716.0], [1.0; 2]).in_system(3857),
        "--units m",
        "m",
        [34.30, 1.714, 34.28, 1.715],
    );
}

#[test]
fn a_given_size_goes_into_the_outputs() {
    let sandbox = Sandbox::new();
    let ome = r#"<OME><Image><Pixels DimensionOrder="XYZCT" SizeC="1" SizeZ="1" SizeT="1" PhysicalSizeX="9"><TiffData/></Pixels></Image></OME>"#;
    for description in ["", "ImageJ=1\nunit=cm\n", ome] {
        sandbox.write("in.tif", tiff([bars().resolution(4).described(description)]));
        let length = |arguments: &str| {
            sandbox.thin(&format!("--stats - {arguments}")).ok().rows()[0]["length"].clone()
        };
        for output in ["out.tif", "out.png"] {
            assert_eq!(
                length(&format!("--pixel-size 0.5x0.25um in.tif {output}")),
                length(&format!("--units um {output}")),
                "{description}"
            );
        }
    }
    assert!(sandbox.thin("--pixel-size 0.5mm in.tif -f svg").ok().out.contains(r#"width="100mm""#));
    let tiny = sandbox.thin("--pixel-size 0.2nm in.tif -f svg").says(0, "size is in pixels");
    assert!(tiny.out.contains(r#"width="200" height="200""#));
    assert!(sandbox.thin("--pixel-size 7.3nm in.tif -f svg").ok().out.contains("0.00146mm"));
}

#[test]
fn an_unknown_size_is_an_error_that_names_the_way_out() {
    let sandbox = Sandbox::new();
    sandbox.write("plain.tif", tiff([bars()]));
    sandbox.write(
        "own.tif",
        tiff([bars().placed([0.0, 0.0], [1.0; 2]).in_system(32767).resolution(72)]),
    );
    sandbox.thin("--units um plain.tif out.png").refused("--pixel-size");
    sandbox.thin("--units m own.tif out.png").refused("names no unit");
    sandbox.write("own.tif", tiff([bars().placed([0.0, 0.0], [1.0; 2]).in_system(1234)]));
    sandbox.thin("--units m own.tif out.png").refused("EPSG:1234 is not known");
    sandbox.thin("--units furlong plain.tif out.png").refused("km, in or ft");
    for size in ["0um", "-1mm", "0.25", "2px", "1x2x3m", "nanum"] {
        sandbox.thin(&format!("--pixel-size {size} plain.tif out.png")).refused("0.25um");
    }
    assert_eq!(sandbox.names("."), ["own.tif", "plain.tif"]);
}

//! Metres on the ground, in systems that the file defines and on maps of the whole world.

use tiff::tags::Tag;

use crate::support::sandbox::{Sandbox, number};
use crate::support::tiffs::{Directory, tiff};

const WGS_84: &str = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;

/// Draws a vertical line, 100 pixels long, down from the second pixel of the second row.
fn line(x: usize, y: usize) -> u8 {
    255 * u8::from(x == 1 && (1..=101).contains(&y))
}

#[track_caller]
fn assert_length(sandbox: &Sandbox, input: &str, truth: f64) {
    let rows = sandbox.thin(&format!("-q --units m --branches - {input}")).ok().rows();
    let length = number(&rows[0], "length");
    assert!((length / truth - 1.0).abs() < 0.003, "{length} for {truth}");
}

fn with_world_file(system: &str, side: f64, [x, y]: [f64; 2]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.grey("in.png", (9, 110), |x, y| line(x as usize, y as usize));
    sandbox.write("in.pgw", format!("{side} 0 0 -{side} {x} {y}"));
    sandbox.write("in.prj", system);
    sandbox
}

#[test]
fn a_prj_needs_no_epsg_code() {
    let esri = |method: &str, parameters: &str, unit: f64| {
        format!(r#"PROJCS["a",{WGS_84},PROJECTION["{method}"],{parameters}UNIT["b",{unit}]]"#)
    };
    let utm = r#"PARAMETER["False_Easting",1640419.9],PARAMETER["Scale_Factor",0.9996],"#;
    let mars = WGS_84.replace("6378137.0,298.257223563", "3396190,0");
    for (system, side, place, truth) in [
        (WGS_84.into(), 1e-4, [10.0, 60.0], 1114.1),
        (mars, 1e-4, [10.0, 60.0], 592.7),
        (esri("Transverse_Mercator", utm, 0.3048), 10.0, [1_640_420.0, 1e7], 304.9),
        (esri("Mercator_Auxiliary_Sphere", "", 1.0), 1.0, [0.0, 11_068_716.0], 34.28),
        // Half of a hemisphere's area lies below 30 degrees, where this projection has true scale.
        (esri("Behrmann", "", 1.0), 1.0, [0.0, 3_658_789.0], 100.0),
        (r#"LOCAL_CS["site",UNIT["foot",0.3048]]"#.into(), 2.0, [0.0, 0.0], 60.96),
    ] {
        assert_length(&with_world_file(&system, side, place), "in.png", truth);
    }
    for (system, cause) in
        [(esri("Fuller", "", 1.0), r#""Fuller", is not supported"#), ("?".into(), "not well-known")]
    {
        with_world_file(&system, 1.0, [0.0; 2]).thin("--units m --stats - in.png").refused(cause);
    }
}

#[test]
fn a_geotiff_may_define_its_own_system() {
    // In MODIS's grid, at 60 degrees north and 60 east, a column leans by 42 degrees.
    let keys = [[1, 1, 0, 5], [1024, 0, 1, 1], [2057, 34736, 1, 0], [3072, 0, 1, 32767]];
    let image = Directory::bytes(line)
        .placed([3_335_852.0, 6_671_703.0], [1.0; 2])
        .longs(
            Tag::GeoKeyDirectoryTag,
            &[&keys[..], &[[3075, 0, 1, 24], [3076, 0, 1, 9001]]].concat().concat(),
        )
        .doubles(Tag::GeoDoubleParamsTag, &[6_371_007.181]);
    let sandbox = Sandbox::new();
    sandbox.write("in.tif", tiff([image]));
    assert_length(&sandbox, "in.tif", 135.4);
}

#[test]
fn a_code_keeps_its_meaning_through_a_png() {
    for (code, east) in [(4547, 5e5), (4647, 325e5), (9377, 5e6)] {
        let sandbox = with_world_file(&format!("EPSG:{code}"), 10.0, [east, 2e6]);
        sandbox.thin("-q in.png out.png").ok();
        sandbox.thin("-q out.png out.tif").ok();
        assert_length(&sandbox, "out.tif", 1000.4);
    }
}

#[test]
fn lengths_hold_near_the_edge_of_a_world_map() {
    // The line runs from the top of EPSG:6933, at 85.04 degrees north, to 75.44 degrees.
    let (width, height) = (30, 6000);
    let pixels = (0..width * height).map(|i| line(i % width, i / width + 1)).collect();
    let image = Directory::new(width, height, 8, pixels)
        .doubles(Tag::ModelPixelScaleTag, &[2_000.0, 2_100.0, 0.0])
        .doubles(Tag::ModelTiepointTag, &[0.0, 0.5, 0.0, 0.0, 7_314_540.83, 0.0])
        .in_system(6933);
    let sandbox = Sandbox::new();
    sandbox.write("in.tif", tiff([image]));
    assert_length(&sandbox, "in.tif", 1_072_004.0);
}

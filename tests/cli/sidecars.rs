//! World files, `.aux.xml`, `.prj`, masks and overviews.

use serde_json::{Value, json};
use tiff::tags::Tag;

use crate::support::sandbox::Sandbox;
use crate::support::tiffs::{Directory, GRID_PIXELS, grid, tiff};

const WORLD: &str = "10\n0\n0\n-10\n500005\n3999995\n";
const UTM: &str = r#"PROJCS["WGS 84 / UTM [33N]",GEOGCS["WGS 84",AUTHORITY["EPSG","4326"]],
    UNIT["metre",1,AUTHORITY["EPSG","9001"]],AUTHORITY["EPSG","32633"]]"#;

/// Returns the coordinate system's name, and the map position of the dot in column 2 of row 1.
fn placed(sandbox: &Sandbox, input: &str) -> (Value, Value) {
    let map = sandbox.thin(&format!("-q {input} -f geojson")).ok().json();
    (
        map["crs"]["properties"]["name"].clone(),
        map["features"][0]["geometry"]["coordinates"].clone(),
    )
}

fn with_a_dot() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.grey("in.png", (5, 3), |x, y| if (x, y) == (2, 1) { 255 } else { 0 });
    sandbox
}

fn in_utm() -> (Value, Value) {
    (json!("urn:ogc:def:crs:EPSG::32633"), json!([500_025.0, 3_999_985.0]))
}

#[test]
fn a_world_file_places_the_image_and_a_prj_names_its_system() {
    for (name, text) in [
        ("in.pgw", WORLD),
        ("in.PNGW", WORLD),
        ("in.wld", "\u{feff}10,0\r\n0\r\n0\r\n-1e1\r\n500005\r\n3999995"),
    ] {
        let sandbox = with_a_dot();
        sandbox.write(name, text);
        sandbox.thin("in.png out.geojson").says(0, "no EPSG code");
        sandbox.write("in.prj", UTM.replace(r#",AUTHORITY["EPSG","32633"]"#, ""));
        assert_eq!(placed(&sandbox, "in.png"), (Value::Null, in_utm().1));
        sandbox.write("in.prj", UTM);
        assert_eq!(placed(&sandbox, "in.png"), in_utm());
    }
}

#[test]
fn aux_xml_overrules_a_world_file() {
    let sandbox = with_a_dot();
    sandbox.write("in.pgw", "1 0 0 -1 0 0");
    let system = UTM.replace('"', "&quot;");
    let place = "<GeoTransform> 5.0e+05, 10, 0, 4.0e+06, 0, -10</GeoTransform>";
    sandbox.write("in.png.aux.xml", format!("<PAMDataset><SRS>{system}</SRS>{place}</PAMDataset>"));
    assert_eq!(placed(&sandbox, "in.png"), in_utm());
}

#[test]
fn a_broken_world_file_gets_a_warning() {
    let sandbox = with_a_dot();
    sandbox.write("in.pgw", "10\n0\n0\n");
    sandbox.thin("in.png out.geojson").says(0, "warning: in.pgw is ignored");
}

#[test]
fn a_mask_and_a_no_data_value_may_lie_beside_the_image() {
    let image =
        tiff([Directory::bytes(|x, y| if x >= 100 { 255 } else { 200 * u8::from(grid(x, y)) })]);
    let band = "<PAMRasterBand band='1'><NoDataValue>2.55E+02</NoDataValue></PAMRasterBand>";
    for (name, bytes) in [
        ("in.tif.msk", tiff([Directory::bytes(|x, _| u8::from(x < 100))])),
        ("in.tif.aux.xml", format!("<PAMDataset>{band}</PAMDataset>").into_bytes()),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("in.tif", &image);
        sandbox.write(name, bytes);
        assert_eq!(sandbox.object_pixels("in.tif"), GRID_PIXELS / 2);
    }
}

#[test]
fn overviews_and_masks_in_a_folder_are_no_inputs() {
    let sandbox = Sandbox::new();
    for name in ["r.tif", "r.tif.ovr", "r.tif.msk", "r.tif.msk.ovr", "lone.ovr"] {
        sandbox.copy("formats/geo.tif", format!("in/{name}"));
    }
    sandbox.thin("-q -d out in").ok();
    assert_eq!(sandbox.names("out"), ["lone.ovr.tif", "r.tif"]);
}

#[test]
fn every_raster_output_stays_on_the_map() {
    let sandbox = with_a_dot();
    sandbox.write("in.prj", UTM);
    for world in [WORLD, "8 6 6 -8 500003 3999981"] {
        sandbox.write("in.pgw", world);
        for output in ["a.tif", "b.png", "c.bmp", "d.pbm"] {
            sandbox.thin(&format!("-q in.png {output}")).ok();
            assert_eq!(placed(&sandbox, output), in_utm(), "{output}");
        }
    }
    assert_eq!(sandbox.text("b.pgw"), "8\n6\n6\n-8\n500003\n3999981\n");
    assert!(!sandbox.path("a.tif.aux.xml").exists());
}

#[test]
fn a_sidecar_from_an_earlier_image_is_named() {
    let sandbox = with_a_dot();
    sandbox.write("o.tif.aux.xml", "<PAMDataset><Metadata/></PAMDataset>");
    sandbox.write("o.tfw", WORLD);
    sandbox.thin("@formats/geo.tif o.tif").ok();
    sandbox.thin("in.png o.tif").says(0, "warning: o.tfw is from an earlier image");
    let place = "<PAMDataset><GeoTransform>0, 1, 0, 0, 0, -1</GeoTransform></PAMDataset>";
    sandbox.write("o.tif.aux.xml", place);
    sandbox.thin("@formats/geo.tif o.tif").says(0, "warning: o.tif.aux.xml is from an earlier");
    for _ in 0..2 {
        assert!(!sandbox.thin("@formats/geo.tif o.png").says(0, "").err.contains("warning"));
    }
}

#[test]
fn a_place_that_gdal_would_see_differently_gets_a_note() {
    let sandbox = with_a_dot();
    sandbox.write("in.png.aux.xml", r#"<PAMDataset><GCPList><GCP Id="1"/></GCPList></PAMDataset>"#);
    sandbox.thin("in.png o.tif").says(0, "note: the control points in its .aux.xml");
    let image = Directory::grid(1).on_the_map();
    sandbox.write("in.tif", tiff([image.doubles(Tag::ModelPixelScaleTag, &[10.0, -10.0, 0.0])]));
    sandbox.thin("in.tif o.geojson").says(0, "note: its pixel scale is negative");
}

//! SVG, GeoJSON, GraphML and DXF.

use serde_json::{Value, json};

use crate::support::arrays::{CROSS, cross, npy};
use crate::support::sandbox::{FIGURES, Sandbox, lines, number};

/// The values of a DXF's groups with this code, from the first entity on.
fn values(dxf: &str, code: &str) -> Vec<String> {
    let lines: Vec<_> = dxf.lines().map(str::trim).collect();
    let groups = lines.chunks(2).skip_while(|group| group[1] != "ENTITIES");
    groups.filter(|group| group[0] == code).map(|group| group[1].to_owned()).collect()
}

#[test]
fn a_dxf_is_in_millimetres_with_y_up() {
    let sandbox = Sandbox::new();
    sandbox.grey("a.png", (40, 20), |x, y| if y == 4 && (10..30).contains(&x) { 0 } else { 255 });
    let dxf = sandbox.thin("a.png - -f dxf --pixel-size 2mm").ok().out;
    assert!(dxf.contains("$INSUNITS\n 70\n4\n") && dxf.ends_with("EOF\n"));
    // A polyline has a point of its own, at the origin, before its vertices.
    assert_eq!(values(&dxf, "10"), ["0.000", "21.000", "59.000"]);
    assert_eq!(values(&dxf, "20"), ["0.000", "31.000", "31.000"]);
}

#[test]
fn a_dxf_of_no_known_size_is_in_pixels_and_says_so() {
    let sandbox = Sandbox::new();
    sandbox.piped("- a.dxf", "....\n.##.\n....\n").says(0, "one unit of the DXF is one pixel");
    assert_eq!(values(&sandbox.text("a.dxf"), "10")[1..], ["1.500", "2.500"]);
}

#[test]
fn a_dxf_ring_is_closed_and_each_label_has_a_layer() {
    let sandbox = Sandbox::new();
    sandbox.grey("a.png", (40, 20), |x, y| match (x.abs_diff(10).max(y.abs_diff(10)), x) {
        (6, _) => 3,
        (_, 30) => 8,
        _ => 0,
    });
    let dxf = sandbox.thin("-q --labels a.png - -f dxf").ok().out;
    assert_eq!(values(&dxf, "70"), ["1", "0"]);
    let mut layers = values(&dxf, "8");
    layers.dedup();
    assert_eq!(layers, ["label-3", "label-8"]);
}

#[test]
fn svg_has_a_path_for_each_branch() {
    let sandbox = Sandbox::new();
    let svg = sandbox.piped("- -f svg --max-iterations 0", lines(FIGURES)).ok().out;
    let paths: Vec<_> =
        svg.split(" d=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    let ring = "M9.5 0.5 L8.5 1.5 L9.5 2.5 L10.5 1.5 Z";
    let tee = ["M0.5 0.5 L3.5 0.5", "M6.5 0.5 L3.5 0.5", "M3.5 3.5 L3.5 0.5"];
    assert_eq!(paths, [&tee[..], &[ring, "M10.5 4.5 L10.51 4.5"]].concat());
    assert!(sandbox.piped("- -f svg --simplify 0", "###").ok().out.contains("L1.5 0.5"));
    let sized = sandbox.thin("@formats/1-bit.png -f svg").ok().out;
    assert!(sized.contains(r#"width="3.1327mm" height="3.556mm""#), "{sized}");
}

#[test]
fn geojson_is_in_map_coordinates_for_a_geotiff() {
    let sandbox = Sandbox::new();
    let read = |input: &str| sandbox.thin(&format!("{input} -f geojson")).ok().json();
    let map = read("@formats/geo.tif");
    let plain = read("@formats/grey.png");
    assert_eq!(map["crs"]["properties"]["name"], "urn:ogc:def:crs:EPSG::32633");
    assert_eq!(plain["crs"], Value::Null);
    let first = &map["features"][0];
    let [x, y] = ["x0", "y0"].map(|column| number(&first["properties"], column));
    assert_eq!(
        first["geometry"]["coordinates"][0],
        json!([500_005.0 + 10.0 * x, 3_999_995.0 - 10.0 * y])
    );
    assert_eq!(plain["features"][0]["geometry"]["coordinates"][0], json!([x, y]));
}

#[test]
fn graphml_has_no_edge_for_a_dot_and_keeps_a_files_name_as_text() {
    let sandbox = Sandbox::new();
    sandbox.write("a&b.txt", "#####.#\n");
    sandbox.write("in.npy", npy(CROSS, |at| (cross(at) || at == [0; 3]).into()));
    for (input, counts) in [("a&b.txt", [3, 1]), ("in.npy", [6, 4])] {
        let text = sandbox.thin(&format!("{input} - -f graphml")).ok().out;
        assert_eq!(["<node ", "<edge "].map(|tag| text.matches(tag).count()), counts);
        assert!(text.contains(&input.replace('&', "&#38;")));
    }
}

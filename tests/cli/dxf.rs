//! DXF drawings.

use crate::support::sandbox::Sandbox;

/// The values of all groups with this code, from the first entity on.
fn values(dxf: &str, code: &str) -> Vec<String> {
    let lines: Vec<_> = dxf.lines().map(str::trim).collect();
    let groups = lines.chunks(2).skip_while(|group| group[1] != "ENTITIES");
    groups.filter(|group| group[0] == code).map(|group| group[1].to_owned()).collect()
}

#[test]
fn a_drawing_is_in_millimetres_with_y_up() {
    let sandbox = Sandbox::new();
    sandbox.grey("a.png", (40, 20), |x, y| if y == 4 && (10..30).contains(&x) { 0 } else { 255 });
    let dxf = sandbox.thin("a.png - -f dxf --pixel-size 2mm").ok().out;
    assert!(dxf.contains("$INSUNITS\n 70\n4\n") && dxf.ends_with("EOF\n"));
    // A polyline has a point of its own, at the origin, before its vertices.
    assert_eq!(values(&dxf, "10"), ["0.000", "21.000", "59.000"]);
    assert_eq!(values(&dxf, "20"), ["0.000", "31.000", "31.000"]);
}

#[test]
fn a_drawing_of_no_known_size_is_in_pixels_and_says_so() {
    let sandbox = Sandbox::new();
    sandbox.piped("- a.dxf", "....\n.##.\n....\n").says(0, "one unit of the DXF is one pixel");
    assert_eq!(values(&sandbox.text("a.dxf"), "10")[1..], ["1.500", "2.500"]);
}

#[test]
fn a_ring_is_closed_and_each_label_has_a_layer() {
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

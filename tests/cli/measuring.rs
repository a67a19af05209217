//! Cleaning, pruning, tables and vectors.

use serde_json::{Value, json};

use crate::support::sandbox::{Sandbox, lines, number};

/// A tee, a ring and a dot.
const FIGURES: &str = "#######..#./...#....#.#/...#.....#./...#......./..........#";

#[test]
fn the_tables_have_their_columns_and_values() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", lines(FIGURES));
    sandbox.thin("in.txt --max-iterations 0 --stats s.csv --branches b.csv").ok();
    let stats = "\
file,page,width,height,algorithm,foreground,threshold,iterations,object_pixels,skeleton_pixels,\
components,holes,endpoints,junctions,branches,length,mean_width
in.txt,1,11,5,multiple-pixel,dark,,0,15,15,3,1,3,1,5,";
    assert!(sandbox.text("s.csv").starts_with(stats), "{}", sandbox.text("s.csv"));
    let branches = sandbox.text("b.csv");
    let starts = [
        "file,page,component,branch,kind,x0,y0,x1,y1,length,step_length,chord,mean_width,max_width",
        "in.txt,1,1,1,end-junction,0,0,3,0,3.000,3.000,3.000,",
        "in.txt,1,1,2,end-junction,6,0,3,0,3.000,3.000,3.000,",
        "in.txt,1,1,3,end-junction,3,3,3,0,3.000,3.000,3.000,",
        "in.txt,1,2,4,cycle,9,0,9,0,",
        "in.txt,1,3,5,dot,10,4,10,4,0.000,0.000,0.000,1.000,1.000",
    ];
    assert_eq!(branches.lines().count(), starts.len());
    assert!(
        branches.lines().zip(starts).all(|(line, start)| line.starts_with(start)),
        "{branches}"
    );
}

#[test]
fn stats_are_the_sums_of_the_branches() {
    let sandbox = Sandbox::new();
    let branches = sandbox.thin("@roots.png --branches - --stats s.json").ok().rows();
    let stats = &sandbox.json("s.json")[0];
    let length: f64 = branches.iter().map(|row| number(row, "length")).sum();
    let area: f64 =
        branches.iter().map(|row| number(row, "length") * number(row, "mean_width")).sum();
    assert_eq!(stats["branches"], branches.len());
    assert!((number(stats, "length") - length).abs() < 0.1);
    assert!((number(stats, "mean_width") - area / length).abs() < 0.01);
}

#[test]
fn a_blank_image_has_no_branches() {
    let sandbox = Sandbox::new();
    let run = sandbox.piped("-q - --stats - --branches b.json", "...").ok();
    assert_eq!(
        (&run.rows()[0]["branches"], &run.rows()[0]["mean_width"]),
        (&json!(0), &Value::Null)
    );
    assert_eq!(sandbox.text("b.json"), "[\n]\n");
}

#[test]
fn cleaning_removes_what_has_fewer_than_n_pixels() {
    let sandbox = Sandbox::new();
    let bar = lines("#########..#/#########.../####.####.##/#########.../#########...");
    let topology = |flags: &str| {
        let row = &sandbox.piped(&format!("- --stats - {flags}"), bar.clone()).ok().rows()[0];
        (row["components"].as_u64().unwrap(), row["holes"].as_u64().unwrap())
    };
    assert_eq!(topology("--min-size 1 --fill-holes 1"), (3, 1));
    assert_eq!(topology("--min-size 2 --fill-holes 2"), (2, 0));
    assert_eq!(topology("--min-size 3 --verify"), (1, 1));
}

#[test]
fn pruning_and_the_longest_path_on_roots() {
    let sandbox = Sandbox::new();
    let ends = |flags: &str| {
        let run =
            sandbox.thin(&format!("@roots.png --min-size 9 --fill-holes 9 --stats - {flags}"));
        run.ok().rows()[0]["endpoints"].as_u64().unwrap()
    };
    assert_eq!(ends(""), 15);
    // The ends are the two of the main root, and the tips of six lateral roots.
    assert_eq!(
        (ends("--prune 2w"), ends("--prune 20"), ends("--longest-path --verify")),
        (8, 8, 2)
    );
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

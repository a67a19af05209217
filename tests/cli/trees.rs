//! `--tree`, `--path-to` and `--file-per-label`: their outputs and their refusals.

use crate::support::arrays::npy;
use crate::support::sandbox::{Sandbox, lines, number};

const COLUMNS: &str =
    "parent,generation,strahler,root_distance,angle,tortuosity,min_width,main,closes_loop";

/// A bar with a thin, long side branch.
fn tee(x: usize, y: usize) -> bool {
    ((3..60).contains(&x) && (3..10).contains(&y)) || (x == 40 && (3..55).contains(&y))
}

/// The tee as an image, and as a volume whose object is small and lies far from its corner.
fn tees() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.grey("tee.png", (64, 60), |x, y| 255 * u8::from(tee(x as usize, y as usize)));
    let in_volume = |[x, y, z]: [usize; 3]| {
        let thickness = if y < 10 { 20..27 } else { 23..24 };
        u8::from(tee(x, y) && thickness.contains(&z))
    };
    sandbox.write("tee.npy", npy([64, 200, 30], in_volume));
    sandbox
}

#[test]
fn the_columns_of_a_tree_follow_all_others_and_come_only_with_its_flags() {
    let sandbox = tees();
    let heading = |name: &str| sandbox.text(name).lines().next().unwrap().to_owned();
    for input in ["tee.png", "tee.npy"] {
        sandbox.thin(&format!("{input} --branches b.csv --nodes n.csv")).ok();
        let [branches, nodes] = ["b.csv", "n.csv"].map(heading);
        for flags in ["--tree top", "--path-to main"] {
            sandbox.thin(&format!("{input} {flags} --branches b.csv --nodes n.csv")).ok();
            assert_eq!(heading("b.csv"), format!("{branches},{COLUMNS}"));
            assert_eq!(heading("n.csv"), format!("{nodes},is_root"));
        }
    }
}

#[test]
fn every_file_of_lines_has_the_tree() {
    let sandbox = tees();
    for output in ["tee.png t.geojson", "tee.png t.graphml", "tee.png t.svg", "tee.npy t.vtk"] {
        sandbox.thin(&format!("-q --fit --tree bottom --pixel-size 2mm --units um {output}")).ok();
    }
    let features = sandbox.json("t.geojson")["features"].as_array().unwrap().clone();
    let first = features.iter().find(|one| one["properties"]["parent"].is_null()).unwrap();
    assert!(first["geometry"]["coordinates"][0][1].as_f64().unwrap() > 52.0);
    let graph = sandbox.text("t.graphml");
    assert!(graph.contains(r#"edgedefault="directed""#) && graph.contains(r#""edge_strahler">2<"#));
    assert!(sandbox.text("t.svg").contains(r#"id="stroke-1" d="M40.5 54"#));

    let vtk = sandbox.text("t.vtk");
    let values = |name: &str| {
        let after = vtk.lines().skip_while(|line| !line.starts_with(&format!("{name} 1 3 ")));
        let mut values =
            Vec::from_iter(after.skip(1).take(3).map(|line| line.parse::<f64>().unwrap()));
        values.sort_by(f64::total_cmp);
        values
    };
    assert!(vtk.contains("FIELD branches 11\n"));
    assert_eq!(values("generation"), [0.0, 1.0, 1.0]);
    assert_eq!((values("parent")[0], values("angle")[0]), (-1.0, -1.0));
    assert_eq!(values("main"), [0.0, 1.0, 1.0]);
}

#[test]
fn the_lengths_in_a_vtk_are_in_the_unit_of_its_points() {
    let sandbox = Sandbox::new();
    let run = sandbox.thin("@volumes/vessels.nrrd out.vtk --tree widest --units um --branches -");
    let distances = Vec::from_iter(run.rows().iter().map(|row| number(row, "root_distance")));
    sandbox.thin("-q @volumes/vessels.nrrd out.vtk --tree widest --units nm").ok();
    let vtk = sandbox.text("out.vtk");
    let written = vtk.lines().skip_while(|line| !line.starts_with("root_distance")).skip(1);
    assert!(distances.iter().any(|&distance| distance > 1.0));
    for (distance, line) in distances.iter().zip(written) {
        assert!((distance - line.parse::<f64>().unwrap()).abs() < 0.01, "{distance}, {line}");
    }
}

#[test]
fn a_path_is_all_that_is_left_of_the_pixels() {
    let sandbox = Sandbox::new();
    let shape = lines("#######/...#.../...#.../...#..#");
    let run = sandbox.piped("--tree right --path-to 3,2 -", shape);
    assert_eq!(run.says(0, "").out, lines("....###/...#.../...#.../......."));
}

#[test]
fn a_flat_swc_is_in_micrometres_with_z_at_0() {
    let sandbox = tees();
    sandbox.thin("tee.png t.swc --tree bottom --pixel-size 2x3um").ok();
    let text = sandbox.text("t.swc");
    assert!(text.lines().nth(2).unwrap().starts_with("1 3 80.000 162.000 0.000 "), "{text}");
    sandbox.thin("tee.png t.swc").says(0, "the SWC is in pixels");
    sandbox.thin("@word.png t.swc --tree widest").says(0, "neuron tools expect one");
}

#[test]
fn the_overlay_rings_the_root_and_colours_the_orders() {
    const BLACK: [u8; 3] = [0; 3];
    const FIRST: [u8; 3] = [0, 114, 178];
    const SECOND: [u8; 3] = [0, 158, 115];
    let sandbox = tees();
    sandbox.thin("tee.png --tree bottom --overlay o.png").ok();
    let picture = sandbox.image("o.png");
    assert_eq!(picture.dimensions(), (64, 60));
    assert_eq!([(45, 54), (40, 30), (20, 6)].map(|at| picture[at].0), [BLACK, SECOND, FIRST]);

    sandbox.thin("-q tee.npy --fit --tree bottom --overlay o.png").ok();
    let picture = sandbox.image("o.png");
    // The object's box is 57x52x7, and each voxel is drawn 16 pixels wide.
    assert_eq!(picture.dimensions(), (16 * (57 + 7) + 8, 16 * (52 + 7) + 8));
    let across_the_branch = (0..16 * 57).filter(|&x| picture[(x, 16 * 30)].0 == SECOND);
    assert!((1..=3).contains(&across_the_branch.count()));
}

#[test]
fn a_root_or_an_end_that_cannot_be_is_refused() {
    let sandbox = tees();
    for (arguments, words) in [
        ("tee.png --tree 64,5", "the point 64,5 lies outside the image, which is 64x60"),
        ("tee.png --tree -1,5", "lies outside the image"),
        ("tee.png --path-to 1,2,3", "has a z, but the image is flat"),
        ("tee.png --tree front", "no front or back"),
        ("tee.png --tree 5", "expected widest, top"),
        ("tee.png --tree nan,5", "expected widest, top"),
        ("tee.png --path-to left", "expected main, or a point"),
        ("tee.png --path-to main --compare c.png", "--compare shows whole skeletons"),
        ("tee.png --path-to main --steps s.txt", "--steps shows whole skeletons"),
        ("tee.npy --tree 1,2", "needs a z"),
        ("tee.npy --path-to 1,2,30", "lies outside the volume, which is 64x200x30"),
    ] {
        sandbox.thin(&format!("{arguments} out.tif")).refused(words);
    }
    assert_eq!(sandbox.names("."), ["tee.npy", "tee.png"]);
    sandbox.thin("tee.png out.png --tree top").says(0, "--tree shows only in tables");
}

/// Label 7 lies in two pieces that are far apart.
fn label(x: usize, y: usize) -> u8 {
    match (x, y) {
        (2..20, 3) | (170..190, 90) => 7,
        (2..20, 4) => 12,
        _ => 0,
    }
}

fn labels() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.grey("in/cells.png", (200, 100), |x, y| label(x as usize, y as usize));
    sandbox.write("cells.npy", npy([200, 100, 5], |[x, y, z]| label(x, y) * u8::from(z == 2)));
    sandbox
}

#[test]
fn each_label_gets_its_own_file_and_keeps_its_numbers() {
    let sandbox = labels();
    let flat = ["svg", "dxf", "geojson", "swc", "graphml"].map(|format| ("in/cells.png", format));
    for (input, format) in flat.into_iter().chain([("cells.npy", "vtk"), ("cells.npy", "swc")]) {
        sandbox.thin(&format!("-q --labels --file-per-label -f {format} -d out {input}")).ok();
        let names = sandbox.names("out").into_iter().filter(|name| name.ends_with(format));
        assert!(names.eq([12, 7].map(|label| format!("cells-{label}.{format}"))));
    }
    let roots =
        |name: &str| sandbox.text(name).lines().filter(|line| line.ends_with(" -1")).count();
    assert_eq!(["out/cells-7.swc", "out/cells-12.swc"].map(roots), [2, 1]);
    let features = &sandbox.json("out/cells-12.geojson")["features"];
    assert_eq!(features.as_array().unwrap().len(), 1);
    assert_eq!(features[0]["properties"]["branch"], 3);
    assert!(sandbox.text("out/cells-12.vtk").contains("branch 1 1 vtktypeint64\n3\n"));
}

#[test]
fn each_label_keeps_the_component_that_is_nearest_to_the_end_of_the_path() {
    let run = labels().thin("--labels --tree left --path-to 180,80 in/cells.png --branches -").ok();
    let ends = run.rows().into_iter().map(|row| ["label", "x1"].map(|name| number(&row, name)));
    assert_eq!(Vec::from_iter(ends), [[7.0, 180.0], [12.0, 19.0]]);
}

#[test]
fn a_file_per_label_needs_files_of_lines_and_replaces_no_input() {
    let sandbox = labels();
    sandbox.grey("o-12.png", (200, 100), |_, _| 255);
    let mask = sandbox.read("o-12.png");
    for (arguments, words) in [
        ("o.png", "is for files of lines"),
        ("-f swc -", "needs an OUTPUT file"),
        ("--stats s.csv", "needs an OUTPUT file"),
        ("o.swc --skip-existing", "--skip-existing"),
        ("o.png -f svg --within o-12.png", "will not be replaced"),
    ] {
        sandbox.thin(&format!("--labels --file-per-label in/cells.png {arguments}")).refused(words);
    }
    sandbox.thin("--file-per-label in/cells.png o.swc").refused("--labels");
    assert_eq!(sandbox.read("o-12.png"), mask);
    assert!(!sandbox.path("o-7.png").exists());
}

//! The five tables of a flat image.

use serde_json::{Value, json};

use crate::support::sandbox::{FIGURES, Sandbox, lines, number};
use crate::support::tiffs::{Directory, tiff};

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

fn sum(rows: &[Value], column: &str) -> f64 {
    rows.iter().map(|row| number(row, column)).sum()
}

#[test]
fn the_tables_agree_with_one_another() {
    let sandbox = Sandbox::new();
    let mut rng = fastrand::Rng::with_seed(4);
    let cells: Vec<_> = (0..400).map(|_| rng.u8(..5).saturating_sub(2)).collect();
    sandbox.grey("in.png", (120, 120), |x, y| cells[(y / 6 * 20 + x / 6) as usize]);
    for flags in [
        "",
        "--fit",
        "--labels",
        "--border extend --close-gaps 6",
        "--labels --fit --border extend --pixel-size 2x3um",
    ] {
        let tables =
            "--stats s.json --components c.json --branches b.json --nodes n.json --points p.json";
        sandbox.thin(&format!("-q in.png {tables} {flags}")).ok();
        let [stats, components, branches, nodes, points] = ["s", "c", "b", "n", "p"].map(|name| {
            serde_json::from_slice::<Vec<Value>>(&sandbox.read(&format!("{name}.json"))).unwrap()
        });
        assert_eq!(sum(&stats, "components"), components.len() as f64, "{flags}");
        for column in ["holes", "endpoints", "junctions", "branches", "length"] {
            assert!(
                (sum(&components, column) - sum(&stats, column)).abs() < 0.1,
                "{flags}: {column}"
            );
        }
        // An extended object may have all its lines beyond the image.
        for column in
            ["object_pixels", "skeleton_pixels"].into_iter().filter(|_| !flags.contains("extend"))
        {
            assert_eq!(sum(&components, column), sum(&stats, column), "{flags}: {column}");
        }
        for node in &nodes {
            let lines = branches.iter().filter(|branch| branch["kind"] != "dot");
            let ends = lines
                .flat_map(|branch| [&branch["from"], &branch["to"]])
                .filter(|&end| *end == node["node"]);
            assert_eq!(node["degree"], ends.count(), "{flags}: {node}");
        }
        let paths = Vec::from_iter(points.chunk_by(|a, b| a["branch"] == b["branch"]));
        assert_eq!(paths.len(), branches.len(), "{flags}");
        for (branch, along) in branches.iter().zip(paths) {
            let (first, last) = (&along[0], &along[along.len() - 1]);
            assert_eq!(
                [&first["x"], &last["y"], &last["distance"]],
                [&branch["x0"], &branch["y1"], &branch["length"]],
                "{flags}"
            );
        }
    }
}

#[test]
fn minutiae_have_their_directions_and_their_places_on_the_map() {
    let sandbox = Sandbox::new();
    // The shape is a ridge that starts at the west edge and forks towards the east.
    let is_ridge =
        |x: usize, y: usize| x < 150 && y.abs_diff(100).abs_diff(x.saturating_sub(100) / 2) < 3;
    sandbox.write("in.tif", tiff([Directory::bytes(|x, y| u8::from(is_ridge(x, y))).on_the_map()]));
    let nodes = sandbox.thin("--fit in.tif --nodes -").ok().rows();
    let mut found: Vec<_> = nodes
        .iter()
        .map(|node| {
            (
                node["degree"].as_u64().unwrap(),
                (number(node, "direction") / 9.0).round() as u32 % 40 * 9,
                node["on_edge"] == true,
            )
        })
        .collect();
    found.sort_unstable();
    assert_eq!(found, [(1, 27, false), (1, 180, true), (1, 333, false), (3, 0, false)]);
    assert!(
        nodes
            .iter()
            .all(|node| (number(node, "map_x") - 500_005.0 - 10.0 * number(node, "x")).abs() < 1e-6)
    );
}

#[test]
#[cfg(unix)]
fn a_name_stays_text_in_every_table() {
    let sandbox = Sandbox::new();
    let name = "=1+1,\"a\"\nb\u{9b}.txt";
    sandbox.write(name, "#");
    for table in ["t.csv", "t.json", "t.jsonl"] {
        sandbox.piped(&format!("-q --files-from - --stats {table}"), format!("{name}\0")).ok();
    }
    let row = csv::Reader::from_path(sandbox.path("t.csv")).unwrap().records().next().unwrap();
    assert_eq!(row.unwrap()[0], format!("'{name}"));
    assert_eq!(
        (&sandbox.json("t.json")[0]["file"], &sandbox.json("t.jsonl")["file"]),
        (&name.into(), &name.into())
    );
    assert!(!sandbox.text("t.jsonl").trim_end().contains(char::is_control));
}

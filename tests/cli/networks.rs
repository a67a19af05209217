//! Components, nodes and points; gaps, and the edges of tiles.

use serde_json::Value;

use crate::support::sandbox::{BLUE, Sandbox, lines, number};
use crate::support::tiffs::{Directory, tiff};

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
fn gaps_are_closed_and_shown() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.piped("- --close-gaps 1", "#####..#####").ok().out, lines("#####..#####"));
    assert_eq!(
        sandbox.piped("- - --close-gaps 2 --overlay o.png", "#####..#####").ok().out,
        lines("############")
    );
    assert_eq!([4, 5].map(|x| sandbox.image("o.png").get_pixel(x, 0).0), [BLUE, [0, 158, 115]]);
}

#[test]
fn an_extended_road_reaches_the_edge_with_its_full_width() {
    let sandbox = Sandbox::new();
    sandbox.grey("in.png", (80, 60), |_, y| if (20..41).contains(&y) { 0 } else { 255 });
    for (flags, from, to) in [("", 0.0, 79.0), ("--fit", -0.5, 79.5)] {
        let rows = sandbox
            .thin(&format!("--border extend in.png out.png --verify --branches - {flags}"))
            .ok()
            .rows();
        assert_eq!(
            ["x0", "x1", "y0", "mean_width"].map(|column| sum(&rows, column)),
            [from, to, 30.0, 21.0]
        );
        assert_eq!(sandbox.object_pixels("out.png"), 80);
    }
}

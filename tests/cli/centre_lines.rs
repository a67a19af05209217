//! The lines of volumes: their tables, and their files.

use serde_json::Value;

use crate::support::arrays::{CROSS, Size, cross, cross_bytes, npy, nrrd, oblique_nifti};
use crate::support::sandbox::{Run, Sandbox, number};

fn with_volume(size: Size, is_inside: impl Fn([f64; 3]) -> bool) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.npy", npy(size, |at| is_inside(at.map(|at| at as f64)).into()));
    sandbox
}

fn kinds(rows: &[Value]) -> Vec<&str> {
    rows.iter().map(|row| row["kind"].as_str().unwrap()).collect()
}

fn numbers_in(line: &str) -> Vec<f64> {
    line.split(' ').map(|word| word.parse().unwrap()).collect()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}

/// A ring with a radius of 20 and a width of 8, tilted by 37 degrees, in voxels of 0.5x0.5x2.
fn with_a_ring() -> Sandbox {
    with_volume([110, 110, 24], |[x, y, z]| {
        let [x, y, z] = [0.5 * x - 27.2, 0.5 * y - 27.4, 2.0 * z - 23.3];
        let (along, above) = (0.8 * y + 0.6 * z, 0.8 * z - 0.6 * y);
        (x.hypot(along) - 20.0).hypot(above) < 4.0
    })
}

#[test]
fn a_tilted_ring_in_thick_slices_has_its_true_length_and_width() {
    let rows = with_a_ring().thin("in.npy --fit --pixel-size 0.5x0.5x2um --branches -").ok().rows();
    assert_eq!(kinds(&rows), ["cycle"]);
    assert!((number(&rows[0], "length") / 125.66 - 1.0).abs() < 0.01, "{}", rows[0]);
    assert!((number(&rows[0], "mean_width") - 8.0).abs() < 0.1, "{}", rows[0]);
}

#[test]
fn an_upright_tube_through_ten_slices_is_one_branch_that_the_edge_cuts() {
    let sandbox = with_volume([20, 20, 10], |[x, y, _]| (x - 9.6).hypot(y - 10.2) < 3.0);
    for flags in ["", "--prune auto", "--fit"] {
        let rows = |table| sandbox.thin(&format!("in.npy {flags} --{table} -")).ok().rows();
        assert_eq!(kinds(&rows("branches")), ["end-end"]);
        assert!(
            rows("nodes")
                .iter()
                .all(|node| node["on_edge"] == true && number(node, "elevation").abs() > 75.0)
        );
    }
    let fitted = &sandbox.thin("in.npy --fit --branches -").ok().rows()[0];
    assert!((number(fitted, "length") - 9.0).abs() < 0.2, "{fitted}");
}

#[test]
fn a_square_bar_is_one_line() {
    for size in [[4, 4, 100], [100, 4, 4]] {
        for flags in ["", "--fit"] {
            let rows = with_volume(size, |_| true)
                .thin(&format!("in.npy {flags} --branches -"))
                .ok()
                .rows();
            assert_eq!(kinds(&rows), ["end-end"]);
            assert!(
                number(&rows[0], "length") > 94.0
                    && (number(&rows[0], "mean_width") - 4.0).abs() < 0.1,
                "{}",
                rows[0]
            );
        }
    }
}

#[test]
fn a_hollow_ball_gets_a_warning_and_is_a_dot_once_it_is_filled() {
    let sandbox = with_volume([25; 3], |at| (5.0..10.0).contains(&distance(&at, &[12.0; 3])));
    sandbox.thin("in.npy out.npy").says(0, "--fill-holes");
    assert_eq!(sandbox.thin("in.npy --stats -").says(0, "--fill-holes").rows()[0]["holes"], 1);
    for flags in ["", "--fit"] {
        let rows =
            sandbox.thin(&format!("in.npy --fill-holes 1000 {flags} --branches -")).ok().rows();
        assert_eq!(kinds(&rows), ["dot"]);
    }
}

#[test]
fn only_the_end_that_the_edge_cuts_is_on_the_edge_and_a_tip_reaches_the_surface() {
    let sandbox =
        with_volume([50, 21, 21], |at| distance(&at, &[at[0].min(35.0), 10.0, 10.0]) < 5.0);
    for flags in ["--prune auto", "--fit"] {
        let nodes = sandbox.thin(&format!("in.npy {flags} --nodes -")).ok().rows();
        assert_eq!(Vec::from_iter(nodes.iter().map(|node| &node["on_edge"])), [true, false]);
    }
    let end = |flags| {
        number(&sandbox.thin(&format!("in.npy --fit {flags} --branches -")).ok().rows()[0], "x1")
    };
    assert!((end("") - 35.0).abs() < 0.4 && (end("--ends tip") - 39.5).abs() < 0.6);
}

#[test]
fn real_units_need_the_spacing_of_the_slices() {
    let sandbox = Sandbox::new();
    sandbox.write("in.nrrd", nrrd("type: uchar;encoding: raw;spacings: 1 1 nan", &cross_bytes()));
    sandbox
        .thin("in.nrrd --units um --stats -")
        .refused("the spacing of the slices; give --pixel-size");
    sandbox.thin("in.nrrd --pixel-size 1x1um --stats -").refused("--pixel-size");
    sandbox.thin("in.nrrd --pixel-size 1um --stats -").ok();
}

#[test]
fn volumes_add_their_columns_after_those_of_flat_images() {
    let sandbox = with_volume(CROSS, |at| cross(at.map(|at| at as usize)));
    let extra = [
        ("stats", "depth,tunnels"),
        ("branches", "z0,z1"),
        ("components", "front,back,tunnels"),
        ("nodes", "z,map_z,elevation"),
        ("points", "z"),
    ];
    for (table, columns) in extra {
        sandbox.thin(&format!("@word.png --{table} flat.csv")).ok();
        sandbox.thin(&format!("-q -d out @word.png in.npy --{table} mixed.csv")).ok();
        sandbox.piped(&format!("- --{table} piped.csv"), sandbox.read("in.npy")).ok();
        let line = |name, index| sandbox.text(name).lines().nth(index).unwrap().to_owned();
        assert_eq!(line("mixed.csv", 0), format!("{},{columns}", line("flat.csv", 0)));
        assert_eq!(
            line("mixed.csv", 1),
            line("flat.csv", 1) + &",".repeat(columns.split(',').count())
        );
        assert_eq!(line("piped.csv", 0), line("mixed.csv", 0));
    }
}

#[test]
fn labels_have_rows_of_their_own_in_the_whole_volumes_places() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "in.npy",
        npy([12, 9, 30], |[x, y, z]| u8::from(y / 3 == 1 && z > 9) * [0, 4, 9, 0][x / 3]),
    );
    let rows = sandbox.thin("in.npy --labels --fit --components - --branches b.json").ok().rows();
    let box_of = |row| {
        ["label", "component", "left", "right", "front", "back"].map(|name| number(row, name))
    };
    assert_eq!(
        Vec::from_iter(rows.iter().map(box_of)),
        [[4.0, 1.0, 3.0, 5.0, 10.0, 29.0], [9.0, 2.0, 6.0, 8.0, 10.0, 29.0]]
    );
    let branches = sandbox.json("b.json");
    assert!((number(&branches[1], "x0") - 7.0).abs() < 0.05);
}

#[test]
fn swc_has_one_tree_with_the_whole_length_rooted_at_the_widest_end() {
    let sandbox = Sandbox::new();
    for flags in ["--fit", "--prune auto"] {
        let run =
            sandbox.thin(&format!("@volumes/vessels.nrrd out.swc {flags} --units um --stats -"));
        let stats = &run.says(0, "1 loop was opened").rows()[0];
        let text = sandbox.text("out.swc");
        let samples =
            Vec::from_iter(text.lines().filter(|line| !line.starts_with('#')).map(numbers_in));
        let [_, _, x, _, _, radius, parent] = samples[0][..] else { panic!("{text}") };
        assert!(parent == -1.0 && x < 5.0 && radius > 3.0, "{:?}", samples[0]);
        let to_parent = |sample: &Vec<f64>| {
            let [_, _, ref place @ .., _, parent] = sample[..] else { panic!("{text}") };
            distance(place, &samples[parent as usize - 1][2..])
        };
        assert!(
            (samples[1..].iter().map(to_parent).sum::<f64>() - number(stats, "length")).abs()
                < 0.05
        );
    }
    sandbox.thin("@word.png out.vtk").refused("the lines of a volume");
}

#[test]
fn vtk_and_the_nodes_lie_in_the_files_own_space() {
    let sandbox = Sandbox::new();
    sandbox.write("in.nii", oblique_nifti(&CROSS, &cross_bytes()));
    let nodes = sandbox
        .thin("in.nii out.vtk --units mm --nodes -")
        .says(0, "sform and qform differ")
        .rows();
    let [x, y, z] = ["x", "y", "z"].map(|name| number(&nodes[0], name));
    let expected = [10.0 + 0.3 * x - 0.4 * y, -20.0 + 0.4 * x + 0.3 * y, 30.0 + 2.0 * z];
    assert!(
        distance(&["map_x", "map_y", "map_z"].map(|name| number(&nodes[0], name)), &expected)
            < 1e-3
    );
    let text = sandbox.text("out.vtk");
    assert!(
        text.contains("SPACE=RAS") && text.contains("LINES 4 ") && text.contains("SCALARS radius")
    );
    assert!(distance(&numbers_in(text.lines().nth(5).unwrap()), &expected) < 1e-3);
}

#[test]
fn a_tube_across_thick_slices_gets_a_note_that_names_six_sided() {
    let sandbox = with_volume([20, 20, 17], |[x, y, _]| (x - 10.0).hypot(y - 10.0) < 3.5);
    for output in ["out.npy", "--stats -"] {
        let run = |flags| sandbox.thin(&format!("in.npy {output} --pixel-size {flags}"));
        run("1x1x3um").says(0, "end too early; --algo six-sided");
        for harmless in ["1x1x3um --algo six-sided", "1x1x3um --fit", "1x1x1.2um", "1um"] {
            run(harmless).ok();
        }
    }
    let run = sandbox.thin("in.npy --stats - --pixel-size 1x1x3um --algo six-sided");
    assert!(number(&run.ok().rows()[0], "length") >= 42.0);
}

#[test]
fn a_tube_that_thinning_eats_gets_a_warning_unless_it_is_fitted() {
    let sandbox = with_volume([60, 60, 12], |at| {
        let along = ((at[0] + at[1]) / 2.0).clamp(10.0, 50.0);
        distance(&at, &[along + 0.4, along, 5.3]) < 2.5
    });
    for flags in ["", "--prune auto", "--labels"] {
        let run = sandbox.thin(&format!("in.npy --stats - {flags}"));
        let stats = &run.says(0, "ate a tube from its end up to (").rows()[0];
        assert!(number(stats, "length") < 10.0, "{stats}");
    }
    let stats = &sandbox.thin("in.npy --stats - --algo six-sided").ok().rows()[0];
    assert!(number(stats, "length") > 50.0, "{stats}");
    let stats = &sandbox.thin("in.npy --stats - --fit").ok().rows()[0];
    assert!((number(stats, "length") - 56.6).abs() < 1.0, "{stats}");
}

#[test]
fn a_bar_that_lee_eats_up_to_its_tail_gets_a_warning() {
    let sandbox = with_volume([12, 12, 60], |[x, y, z]| {
        let across = if z < 50.0 { 4.0..8.0 } else { 5.0..6.0 };
        across.contains(&x) && across.contains(&y)
    });
    sandbox.thin("in.npy --stats - --algo lee").says(0, "ate a tube from its end up to (");
    sandbox.thin("in.npy --stats -").ok();
}

#[test]
fn a_plate_is_not_taken_for_an_eaten_tube() {
    for normal in [[0.0, 0.0, 1.0], [1.0, -1.0, 0.0], [1.0, 1.0, 1.0], [0.3, 0.5, 1.0]] {
        let sandbox = with_volume([50; 3], |at| {
            let height: f64 = (0..3).map(|axis| (at[axis] - 24.3) * normal[axis]).sum();
            height.abs() < 2.5 && distance(&at, &[24.3; 3]) < 22.0
        });
        sandbox.thin("in.npy --stats -").ok();
    }
}

#[test]
fn a_file_of_lines_is_refused_as_an_input_and_as_a_golden() {
    let sandbox = with_volume(CROSS, |at| cross(at.map(|at| at as usize)));
    for name in ["lines.swc", "lines.vtk", "lines.graphml"] {
        sandbox.thin(&format!("-q in.npy {name}")).ok();
        sandbox.thin(&format!("{name} out.png")).refused("is not read");
        sandbox.thin(&format!("in.npy --check {name}")).refused("is not read");
    }
}

#[test]
fn one_note_counts_what_a_fit_removes_and_prune_0_keeps_it() {
    let sandbox = with_volume([70, 24, 21], |at @ [x, y, _]| {
        let is_a_pinhole = y == 10.0 && (x == 20.0 || x == 35.0);
        let is_a_whisker = x == 50.0 && at[2] == 10.0 && (10.0..18.0).contains(&y);
        is_a_whisker || (distance(&at, &[x.clamp(8.0, 62.0), 10.0, 10.0]) < 5.2 && !is_a_pinhole)
    });
    for labels in ["", "--labels"] {
        let run = |flags| sandbox.thin(&format!("in.npy --fit --stats - {labels} {flags}"));
        let counts = |row: &Value| ["tunnels", "endpoints"].map(|name| number(row, name));
        let words = "note: the fit opened 2 tiny loops and removed 1 spur; --prune 0 keeps them";
        assert_eq!(counts(&run("").says(0, words).rows()[0]), [0.0, 2.0]);
        assert_eq!(counts(&run("--prune 0").ok().rows()[0]), [2.0, 3.0]);
    }
}

#[test]
fn a_flat_fit_has_that_note_too() {
    let sandbox = Sandbox::new();
    let is_ink =
        |x, y| (5..65).contains(&x) && (10..21).contains(&y) || x == 30 && (7..10).contains(&y);
    sandbox.grey("in.png", (70, 30), |x, y| if is_ink(x, y) { 0 } else { 255 });
    let ends = |run: Run| number(&run.rows()[0], "endpoints");
    assert_eq!(ends(sandbox.thin("in.png --fit --stats -").says(0, "removed 1 spur;")), 2.0);
    assert_eq!(ends(sandbox.thin("in.png --fit --stats - --prune 0").ok()), 3.0);
}

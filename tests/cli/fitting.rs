//! `--fit` in each kind of output.

use crate::support::sandbox::{Sandbox, number};

/// Saves `x.png`, with a dot and two anti-aliased strokes, 7 wide, that cross at 45 degrees.
fn crossing() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.grey("x.png", (120, 100), |x, y| {
        let (x, y) = (f64::from(x) - 60.3, f64::from(y) - 50.2);
        let offset = |along: f64, across: f64| (along.abs() - 45.0).max(0.0).hypot(across);
        let slanted = offset((x + y) / 2_f64.sqrt(), (x - y) / 2_f64.sqrt());
        let nearest = offset(x, y).min(slanted).min((x - 40.0).hypot(y + 35.0));
        ((nearest - 3.0).clamp(0.0, 1.0) * 255.0) as u8
    });
    sandbox
}

#[test]
fn svg_has_a_path_for_each_whole_stroke() {
    let svg = crossing().thin("--fit x.png -f svg").ok().out;
    let paths: Vec<_> = svg.lines().filter(|line| line.starts_with("<path id=\"stroke-")).collect();
    let mut lines: Vec<_> = paths.iter().map(|path| path.matches(" L").count()).collect();
    lines.sort_unstable();
    assert_eq!(lines, [1, 2, 2], "{svg}");
}

#[test]
fn tables_gain_the_stroke_and_fractions_that_grey_edges_make_exact() {
    let sandbox = crossing();
    let rows = sandbox.thin("--fit x.png --branches - --stats s.csv x.geojson").ok().rows();
    assert_eq!(rows.len(), 5);
    for row in rows.iter().filter(|row| row["kind"] == "end-junction") {
        assert!((number(row, "x1") - 60.3).hypot(number(row, "y1") - 50.2) < 0.1, "{row}");
        assert!(
            (number(row, "length") - 45.0).abs() < 0.2
                && (number(row, "mean_width") - 7.0).abs() < 0.2,
            "{row}"
        );
        assert_eq!(rows.iter().filter(|other| other["stroke"] == row["stroke"]).count(), 2);
    }
    let map = sandbox.json("x.geojson");
    assert!(
        map["features"].as_array().unwrap().iter().map(|feature| &feature["properties"]).eq(&rows)
    );
    assert!(sandbox.text("s.csv").contains(",2,0,4,1,5,"), "{}", sandbox.text("s.csv"));
    assert_eq!(sandbox.thin("x.png --branches -").ok().rows()[0].get("stroke"), None);
}

#[test]
fn lines_can_run_on_to_the_tips() {
    let rows = crossing().thin("--fit --ends tip x.png --components -").ok().rows();
    let [dot, cross] = [0, 1].map(|row| number(&rows[row], "length"));
    assert!((cross - 2.0 * 97.0).abs() < 1.5, "{cross}");
    assert!((dot - 7.0).abs() < 0.6, "{dot}");
}

#[test]
fn a_raster_shows_the_lines_one_pixel_wide_and_can_be_checked() {
    let sandbox = crossing();
    sandbox.thin("--fit x.png lines.png --overlay over.png --verify").ok();
    sandbox.thin("--fit x.png --check lines.png").ok();
    let again = &sandbox.thin("lines.png --stats -").ok().rows()[0];
    assert_eq!(
        [&again["iterations"], &again["components"], &again["holes"], &again["endpoints"]],
        [0, 2, 0, 4]
    );
}

#[test]
fn a_fit_works_with_other_flags_or_says_why_not() {
    let sandbox = crossing();
    let junctions = |flags: &str| {
        sandbox.thin(&format!("-q --fit x.png --stats - {flags}")).ok().rows()[0]["junctions"]
            .clone()
    };
    assert_eq!(
        [junctions("-a one-pass"), junctions("--prune auto"), junctions("--longest-path")],
        [1, 1, 0]
    );
    sandbox.thin("--fit -a one-pass x.png o.svg").says(0, "not centred");
    sandbox.thin("--fit --max-iterations 1 x.png").refused("--max-iterations");
    sandbox.thin("--ends tip x.png").refused("--fit");
}

//! Thinning one image, and the flags that steer it.

use crate::support::sandbox::{Sandbox, fixture, fixture_text, flat_algorithms, lines};

#[test]
fn every_algorithm_gives_its_goldens() {
    let sandbox = Sandbox::new();
    let names = flat_algorithms();
    assert_eq!(names.len(), fixture("golden").read_dir().unwrap().count());
    for name in &names {
        sandbox.thin(&format!("-q --algo {name} --out-dir {name} @shapes")).ok();
        for shape in sandbox.names(name) {
            let golden = fixture_text(&format!("golden/{name}/{shape}"));
            assert_eq!(sandbox.text(&format!("{name}/{shape}")), golden, "{name} on {shape}");
        }
        assert_eq!(sandbox.names(name).len(), 7);
    }
}

#[test]
fn the_default_is_multiple_pixel_printed_as_text() {
    let expected = fixture_text("golden/multiple-pixel/h.txt");
    assert_eq!(Sandbox::new().thin("@shapes/h.txt").ok().out, expected);
}

#[test]
fn names_are_forgiven_and_near_misses_get_a_suggestion() {
    let sandbox = Sandbox::new();
    let expected = fixture_text("golden/guo-hall-opencv/h.txt");
    assert_eq!(sandbox.thin("-a Guo_Hall-OpenCV @shapes/h.txt").ok().out, expected);
    sandbox.thin("-a stuart @shapes/h.txt").refused("did you mean stewart?");
}

#[test]
fn border_iterations_and_tidy() {
    let sandbox = Sandbox::new();
    let thin = |flags: &str, rows: &str| sandbox.piped(&format!("- {flags}"), lines(rows)).ok().out;
    let block = "#######/#######/#######/#######/#######";
    assert_eq!(thin("--border keep", block), lines(block));
    assert_eq!(thin("--max-iterations 0", block), lines(block));
    assert_eq!(thin("--max-iterations 1", block), lines("......./.#####./.#####./.#####./......."));
    // Each of these pixels has two neighbours or two runs of them, so Lü-Wang deletes none.
    let stairs = "##../.##./..##";
    assert_eq!(thin("-a lu-wang", stairs), lines(stairs));
    assert_eq!(thin("-a lu-wang --tidy", stairs), lines("#.../.#../..#."));
}

#[test]
fn own_templates_replace_the_standard_ones() {
    let sandbox = Sandbox::new();
    sandbox.write("west.txt", "\u{feff}# peel from the west\r\n...\r\n011\r\n...\r\n");
    sandbox.write("bad.txt", "...\n011\n..\n");
    assert_eq!(sandbox.piped("-a hit-or-miss --templates west.txt -", "####").ok().out, "...#\n");
    sandbox.piped("-a hit-or-miss --templates bad.txt -", "#").refused("bad.txt: line 3");
    sandbox.piped("--templates west.txt -", "#").refused("--algo hit-or-miss");
}

#[test]
fn timings_are_one_line_of_three_parts() {
    let run = Sandbox::new().thin("--timings @word.png out.png").says(0, "read=");
    let shape: String = run.err.chars().filter(|c| !c.is_ascii_digit()).collect();
    assert_eq!(shape, "read=.ms thin=.ms write=.ms\n");
}

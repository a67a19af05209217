//! `--overlay` and `--compare`.

use crate::support::sandbox::{BLUE, Sandbox, VERMILION, lines};

#[test]
fn the_overlay_marks_lines_ends_and_junctions() {
    let sandbox = Sandbox::new();
    let plus = "...#..../...#..../#######./...#..../...#..../......../.....###/.....###/.....###";
    assert_eq!(sandbox.piped("- --overlay o.png", lines(plus)).ok().out, "");
    let overlay = sandbox.image("o.png");
    let colours = [(0, 0), (5, 8), (1, 2), (0, 2), (3, 2)].map(|place| overlay[place].0);
    assert_eq!(colours, [[255; 3], [218; 3], BLUE, VERMILION, [0; 3]]);
}

#[test]
fn the_comparison_has_a_row_for_each_algorithm() {
    let sandbox = Sandbox::new();
    let table = sandbox.piped("- --compare sheet.png", lines("##..../##..../....##")).ok().out;
    assert_eq!(table.lines().count(), 1 + sandbox.thin("--list-algos").out.lines().count());
    let row = table.lines().find(|line| line.starts_with("zhang-suen ")).unwrap();
    assert_eq!(row.split_whitespace().collect::<Vec<_>>()[1..6], ["1", "2", "2", "0", "1"]);
}

#[test]
fn the_sheet_is_of_a_viewable_size_whatever_the_input() {
    let sandbox = Sandbox::new();
    for (width, height) in [(1, 1), (30, 30), (3000, 2), (2, 3000), (1500, 2000)] {
        sandbox.grey("in.png", (width, height), |x, y| if (x + y) % 20 < 5 { 0 } else { 255 });
        sandbox.thin("in.png --foreground dark --compare sheet.png").ok();
        let sheet = sandbox.image("sheet.png");
        assert!(sheet.width() < 1800 && sheet.height() < 1800);
        assert!(sheet.pixels().filter(|pixel| pixel.0 == BLUE).count() > 1000, "{width}x{height}");
    }
}

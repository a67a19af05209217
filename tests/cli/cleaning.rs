//! The stages before and after thinning: sizes, gaps, borders and pruning.

use crate::support::sandbox::{BLUE, Sandbox, lines, number};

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
        assert_eq!(rows.len(), 1);
        assert_eq!(
            ["x0", "x1", "y0", "mean_width"].map(|column| number(&rows[0], column)),
            [from, to, 30.0, 21.0]
        );
        assert_eq!(sandbox.object_pixels("out.png"), 80);
    }
}

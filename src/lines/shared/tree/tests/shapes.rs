//! Roots, orders and measures of shapes whose trees are known.

use super::*;

/// A trunk from the left, which forks by 45 degrees to each side. Its upper arm forks again.
const TREE: [Rod; 5] = [
    ([10.0, 80.0], [70.0, 80.0], 5.0),
    ([70.0, 80.0], [110.0, 40.0], 4.0),
    ([70.0, 80.0], [120.0, 130.0], 2.5),
    ([110.0, 40.0], [160.0, 40.0], 3.0),
    ([110.0, 40.0], [110.0, 8.0], 2.0),
];

#[test]
fn a_tree_has_its_parents_orders_angles_and_main_path() {
    for (recipe, slack) in [(fitting("widest"), 3.0), (pruning("left"), 6.0)] {
        for Outcome { branches, .. } in both(&recipe, [170, 140], &TREE) {
            let rows = TREE.map(|(_, end, _)| branches.ending_near(end));
            let column = |name: &str| rows.map(|row| branches.of(name)[row]);
            assert_eq!(branches.count(), 5);
            assert_eq!(column("parent")[1..], [0, 0, 1, 1].map(|rod| rows[rod] as f64 + 1.0));
            assert_eq!(column("generation"), [0.0, 1.0, 1.0, 2.0, 2.0]);
            assert_eq!(column("strahler"), [2.0, 2.0, 1.0, 1.0, 1.0]);
            assert_eq!(column("main"), [1.0, 1.0, 0.0, 1.0, 0.0]);
            let angles = column("angle");
            assert!(angles[0].is_nan(), "{angles:?}");
            assert!(angles[1..].iter().all(|angle| (angle - 45.0).abs() < slack), "{angles:?}");
            assert!((column("root_distance")[3] - 116.6).abs() < slack);
        }
    }
}

#[test]
fn each_side_and_each_point_has_its_root() {
    let roots = [
        ("left", [10.0, 80.0]),
        ("right", [160.0, 40.0]),
        ("top", [110.0, 8.0]),
        ("bottom", [120.0, 130.0]),
        ("75,95", [70.0, 80.0]),
    ];
    for (root, place) in roots {
        for Outcome { branches, swc, .. } in both(&fitting(root), [170, 140], &TREE) {
            assert_near(branches.start_of_the_tree(), place, 3.0);
            assert_near(Point::new(swc[0][2], swc[0][3]), place, 3.0);
        }
    }
}

#[test]
fn the_front_and_the_back_are_only_for_volumes() {
    let rod = || Volume::from_fn([1, 1, 9], |_| true).unwrap();
    let starts = ["front", "back"].map(|side| on_a_volume(&pruning(side), rod()).branches.of("z0"));
    assert_eq!(starts, [[0.0], [8.0]]);
    assert_eq!(pruning("back").run(testing::picture("###")).unwrap_err(), Error::NoSuchSide);
}

#[test]
fn a_tie_goes_by_reading_order() {
    let fork = testing::picture("#.....#/.#...#./..#.#../...#.../..#.#../.#...#./#.....#");
    for (root, x, y) in [("top", 0, 0), ("right", 6, 0), ("bottom", 0, 6), ("widest", 0, 0)] {
        let recipe = Recipe { prune: None, ..pruning(root) };
        let start = on_an_image(&recipe, fork.clone()).branches.start_of_the_tree();
        assert_eq!(start.pixel(), (x, y), "{root}");
    }
}

#[test]
fn a_single_line_is_rooted_at_its_wider_end() {
    let taper = [([10.0, 20.0], [70.0, 20.0], 3.0), ([70.0, 20.0], [130.0, 20.0], 4.5)];
    for Outcome { branches, .. } in both(&fitting("widest"), [140, 40], &taper) {
        assert_near(branches.start_of_the_tree(), [130.0, 20.0], 2.0);
    }
}

#[test]
fn the_least_width_is_that_of_a_neck_and_not_of_a_cap() {
    let to_the_tips = Recipe { fit: Some(Ends::Tip), ..fitting("left") };
    let plain = [([12.0, 20.0], [128.0, 20.0], 6.5)];
    let necked = [
        ([12.0, 20.0], [50.0, 20.0], 6.5),
        ([50.0, 20.0], [90.0, 20.0], 3.5),
        ([90.0, 20.0], [128.0, 20.0], 6.5),
    ];
    for (rods, width) in [(&plain[..], 13.0), (&necked, 7.0)] {
        for Outcome { branches, .. } in both(&to_the_tips, [140, 40], rods) {
            let least = branches.of("min_width");
            assert!((least[0] - width).abs() < 1.0, "{least:?}");
        }
    }
}

#[test]
fn angles_and_distances_follow_the_shape_of_a_pixel() {
    let shape = Bitmap::from_fn(170, 280, |x, y| holds(&TREE, [x as f64, y as f64 / 2.0, 0.0]));
    let mut input = Input::from(shape.unwrap());
    input.scale = Scale::uniform(PixelShape::new(2.0, 1.0), "um");
    let branches = Rows(fitting("left").run(input).unwrap().table(Table::Branches).unwrap());
    let tip = branches.ending_near([160.0, 80.0]);
    assert!((branches.of("angle")[tip] - 45.0).abs() < 3.0);
    assert!((branches.of("root_distance")[tip] - 233.2).abs() < 6.0);
    assert!((branches.of("min_width")[tip] - 12.0).abs() < 1.5);
}

#[test]
fn a_loop_is_opened_at_its_narrow_arm_even_if_that_is_the_shorter() {
    let rods = [
        ([8.0, 80.0], [50.0, 80.0], 6.0),
        ([50.0, 80.0], [90.0, 20.0], 6.0),
        ([90.0, 20.0], [130.0, 80.0], 6.0),
        ([130.0, 80.0], [180.0, 80.0], 6.0),
        ([50.0, 80.0], [130.0, 80.0], 2.0),
    ];
    for Outcome { branches, .. } in both(&fitting("right"), [190, 95], &rods) {
        let closes = branches.of("closes_loop");
        let closer = closes.iter().position(|&closes| closes == 1.0).unwrap();
        assert_eq!(closes.iter().sum::<f64>(), 1.0);
        assert!(branches.of("min_width")[closer] < 6.0 && branches.of("strahler")[closer].is_nan());
        assert_near(branches.place(closer, 0), [130.0, 80.0], 5.0);
        assert_eq!(branches.of("main").iter().sum::<f64>(), branches.count() as f64 - 1.0);
    }
}

#[test]
fn a_ring_keeps_its_one_node_and_a_dot_is_a_tree() {
    let Outcome { branches, .. } =
        on_an_image(&pruning("top"), testing::picture(".#.../#.#.#/.#..."));
    assert_eq!(branches.of("from"), branches.of("to"));
    assert_eq!(branches.of("closes_loop"), [1.0, 0.0]);
    assert_eq!(branches.of("main"), [1.0, 1.0]);
    assert_eq!(branches.of("strahler")[1], 1.0);
    assert!(branches.of("tortuosity").iter().all(|value| value.is_nan()));
}

//! The main path, and the path to a point.

use super::*;

fn to(end: &str, recipe: Recipe) -> Recipe {
    Recipe { path_to: Some(end.parse().unwrap()), ..recipe }
}

/// A river with a longer creek, and a pond's outflow that does not reach it.
const RIVER: [Rod; 3] = [
    ([12.0, 20.0], [150.0, 20.0], 8.0),
    ([110.0, 20.0], [110.0, 130.0], 1.5),
    ([20.0, 80.0], [60.0, 80.0], 2.0),
];

#[test]
fn the_main_path_stays_in_the_river_and_every_component_has_one() {
    for recipe in [fitting("left"), pruning("left")] {
        for Outcome { branches, .. } in both(&to("main", recipe), [165, 140], &RIVER) {
            assert_eq!(branches.count(), 2);
            assert_near(branches.place(0, 0), [12.0, 20.0], 3.0);
            assert_near(branches.place(0, 1), [150.0, 20.0], 3.0);
        }
    }
}

#[test]
fn a_path_ends_beside_its_point_and_only_that_component_stays() {
    for Outcome { branches, notes, .. } in both(&to("120,70", fitting("0,20")), [165, 140], &RIVER)
    {
        assert_eq!(branches.count(), 1);
        assert_near(branches.place(0, 1), [110.0, 70.0], 1.0);
        assert!((branches.of("length")[0] - 148.0).abs() < 2.0);
        assert!(!notes.contains(&Note::RootApart) && !notes.contains(&Note::PathEndsAtTheRoot));
    }
}

#[test]
fn a_path_that_cannot_be_the_one_that_was_meant_has_a_note() {
    let cases = [("20,80", "150,20", Note::RootApart), ("left", "0,20", Note::PathEndsAtTheRoot)];
    for (root, end, note) in cases {
        for Outcome { notes, .. } in both(&to(end, fitting(root)), [165, 140], &RIVER) {
            assert!(notes.contains(&note), "{notes:?}");
        }
    }
}

#[test]
fn the_main_path_does_not_turn_up_the_other_arm_at_the_last_confluence() {
    // The lower arm is the longer, and is narrowest where it starts.
    let rods = [
        ([10.0, 30.0], [330.0, 30.0], 8.0),
        ([50.0, 30.0], [60.0, 130.0], 2.0),
        ([60.0, 130.0], [240.0, 130.0], 6.0),
        ([60.0, 130.0], [45.0, 150.0], 2.0),
        ([240.0, 130.0], [285.0, 30.0], 6.0),
        ([240.0, 130.0], [243.0, 150.0], 2.0),
    ];
    for recipe in [fitting("left"), pruning("left")] {
        let branches = flat(&to("main", recipe), [345, 160], &rods).branches;
        assert_near(branches.place(0, 1), [330.0, 30.0], 4.0);
    }
}

#[test]
fn the_main_path_makes_no_long_detour_round_a_short_neck() {
    let rods = [
        ([10.0, 20.0], [110.0, 20.0], 8.0),
        ([110.0, 20.0], [140.0, 20.0], 3.0),
        ([140.0, 20.0], [290.0, 20.0], 8.0),
        ([60.0, 20.0], [125.0, 160.0], 4.5),
        ([125.0, 160.0], [190.0, 20.0], 4.5),
    ];
    let whole = flat(&fitting("left"), [305, 175], &rods).branches;
    let on_the_path = whole.of("main").into_iter().zip(whole.of("length"));
    let length: f64 = on_the_path.map(|(main, length)| main * length).sum();
    assert!((length - 280.0).abs() < 3.0, "{length}");
}

#[test]
fn a_link_that_a_fit_has_left_narrow_in_broad_ink_gets_the_ink_s_width() {
    use super::super::component::Component;
    use crate::lines::flat::tubes::Plane;
    use crate::lines::shared::network::{Ball, Tube};

    let shape = Bitmap::from_fn(60, 60, |x, y| y < 21 || x == 30).unwrap();
    let ball = |[x, y]: [f64; 2]| Ball { centre: Point3([x, y, 0.0]), radius: 0.5 };
    let tube = |nodes, ends: [[f64; 2]; 2]| Tube { nodes, balls: ends.map(ball).into() };
    let tubes = vec![
        tube([0, 1], [[20.0, 10.0], [30.0, 10.0]]),
        tube([1, 2], [[30.0, 10.0], [30.0, 50.0]]),
    ];
    let mut component = Component::new(tubes, 0);
    let mut plane =
        Plane::new(Ruler::new(&shape), PixelShape::new(1.0, 1.0), Point::default(), true);
    component.widen_hidden_links(&mut plane);
    let radii = component.network.tubes.iter().map(Tube::mean_radius);
    assert_eq!(Vec::from_iter(radii), [10.5, 0.5]);
}

#[test]
fn a_path_on_a_ring_runs_the_short_way_between_its_two_points() {
    let ring = testing::square(120, |at| (at.distance(Point::new(60.0, 60.0)) - 40.0).abs() < 3.0);
    let branches = on_an_image(&to("60,105", fitting("15,60")), ring).branches;
    assert_near(branches.place(0, 0), [20.0, 60.0], 1.0);
    assert!((branches.of("length")[0] - 62.8).abs() < 2.0);
}

//! Somas and lakes.

use super::*;
use crate::testing::direction;

const CENTRE: [f64; 2] = [70.0, 70.0];

/// A soma of radius 13, with a neurite at each angle. A neurite starts `aside` from the centre.
fn neuron(degrees: &[i32], aside: f64) -> Vec<Rod> {
    let neurite = |&degrees: &i32| {
        let way = direction(degrees);
        let start = Point::new(CENTRE[0], CENTRE[1]) + way.turned() * aside;
        let end = start + way * 60.0;
        ([start.x, start.y], [end.x, end.y], 2.0)
    };
    degrees.iter().map(neurite).chain([(CENTRE, CENTRE, 13.0)]).collect()
}

#[test]
fn every_neurite_starts_at_the_soma_however_the_lines_run_within_it() {
    let neurons = [
        (&[20][..], 0.0),
        (&[10, 190], 0.0),
        (&[15, 80], 0.0),
        (&[0, 50, 170, 215, 290], 0.0),
        (&[5, 95, 185, 275], 6.0),
    ];
    for (degrees, aside) in neurons {
        for recipe in [fitting("widest"), pruning("widest"), fitting("60,75")] {
            for Outcome { branches, swc, .. } in both(&recipe, [140, 140], &neuron(degrees, aside))
            {
                assert_eq!(branches.of("generation"), vec![0.0; degrees.len()], "{degrees:?}");
                let [_, kind, x, y, _, radius, parent] = swc[0][..] else { panic!() };
                assert_eq!((kind, parent), (1.0, -1.0));
                assert_near(Point::new(x, y), CENTRE, 1.5);
                assert!((radius - 13.0).abs() < 1.5, "{degrees:?}: {radius}");
            }
        }
    }
}

#[test]
fn the_neurites_of_an_swc_have_the_length_of_the_table_without_their_link_to_the_soma() {
    for recipe in [fitting("widest"), pruning("widest")] {
        for Outcome { branches, swc, .. } in both(&recipe, [140, 140], &neuron(&[15, 80, 200], 0.0))
        {
            let place = |row: &Vec<f64>| Point3([row[2], row[3], row[4]]);
            let steps = swc.iter().filter(|row| row[6] > 1.0);
            let length: f64 =
                steps.map(|row| place(row).distance(place(&swc[row[6] as usize - 1]))).sum();
            assert!((length - branches.of("length").iter().sum::<f64>()).abs() < 0.05);
        }
    }
}

#[test]
fn a_flat_soma_in_a_stack_is_a_body() {
    let is_object = |[x, y, z]: [usize; 3]| {
        let [x, y, z] = [x as f64, y as f64, z as f64 - 6.0];
        holds(&[([15.0, 15.0], [15.0, 15.0], 11.0)], [x, y, 3.5 * z])
            || holds(&[([15.0, 15.0], [90.0, 15.0], 1.8)], [x, y, z])
    };
    let swc =
        on_a_volume(&fitting("widest"), Volume::from_fn([96, 30, 13], is_object).unwrap()).swc;
    assert_eq!(swc[0][1], 1.0);
    assert_near(Point::new(swc[0][2], swc[0][3]), [15.0, 15.0], 5.0);
}

#[test]
fn neither_a_trunk_nor_a_bead_on_its_twig_is_the_body_of_a_tree() {
    let rods = [
        ([12.0, 20.0], [110.0, 20.0], 8.0),
        ([80.0, 20.0], [80.0, 90.0], 1.5),
        ([80.0, 65.0], [80.0, 65.0], 5.0),
    ];
    for Outcome { branches, swc, .. } in both(&fitting("widest"), [125, 100], &rods) {
        assert_eq!((branches.count(), swc[0][1]), (3, 3.0));
        assert!((branches.start_of_the_tree().y - 20.0).abs() < 1.0);
    }
    for Outcome { branches, swc, .. } in both(&fitting("84,62"), [125, 100], &rods) {
        assert_eq!((branches.count(), swc[0][1]), (4, 1.0));
        assert_near(branches.start_of_the_tree(), [80.0, 65.0], 1.5);
    }
}

#[test]
fn a_ring_has_its_one_node_in_its_body() {
    let on_the_ring = |step: i32| direction(15 * step) * 40.0 + Point::new(60.0, 60.0);
    let chord = |step| {
        (
            [on_the_ring(step).x, on_the_ring(step).y],
            [on_the_ring(step + 1).x, on_the_ring(step + 1).y],
            2.0,
        )
    };
    let rods = Vec::from_iter((0..24).map(chord).chain([([100.0, 60.0], [100.0, 60.0], 9.0)]));
    for Outcome { branches, .. } in both(&fitting("widest"), [120, 120], &rods) {
        assert_eq!(branches.of("closes_loop"), [1.0]);
        assert_near(branches.start_of_the_tree(), [100.0, 60.0], 1.5);
    }
}

/// A trunk of radius 9 from the top, which forks into two twigs.
fn stump(length: f64) -> [Rod; 3] {
    let fork = [60.0, 12.0 + length];
    [([60.0, 12.0], fork, 9.0), (fork, [20.0, 100.0], 3.0), (fork, [100.0, 100.0], 3.0)]
}

#[test]
fn a_root_at_a_side_or_at_a_point_stays_at_the_end_of_a_very_short_trunk() {
    let unrooted = both(&Recipe { tree: None, ..fitting("top") }, [120, 110], &stump(18.0));
    for recipe in [fitting("top"), fitting("60,0")] {
        for (rooted, plain) in both(&recipe, [120, 110], &stump(18.0)).iter().zip(&unrooted) {
            assert_eq!(rooted.branches.count(), 3);
            assert_eq!(rooted.branches.start_of_the_tree(), plain.branches.place(0, 0));
        }
    }
}

#[test]
fn a_trunk_that_is_twice_as_long_as_it_is_wide_is_no_body() {
    for recipe in [fitting("widest"), pruning("widest")] {
        for Outcome { branches, swc, .. } in both(&recipe, [120, 110], &stump(32.0)) {
            assert_eq!((branches.count(), swc[0][1]), (3, 3.0));
        }
    }
}

#[test]
fn an_oval_soma_has_its_root_in_the_middle() {
    let is_object = |x: usize, y: usize| {
        let (x, y) = (x as f64 - 100.0, y as f64 - 30.0);
        (x / 45.0).hypot(y / 14.0) < 1.0 || (y.abs() < 2.0 && x.abs() < 95.0)
    };
    for recipe in [fitting("widest"), pruning("widest")] {
        let swc = on_an_image(&recipe, Bitmap::from_fn(200, 60, is_object).unwrap()).swc;
        assert_near(Point::new(swc[0][2], swc[0][3]), [100.0, 30.0], 1.5);
    }
}

#[test]
fn a_soma_is_measured_in_its_true_shape_where_pixels_are_not_square() {
    let rods = neuron(&[0, 100, 230], 0.0);
    for recipe in [fitting("widest"), pruning("widest")] {
        let shape = Bitmap::from_fn(280, 140, |x, y| holds(&rods, [x as f64 / 2.0, y as f64, 0.0]));
        let mut input = Input::from(shape.unwrap());
        input.scale = Scale::uniform(PixelShape::new(0.5, 1.0), "um");
        let thinned = recipe.run(input).unwrap();
        let mut file = Vec::new();
        thinned.write_swc(&mut file, Some([0.5, 1.0])).unwrap();
        let Outcome { branches, swc, .. } =
            outcome(thinned.table(Table::Branches).unwrap(), file, &[]);
        assert_eq!(branches.of("generation"), [0.0; 3]);
        assert_near(Point::new(swc[0][2], swc[0][3]), CENTRE, 1.0);
        assert!((swc[0][5] - 13.0).abs() < 0.7, "{:?}", swc[0]);
    }
}

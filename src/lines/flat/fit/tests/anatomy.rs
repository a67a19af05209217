//! Widths of shapes that no pen drew.

use super::*;

fn least_and_most(widths: &[f64]) -> [f64; 2] {
    [f64::min, f64::max].map(|choose| widths.iter().copied().reduce(choose).unwrap())
}

#[test]
fn a_narrowing_and_a_bulge_keep_their_widths() {
    for (usual, middle, length) in [(16.0, 6.0, 5.0), (16.0, 6.0, 12.0), (8.0, 16.0, 12.0)] {
        for degrees in [0.0, 17.0, 45.0, 71.0] {
            let way = direction(degrees);
            let shape = draw(|point| {
                let along = (point - CENTRE).dot(way) / length;
                let width = usual + (middle - usual) * (-along * along).exp();
                offset(point, &[polar(degrees, -55.0), polar(degrees, 55.0)]) < width / 2.0
            });
            let graph = fitted(&shape);
            let widths = Vec::from_iter(graph.branches().flat_map(|branch| branch.widths).copied());
            let [least, most] = least_and_most(&widths);
            let found = if middle < usual { least } else { most };
            assert!((found - middle).abs() < 1.0, "{middle}, {length}, {degrees}: {found}");
        }
    }
}

#[test]
fn twigs_leave_out_the_width_of_the_body_that_they_meet_in() {
    let tips = [5.0, 80.0, 150.0, 215.0, 290.0].map(|degrees| polar(degrees, 62.0));
    let shape = draw(|point| {
        point.distance(CENTRE) < 15.0 || tips.iter().any(|&tip| offset(point, &[CENTRE, tip]) < 2.5)
    });
    let graph = fitted(&shape);
    let twigs = Vec::from_iter(graph.branches().filter(|branch| branch.points.len() > 20));
    assert_eq!(twigs.len(), 5);
    for twig in twigs {
        let mean = twig.widths.iter().sum::<f64>() / twig.widths.len() as f64;
        assert!((mean - 5.0).abs() < 0.7, "{mean}");
    }
}

#[test]
fn a_block_whose_line_lies_beyond_the_edge_is_a_dot() {
    for width in 7..12 {
        let block = Bitmap::from_fn(40, 30, |x, y| y < 5 && (10..10 + width).contains(&x)).unwrap();
        let (shape, margin) = crate::extend(&block).unwrap();
        let graph = fitted_with(&shape, &FitOptions { margin, ..FitOptions::default() });
        let mut drawn = graph.draw(&shape).unwrap();
        drawn.clear_margin(margin);
        assert_eq!((graph.branches().len(), drawn.is_blank()), (1, false), "{width}");
    }
}

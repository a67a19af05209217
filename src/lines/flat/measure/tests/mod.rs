//! Shapes whose true measures are known, as pixels and as fitted lines.

use crate::testing::{direction, square, thinned};
use crate::{
    Algorithm, Bitmap, FitOptions, Graph, NodeKind, PixelShape, Point, Ruler, SpurLimit,
    fill_holes, fit, prune,
};

fn draw(inside: impl Fn(Point) -> bool) -> Bitmap {
    let mut shape = square(200, inside);
    fill_holes(&mut shape, 4);
    shape
}

fn both_graphs(shape: &Bitmap, pixel: Option<PixelShape>) -> [Graph; 2] {
    let mut skeleton = thinned(shape, Algorithm::default());
    prune(&mut skeleton, SpurLimit::Auto(shape)).unwrap();
    [
        Graph::of(&skeleton).unwrap(),
        fit(shape, &skeleton, &FitOptions { pixel, ..Default::default() }).unwrap(),
    ]
}

#[test]
fn with_oblong_pixels_length_and_width_follow_the_strokes_direction() {
    for degrees in (0..180).step_by(15) {
        // The stroke is 40 units long and 4 wide, and a pixel is 0.5 by 0.25 units.
        let ends = [-20.0, 20.0].map(|half| Point::new(50.1, 25.1) + direction(degrees) * half);
        let shape = draw(|pixel| {
            Point::new(pixel.x * 0.5, pixel.y * 0.25).offset_from(ends[0], ends[1]) < 2.0
        });
        let ruler = Ruler { scale: Some(&|_| PixelShape::new(0.5, 0.25)), ..Ruler::new(&shape) };
        for graph in both_graphs(&shape, Some(PixelShape::new(0.5, 0.25))) {
            let line = ruler.branches(&graph)[0];
            let branch = graph.branches().next().unwrap();
            // Thinning wears a stroke's ends down.
            let span = branch.end() - branch.start();
            let truth =
                if branch.stroke.is_some() { 40.0 } else { (span.x * 0.5).hypot(span.y * 0.25) };
            assert!(
                (line.length - truth).abs() < 0.8 && (line.mean_width - 4.0).abs() < 0.3,
                "{degrees}: {line:?}"
            );
        }
    }
}

#[test]
fn a_narrowing_shows_in_its_place() {
    let shape = draw(|Point { x, y }| {
        (10.0..190.0).contains(&x)
            && (y - 50.0).abs() < if (90.0..120.0).contains(&x) { 2.5 } else { 7.5 }
    });
    for graph in both_graphs(&shape, None) {
        let ruler = Ruler::new(&shape);
        let branch = graph.branches().next().unwrap();
        let stations = ruler.stations(&branch);
        for station in &stations {
            match station.point.x as u32 {
                95..115 => assert!((station.width - 5.0).abs() < 0.6, "{station:?}"),
                25..80 | 130..175 => assert!((station.width - 15.0).abs() < 0.6, "{station:?}"),
                _ => {}
            }
        }
        assert!(
            stations
                .windows(2)
                .all(|pair| (0.5..1.5).contains(&(pair[1].distance - pair[0].distance)))
        );
        assert!(
            (stations[stations.len() - 1].distance - ruler.branches(&graph)[0].length).abs() < 1e-9
        );
    }
}

#[test]
fn ends_point_and_forks_open() {
    for degrees in (0..360).step_by(25) {
        let centre = Point::new(100.0, 100.0);
        let arms = [(degrees - 25, 50.0), (degrees + 25, 50.0), (degrees + 180, 200.0)]
            .map(|(turn, length)| centre + direction(turn) * length);
        let shape = draw(|point| arms.iter().any(|&tip| point.offset_from(centre, tip) < 2.5));
        for graph in both_graphs(&shape, None) {
            assert_eq!(graph.nodes().len(), 4);
            for (node, measures) in graph.nodes().iter().zip(Ruler::new(&shape).nodes(&graph)) {
                let is_cut = node.point.distance(centre) > 80.0;
                let truth = if node.kind == NodeKind::Junction {
                    direction(degrees)
                } else {
                    (node.point - centre).unit()
                };
                assert_eq!(measures.on_edge, is_cut, "{degrees}: {node:?}");
                assert!(
                    is_cut || measures.direction.unwrap().distance(truth) < 0.2,
                    "{degrees}: {node:?} {measures:?}"
                );
            }
        }
    }
}

#[test]
fn a_component_has_its_box_and_its_longest_path() {
    let shape = Bitmap::from_text(
        "#########..../..#........../..#.....###../..#.....#.#../........###../.............",
    )
    .unwrap();
    let graph = Graph::of(&shape).unwrap();
    let ruler = Ruler::new(&shape);
    let measures = ruler.branches(&graph);
    let [tee, ring] = &ruler.components(&graph, &shape, &measures).unwrap()[..] else {
        panic!("not two")
    };
    assert_eq!(
        (tee.corners, tee.object_pixels, tee.longest_path, tee.on_edge),
        ([Point::new(0.0, 0.0), Point::new(8.0, 3.0)], 12, 9.0, true)
    );
    assert_eq!((tee.endpoints, tee.junctions, tee.holes, tee.branches.len()), (3, 1, 0, 3));
    assert_eq!((ring.holes, ring.longest_path, ring.on_edge), (1, measures[3].length, false));
}

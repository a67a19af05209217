//! The rows of `--stats` and `--branches`. The columns are promised for good.

use thinning::Algorithm;

use super::job::Page;
use crate::write::table::Cell::{self, Count, Empty, Exact, Measure, Text};
use thinning::Regions;
use thinning::{Graph, Measures};

#[rustfmt::skip]
pub const STATS: [&str; 17] = [
    "file", "page", "width", "height", "algorithm", "foreground", "threshold", "iterations",
    "object_pixels", "skeleton_pixels", "components", "holes", "endpoints", "junctions",
    "branches", "length", "mean_width",
];

#[rustfmt::skip]
pub const BRANCHES: [&str; 14] = [
    "file", "page", "component", "branch", "kind", "x0", "y0", "x1", "y1",
    "length", "step_length", "chord", "mean_width", "max_width",
];

type Row<'a, const N: usize> = [(&'a str, Cell<'a>); N];

fn named<'a, const N: usize>(names: [&'a str; N], cells: [Cell<'a>; N]) -> Row<'a, N> {
    std::array::from_fn(|i| (names[i], cells[i]))
}

fn count(n: usize) -> Cell<'static> {
    Count(n as u64)
}

pub fn stats<'a>(
    page: &Page<'a>,
    algorithm: Algorithm,
    graph: &Graph,
    measures: &[Measures],
) -> Row<'a, 17> {
    let skeleton = &page.thinned.skeleton;
    let total =
        |term: fn(&Measures) -> f64| measures.iter().map(term).fold(0.0, |sum, term| sum + term);
    let length = total(|branch| branch.length);
    let mean_width = match measures.len() {
        0 => Empty,
        dots if length == 0.0 => Measure(total(|dot| dot.mean_width) / dots as f64),
        _ => Measure(total(|branch| branch.mean_width * branch.length) / length),
    };
    let cells = [
        Text(page.file),
        count(page.index + 1),
        count(skeleton.width()),
        count(skeleton.height()),
        Text(algorithm.name()),
        Text(page.polarity.name()),
        page.threshold.map_or(Empty, Exact),
        count(page.thinned.iterations),
        page.shape.as_ref().map_or(Empty, |shape| Count(shape.count())),
        Count(skeleton.count()),
        count(Regions::components(skeleton).list().len()),
        count(Regions::holes(skeleton).list().len()),
        count(graph.endpoints().count()),
        count(graph.junctions().count()),
        count(graph.branches().len()),
        Measure(length),
        mean_width,
    ];
    named(STATS, cells)
}

pub fn branches<'a>(
    page: &'a Page<'a>,
    graph: &'a Graph,
    measures: &'a [Measures],
) -> impl Iterator<Item = Row<'a, 14>> {
    graph.branches().zip(measures).enumerate().map(|(index, (branch, measures))| {
        let Measures { length, step_length, chord, mean_width, max_width, .. } = *measures;
        let (start, end) = (branch.start(), branch.end());
        let cells = [
            Text(page.file),
            count(page.index + 1),
            count(branch.component + 1),
            count(index + 1),
            Text(branch.kind.name()),
            Count(start.x as u64),
            Count(start.y as u64),
            Count(end.x as u64),
            Count(end.y as u64),
            Measure(length),
            Measure(step_length),
            Measure(chord),
            Measure(mean_width),
            Measure(max_width),
        ];
        named(BRANCHES, cells)
    })
}

//! `--stats`: a row for each page.

use anyhow::Result;
use thinning::{BranchKind, Measures};

use super::Table;
use super::cell::Cell::{self, Count, Empty, Exact, Measure, Text};
use super::encoding::Rows;
use crate::page::Page;

#[rustfmt::skip]
pub const TABLE: Table = Table {
    flag: "stats",
    help: "Write a row for each image (.csv, .json, .jsonl or -)",
    columns: &[
        "file", "page", "width", "height", "algorithm", "foreground", "threshold", "iterations",
        "object_pixels", "skeleton_pixels", "components", "holes", "endpoints", "junctions",
        "branches", "length", "mean_width",
    ],
    add_rows,
};

fn add_rows(page: &Page<'_>, rows: &mut Rows) -> Result<()> {
    let (skeleton, graph, measures) = (page.skeleton()?, page.graph()?, page.measures()?);
    let components = graph.nodes().last().map_or(0, |node| node.component + 1);
    let lines = graph.branches().filter(|branch| branch.kind != BranchKind::Dot).count();
    rows.extend([[
        Text(page.file),
        Cell::count(page.index + 1),
        Cell::count(skeleton.width()),
        Cell::count(skeleton.height()),
        Text(page.recipe.algorithm.name()),
        Text(page.origin.polarity.name()),
        page.origin.threshold.map_or(Empty, Exact),
        Cell::count(page.thinned.iterations),
        Count(page.shape()?.count()),
        Count(skeleton.count()),
        Cell::count(components),
        Cell::count(lines + components - graph.nodes().len()),
        Cell::count(graph.endpoints().count()),
        Cell::count(graph.junctions().count()),
        Cell::count(measures.len()),
        Measure(total(measures, |branch| branch.length)),
        mean_width(measures).map_or(Empty, Measure),
    ]])
}

/// Weighted by length, unless all are dots.
fn mean_width(branches: &[Measures]) -> Option<f64> {
    let length = total(branches, |branch| branch.length);
    match branches.len() {
        0 => None,
        dots if length == 0.0 => Some(total(branches, |dot| dot.mean_width) / dots as f64),
        _ => Some(total(branches, |branch| branch.mean_width * branch.length) / length),
    }
}

fn total(branches: &[Measures], term: fn(&Measures) -> f64) -> f64 {
    branches.iter().fold(0.0, |sum, branch| sum + term(branch))
}

//! SVG: one unfilled path for each branch of pixels, or for each fitted stroke.

use std::fmt;
use std::io::{self, Write};

use anyhow::Result;
use thinning::{Curve, Point};

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::page::{Page, Traced};
use crate::picture::Resolution;
use crate::recipe::Frame;

pub const FORMAT: Definition = Definition {
    name: "svg",
    extensions: &["svg"],
    medium: Medium::Vectors,
    needs_shape: false,
    keeps_labels: true,
    georeferencing: Georeferencing::Lost,
    encoding: Encoding::OnePage(write),
};

/// Plotter tools drop a line of no length. A round cap makes this one a dot.
const DOT: Point = Point::new(0.01, 0.0);

fn write(out: &mut dyn Write, page: &Page<'_>, settings: &Settings) -> Result<()> {
    let (width, height) = page.origin.size;
    let millimetres =
        |pixels: usize, per_metre: f64| (pixels as f64 / per_metre * 1e7).round() / 1e4;
    let size = match page.origin.metadata.resolution.and_then(Resolution::per_metre) {
        Some([x, y]) => format!(
            r#"width="{}mm" height="{}mm" preserveAspectRatio="none""#,
            millimetres(width, x),
            millimetres(height, y)
        ),
        None => format!(r#"width="{width}" height="{height}""#),
    };
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(
        out,
        r#"<g fill="none" stroke="black" stroke-linecap="round" stroke-linejoin="round">"#
    )?;
    for group in page.traced()?.chunk_by(|a, b| a.piece.frame.label == b.piece.frame.label) {
        let label = group[0].piece.frame.label;
        label.iter().try_for_each(|label| writeln!(out, r#"<g id="label-{label}">"#))?;
        for &traced in group {
            paths(out, traced, page.recipe.fit.is_some(), settings.simplify)?;
        }
        label.iter().try_for_each(|_| writeln!(out, "</g>"))?;
    }
    Ok(writeln!(out, "</g>\n</svg>")?)
}

fn paths(
    out: &mut dyn Write,
    Traced { piece, graph, before }: Traced<'_>,
    is_fitted: bool,
    tolerance: f64,
) -> io::Result<()> {
    if is_fitted {
        for (number, stroke) in (before.strokes + 1..).zip(graph.strokes()) {
            write!(out, r#"<path id="stroke-{number}""#)?;
            path(out, piece.frame, stroke.start(), &stroke.curves(tolerance))?;
        }
    } else {
        for (number, branch) in (before.branches + 1..).zip(graph.branches()) {
            let lines = branch.simplified(tolerance).into_iter().skip(1).map(Curve::Line);
            write!(out, r#"<path id="branch-{number}""#)?;
            path(out, piece.frame, branch.start(), &lines.collect::<Vec<_>>())?;
        }
    }
    Ok(())
}

fn path(out: &mut dyn Write, frame: Frame, start: Point, curves: &[Curve]) -> io::Result<()> {
    let place = |point: &Point| Place(frame.place(*point));
    write!(out, r#" d="M{}"#, place(&start))?;
    let is_closed = curves.last().is_some_and(|last| last.end() == start);
    let drawn = match curves {
        [] => &[Curve::Line(start + DOT)],
        [open @ .., Curve::Line(_)] if is_closed => open,
        _ => curves,
    };
    for curve in drawn {
        match curve {
            Curve::Line(to) => write!(out, " L{}", place(to))?,
            Curve::Cubic([a, b, to]) => write!(out, " C{} {} {}", place(a), place(b), place(to))?,
        }
    }
    writeln!(out, r#"{}"/>"#, if is_closed { " Z" } else { "" })
}

/// In SVG a pixel's centre is half a unit from its corner.
struct Place(Point);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y] = [self.0.x, self.0.y].map(|at| ((at + 0.5) * 1e3).round() / 1e3);
        write!(f, "{x} {y}")
    }
}

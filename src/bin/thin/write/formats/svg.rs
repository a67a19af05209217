//! SVG: one unfilled path for each branch, through the centres of its pixels.

use std::io::Write;

use anyhow::Result;
use thinning::Point;

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::page::Page;
use crate::picture::Resolution;

pub const FORMAT: Definition = Definition {
    name: "svg",
    extensions: &["svg"],
    medium: Medium::Vectors,
    needs_shape: false,
    georeferencing: Georeferencing::Lost,
    encoding: Encoding::OnePage(write),
};

/// Plotter tools drop a line of no length. A round cap makes this one a dot.
const DOT: Point = Point::new(0.01, 0.0);

fn write(out: &mut dyn Write, page: &Page<'_>, settings: &Settings) -> Result<()> {
    let (width, height) = (page.skeleton().width(), page.skeleton().height());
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
    for (number, branch) in (1..).zip(page.graph()?.branches()) {
        let mut points = branch.simplified(settings.simplify);
        let closed = branch.is_closed();
        if closed {
            points.pop();
        } else if let [dot] = points[..] {
            points.push(dot + DOT);
        }
        write!(out, r#"<path id="branch-{number}" d=""#)?;
        for (i, Point { x, y }) in points.into_iter().enumerate() {
            write!(out, "{}{} {}", if i == 0 { "M" } else { " L" }, ((x + 0.5) * 100.0).round() / 100.0, y + 0.5)?;
        }
        writeln!(out, r#"{}"/>"#, if closed { " Z" } else { "" })?;
    }
    Ok(writeln!(out, "</g>\n</svg>")?)
}

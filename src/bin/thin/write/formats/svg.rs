//! SVG: one unfilled path for each branch of pixels, or for each fitted stroke.

use std::io::Write;

use anyhow::Result;
use thinning::{Curve, Point, Stroke};

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
use crate::in_order;
use crate::page::{Page, Traced};
use crate::picture::Resolution;
use crate::recipe::Frame;
use crate::write::decimal::{push_short, push_whole};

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

const STROKES_IN_A_BATCH: usize = 256;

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
            match page.recipe.fit {
                Some(_) => strokes(out, traced, settings.simplify, page.recipe.options.threads)?,
                None => branches(out, traced, settings.simplify)?,
            }
        }
        label.iter().try_for_each(|_| writeln!(out, "</g>"))?;
    }
    Ok(writeln!(out, "</g>\n</svg>")?)
}

fn branches(
    out: &mut dyn Write,
    Traced { piece, graph, before }: Traced<'_>,
    tolerance: f64,
) -> Result<()> {
    let (mut paths, mut lines) = (Paths { text: Vec::new(), frame: piece.frame }, Vec::new());
    for (number, branch) in (before.branches + 1..).zip(graph.branches()) {
        lines.clear();
        lines.extend(branch.simplified(tolerance).into_iter().skip(1).map(Curve::Line));
        paths.push("branch", number, branch.start(), &lines);
        out.write_all(&paths.text)?;
        paths.text.clear();
    }
    Ok(())
}

/// Finding their curves is work enough to share.
fn strokes(
    out: &mut dyn Write,
    Traced { piece, graph, before }: Traced<'_>,
    tolerance: f64,
    threads: usize,
) -> Result<()> {
    let (numbered, frame): (Vec<_>, _) =
        ((before.strokes + 1..).zip(graph.strokes()).collect(), piece.frame);
    let batches: Vec<_> = numbered.chunks(STROKES_IN_A_BATCH).collect();
    let spell = |batch: &&[(usize, Stroke<'_>)]| {
        let mut paths = Paths { text: Vec::new(), frame };
        for (number, stroke) in *batch {
            paths.push("stroke", *number, stroke.start(), &stroke.curves(tolerance));
        }
        paths.text
    };
    in_order::for_each(&batches, threads.min(batches.len()), 4, spell, |_, text| {
        Ok(out.write_all(&text)?)
    })
}

/// `path` elements in the making.
struct Paths {
    text: Vec<u8>,
    frame: Frame,
}

impl Paths {
    fn push(&mut self, kind: &str, number: usize, start: Point, curves: &[Curve]) {
        [r#"<path id=""#, kind, "-"].iter().for_each(|part| self.text.extend(part.as_bytes()));
        push_whole(&mut self.text, number as u64);
        self.push_point(br#"" d="M"#, start);
        let is_closed = curves.last().is_some_and(|last| last.end() == start);
        let drawn = match curves {
            [] => &[Curve::Line(start + DOT)],
            [open @ .., Curve::Line(_)] if is_closed => open,
            _ => curves,
        };
        for &curve in drawn {
            match curve {
                Curve::Line(to) => self.push_point(b" L", to),
                Curve::Cubic([a, b, to]) => {
                    self.push_point(b" C", a);
                    self.push_point(b" ", b);
                    self.push_point(b" ", to);
                }
            }
        }
        self.text.extend(if is_closed { " Z\"/>\n" } else { "\"/>\n" }.as_bytes());
    }

    /// In SVG a pixel's centre is half a unit from its corner.
    #[inline]
    fn push_point(&mut self, lead: &[u8], point: Point) {
        let Point { x, y } = self.frame.place(point);
        self.text.extend(lead);
        push_short(&mut self.text, x + 0.5);
        self.text.push(b' ');
        push_short(&mut self.text, y + 0.5);
    }
}

//! SVG: one unfilled path for each branch of pixels, or for each fitted stroke.

use std::io::Write;

use anyhow::Result;
use thinning::{Curve, Point, Stroke};

use super::{Definition, Encoding, Georeferencing, Medium, Settings};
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
    caveat,
    encoding: Encoding::OnePage(write),
};

/// Plotter tools drop a line of no length. A round cap makes this one a dot.
const DOT: Point = Point::new(0.01, 0.0);

const STROKES_IN_A_BATCH: usize = 256;

/// In millimetres. Renderers refuse a drawing that is much smaller, or show nothing.
const SMALLEST_SIDE: f64 = 0.001;

fn millimetres(page: &Page<'_>) -> Option<[f64; 2]> {
    let (width, height) = page.origin.size;
    let [x, y] = page.origin.metadata.resolution.and_then(Resolution::per_metre)?;
    // A tiny side gets two more decimals, so that rounding never changes it by a hundredth.
    let rounded = |metres: f64| match metres < 1e-5 {
        true => (metres * 1e9).round() / 1e6,
        false => (metres * 1e7).round() / 1e4,
    };
    Some([rounded(width as f64 / x), rounded(height as f64 / y)])
}

fn caveat(page: &Page<'_>) -> Option<&'static str> {
    millimetres(page)
        .filter(|[width, height]| width.min(*height) < SMALLEST_SIDE)
        .map(|_| "the image is too small to show at its true size, so the SVG's size is in pixels")
}

fn write(out: &mut dyn Write, page: &Page<'_>, settings: &Settings) -> Result<()> {
    let (width, height) = page.origin.size;
    let size = match millimetres(page).filter(|_| caveat(page).is_none()) {
        Some([x, y]) => format!(r#"width="{x}mm" height="{y}mm" preserveAspectRatio="none""#),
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
    thinning::threads::in_order(&batches, threads.min(batches.len()), 4, spell, |_, text| {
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

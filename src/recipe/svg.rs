//! SVG: one unfilled path for each branch of pixels, or for each fitted stroke.

use std::io::{self, Write};

use super::part::Frame;
use super::thinned::{Thinned, Traced};
use crate::support::decimal::{push_short, push_whole};
use crate::support::threads;
use crate::{Curve, Point, Stroke};

/// The step that is drawn for a dot. Plotter tools drop a line of no length, but a round cap makes
/// this short line a dot.
const DOT: Point = Point::new(0.01, 0.0);

/// Tuned: a thread takes this many strokes at a time. With fewer, handing them over costs too much.
/// With more, a small drawing is not shared among the threads.
const STROKES_IN_A_BATCH: usize = 256;

/// How many batches each thread may be ahead of the writing. This bounds the text held in memory.
const BATCHES_AHEAD: usize = 4;

/// Tuned: how many pixels a path may stray from a line of pixels. A lower value keeps the grid's
/// staircases, and a higher one loses detail.
const PIXEL_TOLERANCE: f64 = 0.75;

/// Tuned: how many pixels a path may stray from a fitted line. A lower value needs more curves,
/// and a higher one loses the accuracy of the fit.
const FITTED_TOLERANCE: f64 = 0.1;

/// The options of [`Thinned::write_svg`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SvgOptions {
    /// How many pixels a path may stray from its line. With `None`, a fitted stroke has
    /// [its own tolerance](Stroke::tolerance), and other lines have [`Thinned::tolerance`].
    pub simplify: Option<f64>,
    /// The drawing's width and height in millimetres. With `None`, its size is in pixels.
    pub millimetres: Option<[f64; 2]>,
}

impl Thinned {
    /// The default for how many pixels a simplified path may stray from its line: 0.75, or 0.1 if
    /// the lines were fitted.
    pub fn tolerance(&self) -> f64 {
        if self.recipe.fit.is_some() { FITTED_TOLERANCE } else { PIXEL_TOLERANCE }
    }

    /// Writes the result's lines as an SVG drawing, with a group for each label.
    ///
    /// # Errors
    /// Any error from `out`. An [`Error`](crate::Error) of this library is wrapped in an
    /// [`io::Error`].
    pub fn write_svg(&self, out: &mut dyn Write, options: &SvgOptions) -> io::Result<()> {
        let (width, height) = self.size;
        let size = match options.millimetres {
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
        let tolerance = options.simplify.unwrap_or(self.tolerance());
        let parts = self.traced().map_err(io::Error::other)?;
        for group in parts.chunk_by(|a, b| a.part.label() == b.part.label()) {
            let label = group[0].part.label();
            if let Some(label) = label {
                writeln!(out, r#"<g id="label-{label}">"#)?;
            }
            for &traced in group {
                match self.recipe.fit {
                    Some(_) => strokes(out, traced, options.simplify, self.recipe.options.threads)?,
                    None => branches(out, traced, tolerance)?,
                }
            }
            if label.is_some() {
                writeln!(out, "</g>")?;
            }
        }
        writeln!(out, "</g>\n</svg>")
    }
}

fn branches(out: &mut dyn Write, traced: Traced<'_>, tolerance: f64) -> io::Result<()> {
    let mut paths = Paths { text: Vec::new(), frame: traced.part.frame };
    let mut lines = Vec::new();
    for (number, branch) in (traced.before.branches + 1..).zip(traced.graph.branches()) {
        lines.clear();
        lines.extend(branch.simplified(tolerance).into_iter().skip(1).map(Curve::Line));
        paths.push("branch", number, branch.start(), &lines);
        out.write_all(&paths.text)?;
        paths.text.clear();
    }
    Ok(())
}

/// Writes a path for each stroke. Fitting their curves is enough work to share among threads.
fn strokes(
    out: &mut dyn Write,
    traced: Traced<'_>,
    tolerance: Option<f64>,
    threads: usize,
) -> io::Result<()> {
    let numbered: Vec<_> = (traced.before.strokes + 1..).zip(traced.graph.strokes()).collect();
    let batches: Vec<_> = numbered.chunks(STROKES_IN_A_BATCH).collect();
    let to_text = |batch: &&[(usize, Stroke<'_>)]| {
        let mut paths = Paths { text: Vec::new(), frame: traced.part.frame };
        for (number, stroke) in *batch {
            paths.push(
                "stroke",
                *number,
                stroke.start(),
                &stroke.curves(tolerance.unwrap_or(stroke.tolerance())),
            );
        }
        paths.text
    };
    threads::in_order(&batches, threads, BATCHES_AHEAD, to_text, |_, text| out.write_all(&text))
}

/// The text of the `path` elements that have not been written yet.
struct Paths {
    text: Vec<u8>,
    frame: Frame,
}

impl Paths {
    fn push(&mut self, kind: &str, number: usize, start: Point, curves: &[Curve]) {
        for text in [r#"<path id=""#, kind, "-"] {
            self.text.extend(text.as_bytes());
        }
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

    /// Appends `lead` and a point. In SVG a pixel's centre is half a unit from its corner.
    #[inline]
    fn push_point(&mut self, lead: &[u8], point: Point) {
        let Point { x, y } = self.frame.place(point);
        self.text.extend(lead);
        push_short(&mut self.text, x + 0.5);
        self.text.push(b' ');
        push_short(&mut self.text, y + 0.5);
    }
}

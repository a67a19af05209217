//! SVG: one unfilled path for each branch of pixels, or for each fitted stroke.

use std::io::{self, Write};

use super::layers::{DOT, Line, Path, Theme};
use crate::recipe::flat::part::Frame;
use crate::recipe::flat::thinned::Thinned;
use crate::support::decimal::{push_short, push_whole};
use crate::support::threads;
use crate::{Curve, Point};

/// Tuned: a thread takes this many lines at a time. With fewer, handing them over costs too much.
/// With more, a small drawing is not shared among the threads.
const LINES_IN_A_BATCH: usize = 256;

/// How many batches each thread may be ahead of the writing. This bounds the text held in memory.
const BATCHES_AHEAD: usize = 4;

/// Tuned: how many pixels a path may stray from a line of pixels. A lower value keeps the grid's
/// staircases, and a higher one loses detail.
const PIXEL_TOLERANCE: f64 = 0.75;

/// Tuned: how many pixels a path may stray from a fitted line. A lower value needs more curves,
/// and a higher one loses the accuracy of the fit.
const FITTED_TOLERANCE: f64 = 0.1;

const INKSCAPE: &str = r#" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#;
const ROUND: &str = r#"stroke-linecap="round" stroke-linejoin="round""#;

/// The options of [`Thinned::write_svg`] and [`Thinned::write_dxf`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SvgOptions {
    /// How many pixels a path may stray from its line. With `None`, a fitted stroke has
    /// [its own tolerance](crate::Stroke::tolerance), and other lines have [`Thinned::tolerance`].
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

    /// Writes the result's lines as an SVG drawing, with a layer for each label or each ink.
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
        let layers = self.layers().map_err(io::Error::other)?;
        let is_plain = layers.iter().all(|layer| layer.theme == Theme::Everything);
        let inkscape = if is_plain { "" } else { INKSCAPE };
        let view = format!(r#"viewBox="0 0 {width} {height}""#);
        writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg"{inkscape} {size} {view}>"#)?;
        // Plotter tools take only the outermost groups for layers, so each has its own style.
        for layer in &layers {
            let (name, colour) = match layer.theme {
                Theme::Everything => (String::new(), "black".to_owned()),
                Theme::Label(label) => (layer_name("label", label), "black".to_owned()),
                Theme::Ink(number, colour) => {
                    (layer_name("ink", number as i64), colour.to_string())
                }
            };
            writeln!(out, r#"<g {name}fill="none" stroke="{colour}" {ROUND}>"#)?;
            self.write_paths(out, &layer.lines, options.simplify)?;
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }

    /// Writes a path for each line. Simplifying them is enough work to share among threads.
    fn write_paths(
        &self,
        out: &mut dyn Write,
        lines: &[Line<'_>],
        simplify: Option<f64>,
    ) -> io::Result<()> {
        let batches: Vec<_> = lines.chunks(LINES_IN_A_BATCH).collect();
        let to_text = |batch: &&[Line<'_>]| {
            let mut paths = Paths::default();
            for line in *batch {
                paths.frame = line.frame;
                match &line.path {
                    Path::Branch(branch) => {
                        let points = branch.simplified(simplify.unwrap_or(self.tolerance()));
                        let curves: Vec<_> = points.into_iter().skip(1).map(Curve::Line).collect();
                        paths.push("branch", line.number, branch.start(), &curves);
                    }
                    Path::Stroke(stroke) => {
                        let curves = stroke.curves(simplify.unwrap_or(stroke.tolerance()));
                        paths.push("stroke", line.number, stroke.start(), &curves);
                    }
                }
            }
            paths.text
        };
        let threads = self.recipe.options.threads;
        threads::in_order(&batches, threads, BATCHES_AHEAD, to_text, |_, text| out.write_all(&text))
    }
}

/// The attributes that make a group a layer. vpype numbers the layer by the first number in them.
fn layer_name(kind: &str, number: i64) -> String {
    format!(r#"id="{kind}-{number}" inkscape:groupmode="layer" inkscape:label="{kind} {number}" "#)
}

/// The text of the `path` elements that have not been written yet.
#[derive(Default)]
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

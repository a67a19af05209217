//! Sorts a result's lines into the layers of a drawing.

use crate::recipe::flat::inks::Inks;
use crate::recipe::flat::part::Frame;
use crate::recipe::flat::thinned::Thinned;
use crate::{Branch, Colour, Error, Point, Stroke};

/// The step that is drawn for a dot. Plotter tools drop a line of no length, but a round cap makes
/// this short line a dot.
pub const DOT: Point = Point::new(0.01, 0.0);

/// What the lines of a layer have in common.
#[derive(Clone, Copy, PartialEq)]
pub enum Theme {
    /// The layer holds all lines of a mask.
    Everything,
    Label(i64),
    /// An ink, with its number counted from 1.
    Ink(usize, Colour),
}

pub struct Layer<'a> {
    pub theme: Theme,
    pub lines: Vec<Line<'a>>,
}

/// What one movement of a pen draws.
pub struct Line<'a> {
    /// The number of the branch or the stroke in the tables.
    pub number: usize,
    pub path: Path<'a>,
    pub frame: Frame,
}

pub enum Path<'a> {
    /// A branch of a skeleton of pixels.
    Branch(Branch<'a>),
    /// A whole fitted stroke.
    Stroke(Stroke<'a>),
}

impl Thinned {
    pub(super) fn layers(&self) -> Result<Vec<Layer<'_>>, Error> {
        let mut layers = Vec::<Layer<'_>>::new();
        for parts in self.traced()?.chunk_by(|a, b| a.part.label() == b.part.label()) {
            let mut lines = Vec::new();
            for traced in parts {
                let line = |(number, path)| Line { number, path, frame: traced.part.frame };
                if self.recipe.fit.is_some() {
                    let paths = traced.graph.strokes().map(Path::Stroke);
                    lines.extend((traced.before.strokes + 1..).zip(paths).map(line));
                } else {
                    let paths = traced.graph.branches().map(Path::Branch);
                    lines.extend((traced.before.branches + 1..).zip(paths).map(line));
                }
            }
            let theme = parts[0].part.label().map_or(Theme::Everything, Theme::Label);
            layers.push(Layer { theme, lines });
        }
        if let Some(inks) = &self.inks {
            layers = by_ink(layers, inks);
        }
        // A drawing with no labels or no inks is the same as that of a blank mask.
        if layers.is_empty() {
            layers.push(Layer { theme: Theme::Everything, lines: Vec::new() });
        }
        Ok(layers)
    }
}

fn by_ink<'a>(layers: Vec<Layer<'a>>, inks: &Inks) -> Vec<Layer<'a>> {
    let empty = |(number, &colour)| Layer { theme: Theme::Ink(number, colour), lines: Vec::new() };
    let mut sorted = Vec::from_iter((1..).zip(&inks.colours).map(empty));
    for line in layers.into_iter().flat_map(|layer| layer.lines) {
        sorted[inks.of_stroke[line.number - 1]].lines.push(line);
    }
    sorted
}

//! What the stages leave. Whatever is not always needed is worked out when it is first asked for.

use std::cell::OnceCell;

use anyhow::{Context, Result};
use thinning::{Bitmap, Graph};

pub struct Thinned {
    /// What was thinned, after cleaning, if anything needs it.
    shape: Option<Bitmap>,
    lines: Lines,
    /// Those of the algorithm itself.
    pub iterations: usize,
}

/// One form is the result, and the other is made from it.
enum Lines {
    Pixels(Bitmap, OnceCell<Graph>),
    Fitted(Graph, OnceCell<Bitmap>),
}

impl Thinned {
    pub fn pixels(shape: Option<Bitmap>, skeleton: Bitmap, iterations: usize) -> Self {
        Self { shape, lines: Lines::Pixels(skeleton, OnceCell::new()), iterations }
    }

    pub fn fitted(shape: Option<Bitmap>, graph: Graph, iterations: usize) -> Self {
        Self { shape, lines: Lines::Fitted(graph, OnceCell::new()), iterations }
    }

    /// It is kept only for a writer that says that it needs it.
    pub fn shape(&self) -> Result<&Bitmap> {
        self.shape.as_ref().context("internal error: the shape was not kept")
    }

    pub fn skeleton(&self) -> Result<&Bitmap> {
        match &self.lines {
            Lines::Pixels(skeleton, _) => Ok(skeleton),
            Lines::Fitted(graph, drawn) => once(drawn, || Ok(graph.draw(self.shape()?)?)),
        }
    }

    pub fn graph(&self) -> Result<&Graph> {
        match &self.lines {
            Lines::Pixels(skeleton, traced) => once(traced, || Ok(Graph::of(skeleton)?)),
            Lines::Fitted(graph, _) => Ok(graph),
        }
    }
}

pub fn once<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    let made = make()?;
    Ok(cell.get_or_init(|| made))
}

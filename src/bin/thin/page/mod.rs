//! One thinned page, as checks and writers see it.

mod label_rows;

use std::borrow::Cow;
use std::cell::OnceCell;

use anyhow::Result;
use thinning::{Bitmap, Graph, Measures, PixelShape, Ruler};

use crate::binarize::Origin;
use crate::recipe::{Piece, Recipe, assembled, once};
use crate::units::Scale;
pub use label_rows::LabelRows;

/// Whatever is not always needed is worked out when it is first asked for.
pub struct Page<'a> {
    /// The input's name.
    pub file: &'a str,
    /// From 0.
    pub index: usize,
    pub origin: Origin,
    pub scale: Scale,
    pub recipe: &'a Recipe,
    /// The whole page as one, or else its labels in order.
    pub pieces: Vec<Piece>,
    /// Unless the one piece has it.
    skeleton: OnceCell<Bitmap>,
    measures: OnceCell<Vec<Vec<Measures>>>,
}

/// A piece's graph, and how many of each thing the pieces before it have.
#[derive(Clone, Copy)]
pub struct Traced<'a> {
    pub piece: &'a Piece,
    pub graph: &'a Graph,
    pub before: Counts,
}

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub components: usize,
    pub nodes: usize,
    pub branches: usize,
    pub strokes: usize,
}

impl Counts {
    pub fn and(self, graph: &Graph) -> Self {
        Self {
            components: self.components + graph.nodes().last().map_or(0, |node| node.component + 1),
            nodes: self.nodes + graph.nodes().len(),
            branches: self.branches + graph.branches().len(),
            strokes: self.strokes + graph.strokes().len(),
        }
    }
}

impl<'a> Page<'a> {
    pub fn new(
        file: &'a str,
        index: usize,
        origin: Origin,
        scale: Scale,
        recipe: &'a Recipe,
        pieces: Vec<Piece>,
    ) -> Self {
        Self {
            file,
            index,
            origin,
            scale,
            recipe,
            pieces,
            skeleton: OnceCell::new(),
            measures: OnceCell::new(),
        }
    }

    pub fn skeleton(&self) -> Result<&Bitmap> {
        if let Some(known) = self.skeleton.get() {
            return Ok(known);
        }
        Ok(match assembled(&self.pieces, self.origin.size, Piece::skeleton)? {
            Cow::Borrowed(whole) => whole,
            Cow::Owned(made) => self.skeleton.get_or_init(|| made),
        })
    }

    pub fn shape(&self) -> Result<Cow<'_, Bitmap>> {
        assembled(&self.pieces, self.origin.size, Piece::shape)
    }

    pub fn traced(&self) -> Result<Vec<Traced<'_>>> {
        let mut counts = Counts::default();
        let trace = |piece| {
            let (graph, before) = (Piece::graph(piece)?, counts);
            counts = counts.and(graph);
            Ok(Traced { piece, graph, before })
        };
        self.pieces.iter().map(trace).collect()
    }

    /// For each branch of each piece.
    pub fn measures(&self) -> Result<&[Vec<Measures>]> {
        let measure =
            |piece: &Piece| self.with_ruler(piece, |ruler| Ok(ruler.branches(piece.graph()?)));
        Ok(once(&self.measures, || self.pieces.iter().map(measure).collect())?)
    }

    pub fn with_ruler<T>(
        &self,
        piece: &Piece,
        measure: impl FnOnce(Ruler<'_>) -> Result<T>,
    ) -> Result<T> {
        let pixel_at =
            |point| self.scale.at(piece.frame.place(point)).unwrap_or(PixelShape::new(1.0, 1.0));
        let mut ruler = Ruler::new(piece.shape()?);
        (ruler.margin, ruler.scale) =
            (piece.frame.margin, self.scale.unit.metres.map(|_| &pixel_at as _));
        measure(ruler)
    }
}

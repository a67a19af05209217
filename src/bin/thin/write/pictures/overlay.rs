//! `--overlay`: the skeleton over its shape.

use std::path::Path;

use anyhow::Result;
use thinning::Bitmap;

use super::{Drawing, Illustration};
use crate::page::{Page, Traced};
use crate::paint::Overlay;

pub const PICTURE: Illustration = Illustration {
    flag: "overlay",
    help: "Draw the skeleton over the shape, as a PNG\n\n\
           Lines are blue, ends vermilion, junctions black and bridged gaps green. In a batch this \
           names a folder.",
    extensions: &["png"],
    serves_batches: true,
    prints: false,
    runs_every_algorithm: false,
    draw,
};

fn draw(page: &Page<'_>, _: &Path) -> Result<Drawing> {
    let mut overlay = Overlay::new(&*page.shape()?, page.skeleton()?)?;
    let labels = page.pieces.chunk_by(|a, b| a.frame.label == b.frame.label);
    for (turn, pieces) in labels.filter(|_| page.origin.labelling.is_some()).enumerate() {
        let parts = pieces.iter().map(|piece| Ok((piece.shape()?, piece.frame.offset())));
        overlay.tint(&parts.collect::<Result<Vec<_>>>()?, turn)?;
    }
    let mut bridges: Option<Bitmap> = None;
    for Traced { piece, graph, .. } in page.traced()? {
        let placed = |point| piece.frame.place(point);
        overlay.mark(graph.endpoints().map(placed), graph.junctions().map(placed));
        if let Some(own) = &piece.bridges {
            let (x, y) = piece.frame.corner;
            let all = match &mut bridges {
                Some(all) => all,
                None => bridges.insert(Bitmap::new(page.origin.size.0, page.origin.size.1)?),
            };
            all.paste(own, x as isize, y as isize);
        }
    }
    Drawing::of(&overlay.into_painting(bridges)?)
}

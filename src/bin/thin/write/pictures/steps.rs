//! `--steps`: the thinning step by step, as text or as an animation.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use thinning::{Bitmap, Step};

use super::{Drawing, Illustration};
use crate::files::extension_of;
use crate::paint::{StepFrame, animation};
use crate::thinned::FlatPage;

pub const PICTURE: Illustration = Illustration {
    flag: FLAG,
    help: "Show the thinning step by step: as text (.txt or -), or as an animation (.gif)\n\n\
           In text, x is a pixel that the step deletes.",
    extensions: &["txt", "gif"],
    serves_batches: false,
    prints: false,
    runs_every_algorithm: false,
    draw,
    draw_volume: None,
};

pub const FLAG: &str = "steps";

/// The longest side that `--steps` accepts, in pixels. In a larger image, a viewer cannot follow
/// single pixels.
const LONGEST_SIDE: usize = 512;

/// The most pixels in all frames together. The number of frames grows with the width of the
/// strokes, so the limit on the side is not enough.
const MOST_PIXELS: usize = 1 << 24;

fn draw(page: &FlatPage<'_>, path: &Path) -> Result<Drawing> {
    let (width, height) = page.origin.size;
    ensure!(
        width.max(height) <= LONGEST_SIDE,
        "--steps shows single pixels, so a side may be at most {LONGEST_SIDE}, not {}; crop a part, or see one stage with --max-iterations N",
        width.max(height)
    );
    let frames = frames(page)?;
    let shown = frames.len() * width * height;
    ensure!(
        shown <= MOST_PIXELS,
        "--steps would show {} frames with {shown} pixels, over the limit of {MOST_PIXELS}; crop a part, or stop early with --max-iterations N",
        frames.len()
    );
    let file = match &*extension_of(path) {
        "gif" => animation(&*page.thinned.shape()?, &frames)?,
        _ => frames.iter().map(text).collect::<Vec<_>>().join("\n").into_bytes(),
    };
    Ok(Drawing { file, printed: String::new() })
}

fn frames(page: &FlatPage<'_>) -> Result<Vec<StepFrame>> {
    let [part] = page.thinned.parts() else { bail!("internal error: --steps needs one part") };
    let recipe = page.thinned.recipe();
    let steps = thinning::thin_in_steps(
        &mut part.shape()?.try_clone()?,
        recipe.algorithm,
        &recipe.options,
    )?;
    let mut frames = Vec::new();
    let mut before = page.thinned.shape()?.into_owned();
    let mut add = |what: &str, kept: Bitmap| -> Result<()> {
        let deleted = before.combined(&kept, |before, after| before & !after)?;
        before = kept.try_clone()?;
        frames.push(StepFrame {
            caption: format!("{what}: {} deleted", deleted.count()),
            kept,
            deleted,
        });
        Ok(())
    };
    let skeleton = page.skeleton()?;
    let mut last = page.thinned.shape()?.into_owned();
    for Step { iteration, number, of, after, .. } in steps {
        let (x, y) = part.offset();
        last = Bitmap::new(skeleton.width(), skeleton.height())?;
        last.paste(&after, x, y);
        add(&format!("iteration {iteration}, step {number} of {of}"), last.try_clone()?)?;
    }
    if last != *skeleton {
        add("tidying and pruning", skeleton.try_clone()?)?;
    }
    let deleted = Bitmap::new(skeleton.width(), skeleton.height())?;
    frames.push(StepFrame {
        caption: format!("result: {} left", skeleton.count()),
        kept: skeleton.try_clone()?,
        deleted,
    });
    Ok(frames)
}

fn text(StepFrame { caption, kept, deleted }: &StepFrame) -> String {
    let mut text = format!("{caption}\n");
    for y in 0..kept.height() {
        text.extend((0..kept.width()).map(|x| match (kept.get(x, y), deleted.get(x, y)) {
            (true, _) => '#',
            (_, true) => 'x',
            _ => '.',
        }));
        text.push('\n');
    }
    text
}

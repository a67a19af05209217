//! One input, from its file to everything that was asked of it. Nothing here prints a message.

use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};
use thinning::Bitmap;

use super::console::shown;
use super::inputs::Input;
use super::outputs::Outputs;
use super::plan::Plan;
use super::recipe::Thinned;
use crate::binarize::{Binarized, Polarity, binarize};
use crate::notes::Notes;
use crate::picture::Metadata;
use crate::read::Document;

/// What became of an input.
#[derive(Default)]
pub struct Outcome {
    pub skipped: bool,
    pub notes: Notes,
    /// What `--check` and `--verify` found.
    pub differences: Vec<String>,
    pub error: Option<anyhow::Error>,
    /// For each page, the time to read, to thin and to write.
    pub timings: Vec<[Duration; 3]>,
    /// Encoded rows for the two tables.
    pub stats: Vec<u8>,
    pub branches: Vec<u8>,
    /// The table of `--compare`.
    pub comparison: String,
}

/// One thinned page.
pub struct Page<'a> {
    pub file: &'a str,
    /// From 0.
    pub index: usize,
    pub polarity: Polarity,
    pub threshold: Option<f64>,
    pub metadata: Metadata,
    /// What was thinned, if anything asked for needs it.
    pub shape: Option<Bitmap>,
    pub thinned: Thinned,
}

pub fn run(plan: &Plan, input: &Input) -> Outcome {
    let mut outcome = Outcome::default();
    // A fault in a decoder must not stop the rest of a batch.
    let result = panic::catch_unwind(AssertUnwindSafe(|| process(plan, input, &mut outcome)));
    let result = result.unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default();
        Err(anyhow!("internal error, perhaps from a damaged file: {text}"))
    });
    if let Err(error) = result {
        // A failed file has one line to say, and no rows.
        outcome =
            Outcome { error: Some(error), differences: outcome.differences, ..Outcome::default() };
    }
    outcome
}

fn process(plan: &Plan, input: &Input, outcome: &mut Outcome) -> Result<()> {
    let (args, paths) = (&plan.args, plan.paths(input));
    if args.skip_existing && paths.skeleton.as_ref().is_some_and(|path| path.is_file()) {
        outcome.skipped = true;
        return Ok(());
    }
    let mut clock = Instant::now();
    let mut lap = || std::mem::replace(&mut clock, Instant::now()).elapsed();
    let file = shown(&input.path);
    let mut document = Document::open(&input.path, args.max_pixels, None)?;
    let pages = chosen_pages(document.pages, args.page.map(usize::from))?;
    let mut outputs = Outputs::new(plan, input, paths, &document, pages.clone(), outcome)?;
    for index in pages.clone() {
        let said = (outcome.notes.0.len(), outcome.differences.len());
        let picture = document.read(index)?;
        let Binarized { mut shape, polarity, threshold, metadata } =
            binarize(picture, args.threshold, args.foreground, &mut outcome.notes)?;
        let was_blank = is_blank(&shape);
        let reading = lap();

        plan.recipe.clean(&mut shape);
        if was_blank {
            outcome.notes.warn("the image has no object; see --foreground and --threshold");
        } else if args.min_size.is_some() && is_blank(&shape) {
            outcome.notes.warn("no object is left after --min-size");
        }
        let needs_shape = plan.recipe.needs_shape() || outputs.needs_shape();
        let copy = needs_shape.then(|| shape.try_clone()).transpose()?;
        let mut thinned = plan.recipe.thin(shape, copy.as_ref(), args.algo)?;
        let thinning = lap();

        outcome.differences.extend(thinned.damage.take());
        outputs.add(
            Page { file: &file, index, polarity, threshold, metadata, shape: copy, thinned },
            outcome,
        )?;
        outcome.timings.push([reading, thinning, lap()]);
        if pages.len() > 1 {
            let new =
                outcome.notes.0[said.0..].iter_mut().chain(&mut outcome.differences[said.1..]);
            new.for_each(|message| message.insert_str(0, &format!("page {}: ", index + 1)));
        }
    }
    Ok(())
}

fn chosen_pages(count: usize, wanted: Option<usize>) -> Result<Range<usize>> {
    let Some(page) = wanted else { return Ok(0..count) };
    ensure!(page <= count, "there is no --page {page}: the last is {count}");
    Ok(page - 1..page)
}

fn is_blank(shape: &Bitmap) -> bool {
    (0..shape.height()).all(|y| shape.row(y).all(|word| word == 0))
}

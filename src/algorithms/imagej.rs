//! The rule of ImageJ's Process > Binary > Skeletonize. It has two stages, and never returns to the
//! first: scikit-image's rule without two of its neighbourhoods, and then a rule that tidies.

use super::Algorithm;
use super::zhang_suen_skimage::ZhangSuenSkimage;
use crate::engine::{self, Rule, View};
use crate::raster::window::Lanes;
use crate::{Bitmap, Error, Options};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "imagej",
    summary: "The pixels of ImageJ's Skeletonize",
    keeps_topology: true,
    takes_templates: false,
    run,
};

fn run(bitmap: &mut Bitmap, options: &Options) -> Result<usize, Error> {
    let peeled = engine::run(&Peel, bitmap, options)?;
    let max_iterations = options.max_iterations.map(|limit| limit - peeled);
    Ok(peeled + engine::run(&Tidy, bitmap, &Options { max_iterations, ..options.clone() })?)
}

struct Peel;

impl Rule for Peel {
    fn steps(&self) -> usize {
        2
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        let p = view.here();
        ZhangSuenSkimage.deletes(step, view) & !p.is::<3>() & !p.is::<24>()
    }
}

struct Tidy;

impl Rule for Tidy {
    fn steps(&self) -> usize {
        2
    }

    #[inline(always)]
    #[rustfmt::skip]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        let p = view.here();
        if step == 0 {
            p.is::<3>() | p.is::<129>() | p.is::<226>()
        } else {
            p.is::<24>() | p.is::<26>() | p.is::<27>() | p.is::<46>()
                | p.is::<48>() | p.is::<58>() | p.is::<154>() | p.is::<184>()
        }
    }
}

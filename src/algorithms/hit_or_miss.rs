//! Morphological thinning: each step deletes the matches of one template.

use super::Algorithm;
use crate::engine::{self, Lanes, Rule, Template, View};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "hit-or-miss",
    summary: "Eight templates, or your own; a spur into every corner",
    keeps_topology: true,
    takes_templates: true,
    run: |bitmap, options| {
        let templates = options.templates.as_ref().map_or(&STANDARD[..], |own| &own.0);
        engine::run(&HitOrMiss(templates), bitmap, options)
    },
};

const SIDE: Template = Template::new("000/.c./111");
const CORNER: Template = Template::new(".00/1c0/.1.");

#[rustfmt::skip]
const STANDARD: [Template; 8] = [
    SIDE,           CORNER,
    SIDE.turned(1), CORNER.turned(1),
    SIDE.turned(2), CORNER.turned(2),
    SIDE.turned(3), CORNER.turned(3),
];

struct HitOrMiss<'a>(&'a [Template]);

impl Rule for HitOrMiss<'_> {
    fn steps(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        view.here().matches(self.0[step])
    }
}

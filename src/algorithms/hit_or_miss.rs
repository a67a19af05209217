//! Morphological thinning: each step deletes the matches of one template.

use super::Algorithm;
use crate::engine::{self, Rule, View};
use crate::raster::window::{Lanes, Template};

pub const ALGORITHM: Algorithm = Algorithm {
    name: "hit-or-miss",
    summary: "Eight templates, or your own; a spur into every corner",
    keeps_topology: true,
    takes_templates: true,
    run: |bitmap, options| match &options.templates {
        Some(custom) => engine::run(&Custom(&custom.0), bitmap, options),
        None => engine::run(&Standard, bitmap, options),
    },
};

const SIDE: Template = Template::new("000/.c./111");
const CORNER: Template = Template::new(".00/1c0/.1.");

/// The eight standard templates. They have a rule apart from [`Custom`], because constant templates
/// compile to far fewer operations.
struct Standard;

impl Rule for Standard {
    fn steps(&self) -> usize {
        8
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        let p = view.here();
        match step {
            0 => p.matches(SIDE),
            1 => p.matches(CORNER),
            2 => p.matches(SIDE.turned(1)),
            3 => p.matches(CORNER.turned(1)),
            4 => p.matches(SIDE.turned(2)),
            5 => p.matches(CORNER.turned(2)),
            6 => p.matches(SIDE.turned(3)),
            _ => p.matches(CORNER.turned(3)),
        }
    }
}

/// The templates that the user gave.
struct Custom<'a>(&'a [Template]);

impl Rule for Custom<'_> {
    fn steps(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn deletes<L: Lanes>(&self, step: usize, view: &View<L>) -> L {
        view.here().matches(self.0[step])
    }
}

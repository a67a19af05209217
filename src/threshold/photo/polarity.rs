//! Decides whether the lines are dark or light.
//!
//! The darkest and the lightest pixel of each cell vote, as far as each lies on a line. A speck has
//! no vote, since its tone does not go on. The edge of a page or of a shadow has none, since its
//! tone is also that of one side. Smaller copies of the image vote for the broader lines.

use super::field::{Field, median};
use super::tiles::{Photo, TILE, Tile, brightness};
use crate::Error;
use crate::support::memory;
use crate::threshold::settings::Polarity;

/// In pixels. Tuned: smaller cells are slower, and larger ones miss a faint line beside a speck.
const CELL: usize = 16;

/// Each copy of the image is this many times smaller than the one before.
const SHRINK: usize = 4;

/// The steps in which a line is followed, through a quarter of a turn.
const STEPS: [(isize, isize); 8] = [(4, 0), (4, 1), (4, 2), (3, 2), (3, 3), (2, 3), (2, 4), (1, 4)];

/// A line's sides are this many steps away. Tuned: nearer sides lie in the line itself, and further
/// ones let a blob pass for a line.
const SIDE: isize = 2;

/// The surroundings are a lattice of points, this many to each side and this many pixels apart.
/// Tuned: a smaller lattice fits inside a word, and a larger one sees uneven light.
const LATTICE: isize = 2;
const SPACING: isize = 13;

/// A higher contrast, as a share of white, gives no larger vote. Tuned: with less, coarse grain has as
/// much say as a line. With more, a few glints outvote a page of small print.
const FULL_CONTRAST: f32 = 0.12;

/// Most lines are dark, so light needs this many times the votes. Tuned: with less, bright things on
/// a desk outvote the page. With more, dense, light ridges lose to the gaps between them.
const LEAD_OF_LIGHT: f64 = 1.2;

/// With a smaller lead, the winner may be wrong. Tuned: less is silent on a wrong tone in gravel, and
/// more doubts a fingerprint.
const CLEAR_LEAD: f64 = 1.5;

/// The sums of the votes for each tone.
#[derive(Clone, Copy, Default)]
pub struct Votes {
    dark: f64,
    light: f64,
}

impl Votes {
    /// The photo's polarity must still be dark.
    pub fn of(photo: &Photo<'_>) -> Result<Self, Error> {
        let (width, height) = photo.size();
        let mut votes = Self::default();
        memory::ensure_room(width * height / (SHRINK * SHRINK), size_of::<f32>())?;
        let mut smaller = Field::new(width.div_ceil(SHRINK), height.div_ceil(SHRINK));
        let look_at = |tile: &Tile| {
            let area = tile.grown(2 * CELL, photo.size());
            let tones = brightness(&photo.channels(&area));
            (Self::within(&tones, &tile.inside(&area)), tones.block_means(SHRINK), area)
        };
        photo.for_each_tile(TILE, look_at, |_, (own, part, area)| {
            votes.add(own);
            smaller.paste(&part, area.columns.start / SHRINK, area.rows.start / SHRINK);
            Ok(())
        })?;
        while smaller.width.min(smaller.height) > CELL {
            let whole = Tile { columns: 0..smaller.width, rows: 0..smaller.height };
            votes.add(Self::within(&smaller, &whole));
            smaller = smaller.block_means(SHRINK);
        }
        Ok(votes)
    }

    pub fn winner(self) -> Polarity {
        if self.light > LEAD_OF_LIGHT * self.dark { Polarity::Light } else { Polarity::Dark }
    }

    pub fn are_close(self) -> bool {
        self.dark.max(self.light) < CLEAR_LEAD * self.dark.min(self.light)
    }

    fn add(&mut self, other: Self) {
        self.dark += other.dark;
        self.light += other.light;
    }

    fn within(tones: &Field, tile: &Tile) -> Self {
        // The power lets one clear line count for more than the grain of much paper.
        let square = |value: f64| value * value;
        let vote = |contrast: f32| square(square(contrast.clamp(0.0, FULL_CONTRAST).into()));
        let mut votes = Self::default();
        for top in tile.rows.clone().step_by(CELL) {
            for left in tile.columns.clone().step_by(CELL) {
                let [darkest, lightest] = extremes(tones, (left, top));
                votes.dark += vote(contrast(|x, y| -tones.near(darkest, x, y)));
                votes.light += vote(contrast(|x, y| tones.near(lightest, x, y)));
            }
        }
        votes
    }
}

/// The darkest and the lightest pixel of the cell with this corner.
fn extremes(tones: &Field, (left, top): (usize, usize)) -> [(usize, usize); 2] {
    let mut darkest = (f32::MAX, (left, top));
    let mut lightest = (f32::MIN, (left, top));
    for y in top..(top + CELL).min(tones.height) {
        for (x, &tone) in (left..left + CELL).zip(&tones.row(y)[left..]) {
            if tone < darkest.0 {
                darkest = (tone, (x, y));
            }
            if tone > lightest.0 {
                lightest = (tone, (x, y));
            }
        }
    }
    [darkest.1, lightest.1]
}

/// How far the highest line through a pixel stands above both its sides, and above its surroundings.
/// `height` takes an offset from that pixel.
fn contrast(height: impl Fn(isize, isize) -> f32) -> f32 {
    // This is the median of three steps, so that a speck on the way adds nothing.
    let arm = |x: isize, y: isize| {
        let [near, middle, far] = [1, 2, 3].map(|steps| height(steps * x, steps * y));
        near.min(middle).max(near.max(middle).min(far))
    };
    let mut line = (f32::MIN, STEPS[0]);
    for (x, y) in STEPS.into_iter().flat_map(|(x, y)| [(x, y), (-y, x)]) {
        let lower = arm(x, y).min(arm(-x, -y));
        if lower > line.0 {
            line = (lower, (x, y));
        }
    }
    let (top, (x, y)) = line;
    let side = |away: isize| {
        let beside = |steps: isize| height(steps * x - away * y, steps * y + away * x);
        (-3..=3).map(beside).sum::<f32>() / 7.0
    };
    // The paper between two strokes is a line too, but it does not stand above the surroundings.
    let lattice = || (-LATTICE..=LATTICE).map(|point| point * SPACING);
    let height = &height;
    let surroundings = median(lattice().flat_map(|y| lattice().map(move |x| height(x, y))));
    top - side(SIDE).max(side(-SIDE)).max(surroundings.unwrap_or(top))
}

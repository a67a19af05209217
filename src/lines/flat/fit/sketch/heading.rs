//! Where an arm runs, once it is clear of its junction.

use super::draft::{Arm, Draft};
use crate::geometry::Point;
use crate::lines::flat::fit::stroke::Span;

/// Tuned: the length over which a heading is taken. With less the grid's steps show, and with more
/// a curved arm points the wrong way.
const BASELINE: Span = Span { radii: 1.5, pixels: 4.0 };

#[derive(Clone, Copy)]
pub struct Heading {
    /// How many of the arm's vertices come before `at`.
    pub skipped: usize,
    pub at: Point,
    /// The direction away from the junction, of length 1.
    pub away: Point,
    pub radius: f64,
    /// Whether enough of the arm is clear of all junctions to show its heading.
    pub is_reliable: bool,
}

impl Heading {
    pub fn of(draft: &Draft<'_>, arm: Arm) -> Self {
        let line = &draft.lines[arm.line];
        let last = line.vertices.len() - 1;
        let (near, far) = (line.distorted[arm.end], line.distorted[1 - arm.end]);
        // A short line is shared out between its two nodes.
        let skipped = if near + far <= last {
            near
        } else {
            (last * near + arm.end * (near + far - 1)) / (near + far)
        };
        let start = draft.vertex(arm, skipped);
        let span = BASELINE.at(start.radius) as usize;
        let end = (skipped + span).min(last.saturating_sub(far)).max(skipped);
        // If too few vertices are undistorted, some distorted ones must be used too.
        let lacking = (span / 2).saturating_sub(end - skipped);
        let (from, to) = (skipped.saturating_sub(lacking), (end + lacking).min(last));
        let away = (draft.vertex(arm, to).at - draft.vertex(arm, from).at).unit();
        let radius = (skipped..=end).map(|i| draft.vertex(arm, i).radius).sum::<f64>()
            / (end + 1 - skipped) as f64;
        Self { skipped, at: start.at, away, radius, is_reliable: lacking == 0 }
    }

    /// The turn that a stroke must make to come in along this arm and leave along another.
    pub fn bend_to(&self, other: &Self) -> f64 {
        let across = (other.at - self.at).unit();
        across.distance(-self.away) + across.distance(other.away)
    }
}

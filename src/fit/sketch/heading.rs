//! Where an arm runs, once it is clear of its junction.

use super::network::{Arm, Network};
use crate::geometry::Point;

#[derive(Clone, Copy)]
pub struct Heading {
    /// How many of the arm's vertices come before `at`.
    pub skipped: usize,
    pub at: Point,
    /// Of length 1.
    pub away: Point,
    pub radius: f64,
    /// Whether enough of the arm is clear of all junctions to show this.
    pub is_sure: bool,
}

impl Heading {
    pub fn of(network: &Network<'_>, arm: Arm) -> Self {
        let line = &network.lines[arm.line];
        let (last, near, far) =
            (line.vertices.len() - 1, line.doubtful[arm.end], line.doubtful[1 - arm.end]);
        // A short line is shared out between its two hubs.
        let skipped = if near + far <= last {
            near
        } else {
            (last * near + arm.end * (near + far - 1)) / (near + far)
        };
        let start = network.vertex(arm, skipped);
        let span = (1.5 * start.radius + 4.0) as usize;
        let end = (skipped + span).min(last.saturating_sub(far)).max(skipped);
        // Where too little of the arm can be trusted, more of it must serve.
        let lacking = (span / 2).saturating_sub(end - skipped);
        let (from, to) = (skipped.saturating_sub(lacking), (end + lacking).min(last));
        let away = (network.vertex(arm, to).at - network.vertex(arm, from).at).unit();
        let radius = (skipped..=end).map(|i| network.vertex(arm, i).radius).sum::<f64>()
            / (end + 1 - skipped) as f64;
        Self { skipped, at: start.at, away, radius, is_sure: lacking == 0 }
    }

    /// Roughly in radians: how much a stroke must turn to come in along this arm and leave along another.
    pub fn bend_to(&self, other: &Self) -> f64 {
        let across = (other.at - self.at).unit();
        across.distance(-self.away) + across.distance(other.away)
    }
}

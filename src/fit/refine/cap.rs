//! Whether a free end is round or cut square.

use super::matching::Foot;
use crate::fit::normal_equations::Pull;
use crate::fit::outline::Mark;
use crate::geometry::Point;

/// The outline's points straight ahead of a free end.
#[derive(Clone, Copy, Default)]
pub struct Cap {
    /// How far each lies beyond a flat cap, and beyond a round one.
    flat: Moments,
    round: Moments,
}

#[derive(Clone, Copy, Default)]
struct Moments {
    count: f64,
    sum: f64,
    squares: f64,
}

impl Moments {
    fn add(&mut self, value: f64) {
        *self = Self {
            count: self.count + 1.0,
            sum: self.sum + value,
            squares: self.squares + value * value,
        };
    }

    fn scatter(self) -> f64 {
        self.squares - self.sum * self.sum / self.count
    }
}

impl Cap {
    /// `forward` leads out of the stroke.
    pub fn add(&mut self, foot: &Foot, forward: Point, mark: &Mark) {
        let (ahead, aside, radius) =
            (foot.offset.dot(forward), foot.offset.cross(forward), foot.radius);
        if aside.abs() < radius - 0.4 && mark.outward.dot(forward) > -0.3 {
            self.flat.add(ahead - radius);
            self.round.add(ahead - (radius * radius - aside * aside).sqrt());
        }
    }

    /// If it is clearly flat, the pull on the end to lie one radius from it.
    pub fn flat(&self, forward: Point, roughness: f64) -> Option<Pull> {
        let Moments { count, sum, .. } = self.flat;
        (count >= 4.0 && self.flat.scatter() + roughness * count < 0.6 * self.round.scatter()).then(
            || {
                let mut pull = Pull::default();
                pull.add(forward, sum / count, count);
                pull
            },
        )
    }
}

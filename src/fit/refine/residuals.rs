//! What the outline says of each part of each stroke.

use std::ops::AddAssign;

use super::cap::Cap;
use super::iteration::Round;
use super::matching::{Foot, Matcher};
use crate::fit::normal_equations::Pull;
use crate::fit::outline::Mark;
use crate::fit::stroke::Stroke;

/// Any set of discs explains a stroke's sides, so its ends and corners say more about a pen.
const FAN_MISFIT: f64 = 4.0;

/// Beyond this an outline is not rough, but has a shape.
const ROUGHEST: f64 = 0.35;

/// Outline points, by their weight, and by that times how far they lie outside the ink so far.
#[derive(Clone, Copy, Default)]
pub struct Vote {
    pub weight: f64,
    pub force: f64,
}

impl AddAssign for Vote {
    fn add_assign(&mut self, other: Self) {
        self.weight += other.weight;
        self.force += other.force;
    }
}

/// What is known of one vertex.
#[derive(Clone, Copy, Default)]
pub struct Witness {
    /// Of the segment before it and the one after, to the left and to the right.
    pub sides: [[Vote; 2]; 2],
    /// To the left and to the right, without regard to precision.
    pub plain: [Vote; 2],
    /// Of the points that fan out round an end or a corner.
    fan: Pull,
    /// By how much a mitre explains those better than the pen's disc.
    mitring: f64,
}

impl Witness {
    /// From 0 towards 1: by how far the outline is from the pen's on both sides, beyond its noise.
    pub fn strain(&self, round: &Round<'_>) -> f64 {
        let [left, right] = self.plain;
        let miss = (left.force.abs() + right.force.abs()) / (left.weight + right.weight + 0.1);
        let excess = (miss * miss - 0.5 - 2.0 * round.roughness).max(0.0);
        excess / (1.0 + excess)
    }
}

/// What is known of one stroke.
#[derive(Clone, Copy)]
pub struct Testimony<'a> {
    pub witnesses: &'a [Witness],
    caps: &'a [Cap; 2],
}

impl Testimony<'_> {
    /// Where the outline would have an end or a corner, once its radius has grown.
    pub fn fan(&self, stroke: &Stroke, i: usize, growth: f64, round: &Round<'_>) -> Pull {
        let Witness { mut fan, mut mitring, .. } = self.witnesses[i];
        if stroke.is_closed && i == 0 {
            fan += self.witnesses[stroke.last()].fan;
            mitring += self.witnesses[stroke.last()].mitring;
        } else if stroke.is_end(i)
            && let Some(flat) =
                self.caps[usize::from(i > 0)].flat(stroke.outward(i), round.roughness)
        {
            fan = flat;
        }
        // The two lines alone place a mitred corner.
        if mitring > 0.2 + 10.0 * round.roughness { Pull::default() } else { fan.shortened(growth) }
    }
}

#[derive(Default)]
pub struct Evidence {
    witnesses: Vec<Witness>,
    /// Where each stroke's witnesses start, and where the last one's end.
    starts: Vec<usize>,
    /// For both ends of each stroke.
    caps: Vec<[Cap; 2]>,
    /// The sum of the squares by which the strokes miss the outline, none counting for more than 1.
    pub misfit: f64,
}

impl Evidence {
    pub fn gather(
        &mut self,
        strokes: &[Stroke],
        matcher: &mut Matcher,
        outline: &[Mark],
        round: &Round<'_>,
    ) {
        self.witnesses.clear();
        self.starts.clear();
        self.starts.push(0);
        for stroke in strokes {
            self.witnesses.resize(self.witnesses.len() + stroke.vertices.len(), Witness::default());
            self.starts.push(self.witnesses.len());
        }
        self.caps.clear();
        self.caps.resize(strokes.len(), Default::default());
        self.misfit = outline.len() as f64;
        let tolerance = 2.0 + 2.5 * round.roughness.sqrt();
        matcher.for_each_foot(strokes, outline, |mark, foot| {
            self.add(&strokes[foot.stroke], mark, foot, round, tolerance)
        });
    }

    pub fn of_stroke(&self, index: usize) -> Testimony<'_> {
        Testimony {
            witnesses: &self.witnesses[self.starts[index]..self.starts[index + 1]],
            caps: &self.caps[index],
        }
    }

    /// The variance of the misses from one stretch of the outline to the next. Where the pen is just
    /// a poor model they are large but alike, and that is no reason to smooth the lines.
    pub fn roughness(&self) -> f64 {
        // A few points are not enough to show any.
        let (mut sum, mut count) = (0.0, 5.0);
        for (here, ahead) in self.witnesses.iter().zip(self.witnesses.iter().skip(3)) {
            for (a, b) in
                here.plain.iter().zip(&ahead.plain).filter(|(a, b)| a.weight.min(b.weight) > 0.5)
            {
                let change = (a.force * b.weight - b.force * a.weight) / (a.weight * b.weight);
                (sum, count) = (sum + (change * change).min(2.0) / 2.0, count + 1.0);
            }
        }
        (1.2 * (sum / count - 0.04)).clamp(0.0, ROUGHEST)
    }

    pub fn strain(&self, round: &Round<'_>) -> f64 {
        self.witnesses.iter().map(|witness| witness.strain(round)).sum::<f64>()
            / self.witnesses.len() as f64
    }

    /// A point that misses by `tolerance` has a quarter of a say.
    #[inline]
    fn add(
        &mut self,
        stroke: &Stroke,
        mark: &Mark,
        foot: &Foot,
        round: &Round<'_>,
        tolerance: f64,
    ) {
        let direction = foot.offset * (1.0 / foot.distance.max(1e-9));
        let (miss, facing) = (foot.distance - foot.radius, direction.dot(mark.outward));
        // It belongs to the far side of a gap.
        if facing < -0.5 {
            return;
        }
        let misfit = (miss * miss).min(1.0);
        self.misfit -= 1.0 - misfit;
        // Ink that no line explains may be a blot or a serif, but no pen leaves paper uncovered.
        let tolerance = (tolerance + round.doubt * (foot.radius / 2.0 + 1.0))
            * if miss < 0.0 { 1.5 } else { 1.0 };
        let fading = tolerance * tolerance / (tolerance * tolerance + miss * miss);
        let trust = fading * fading;
        // A point may lie anywhere between its two pixels, so it is most telling where the outline
        // runs from one to the other.
        let variance = mark.slack * facing * mark.slack * facing / 3.0;
        let noise = 0.03 + round.roughness + 0.1 * round.doubt;
        let weight = trust * (noise + 0.06) / (noise + variance);

        let (i, witnesses) = (
            foot.vertex + usize::from(foot.share > 0.5),
            &mut self.witnesses[self.starts[foot.stroke]..],
        );
        if (foot.share == 0.0 || foot.share == 1.0)
            && (stroke.is_end(i) || stroke.vertices[i].is_corner)
        {
            if stroke.is_end(i) {
                self.caps[foot.stroke][usize::from(i > 0)].add(foot, stroke.outward(i), mark);
            } else {
                // The lines are taken from further back, where the corner has not bent them.
                let near = |by: isize| stroke.vertices[stroke.step(i, by)].at;
                let aside = |way: isize| {
                    (near(5 * way) - near(2 * way)).unit().cross(mark.at - near(2 * way)).abs()
                };
                let mitre_miss = aside(-1).max(aside(1)) - foot.radius;
                witnesses[i].mitring += miss * miss - mitre_miss * mitre_miss;
            }
            self.misfit += FAN_MISFIT * misfit;
            return witnesses[i].fan.add(direction, miss, weight);
        }
        let segment = stroke.vertices[foot.vertex + 1].at - stroke.vertices[foot.vertex].at;
        let side = usize::from(segment.cross(foot.offset) > 0.0);
        for (end, share) in [1.0 - foot.share, foot.share].into_iter().enumerate() {
            let vote = |weight: f64| Vote { weight: weight * share, force: weight * share * miss };
            witnesses[foot.vertex + end].sides[1 - end][side] += vote(weight);
            witnesses[foot.vertex + end].plain[side] += vote(trust);
        }
    }
}

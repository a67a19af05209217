//! A smooth line of many points as a few lines and cubic curves (after Schneider, 1990).

use super::Point;
use super::path::is_closed;

/// The chord of 20 degrees. A point that turns this much, and far more than its neighbours, is a corner.
const CORNER: f64 = 0.35;

/// The chord of 4 degrees, which the eye does not take for a corner.
const KINK: f64 = 0.07;

/// How often the points are matched anew with places on a curve that nearly fits.
const REFINEMENTS: usize = 3;

/// A segment of a path. It starts where the segment before it ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Curve {
    /// A straight line to this point.
    Line(Point),
    /// A cubic Bézier curve: two control points, and its end.
    Cubic([Point; 3]),
}

impl Curve {
    /// The segment's last point.
    pub fn end(self) -> Point {
        let (Self::Line(end) | Self::Cubic([_, _, end])) = self;
        end
    }
}

/// Fits lines and curves to points. One of them ends at each of the `joints`, which are indices in
/// rising order.
pub fn curves(points: &[Point], joints: &[usize], tolerance: f64) -> Vec<Curve> {
    let mut fitter = Fitter { points, tolerance, shares: Vec::new(), curves: Vec::new() };
    let mut first = 0;
    let mut joints = joints.iter().peekable();
    for i in 1..points.len() {
        if joints.next_if_eq(&&i).is_some() || i + 1 == points.len() || fitter.is_corner(i) {
            fitter.fit(first, i);
            first = i;
        }
    }
    fitter.curves
}

struct Fitter<'a> {
    points: &'a [Point],
    tolerance: f64,
    /// For each point of the stretch at hand, its place on the curve, from 0 to 1.
    shares: Vec<f64>,
    curves: Vec<Curve>,
}

struct Miss {
    index: usize,
    distance: f64,
}

impl Fitter<'_> {
    /// The directions into a point and out of it. An end has only one.
    fn steps(&self, i: usize) -> [Point; 2] {
        let points = self.points;
        let last = points.len() - 1;
        let step = |to: usize| (points[to] - points[to - 1]).unit();
        match i {
            _ if (i == 0 || i == last) && is_closed(points) => [step(last), step(1)],
            0 => [step(1); 2],
            _ => [step(i), step(last.min(i + 1))],
        }
    }

    fn is_corner(&self, i: usize) -> bool {
        let turn = |i: usize| {
            let [into, out] = self.steps(i);
            into.distance(out)
        };
        let beside = || turn(i.saturating_sub(1).max(1)) + turn((i + 1).min(self.points.len() - 1));
        turn(i) > CORNER && turn(i) > beside().min(2.0 * CORNER)
    }

    /// The tangent at a point. `side` is 0 for the segment that ends there, and 1 for the next one.
    fn tangent(&self, i: usize, side: usize) -> Point {
        let steps = self.steps(i);
        if self.is_corner(i) { steps[side] } else { (steps[0] + steps[1]).unit() }
    }

    fn fit(&mut self, first: usize, last: usize) {
        let stretch = &self.points[first..=last];
        let (start, end) = (stretch[0], stretch[last - first]);
        let between = &stretch[1..last - first];
        let chord = (end - start).unit();
        let tangents = [self.tangent(first, 1), -self.tangent(last, 0)];
        // Within a bend, even a short line would show as two kinks.
        let is_in_line = chord.distance(tangents[0]).max(chord.distance(-tangents[1])) < KINK;
        let is_close = |point: &Point| point.offset_from(start, end) <= self.tolerance;
        if between.is_empty() || (is_in_line && between.iter().all(is_close)) {
            return self.curves.push(Curve::Line(end));
        }
        let length = share_by_length(stretch, &mut self.shares);
        let mut worst = 0;
        for _ in 0..REFINEMENTS {
            let cubic = Cubic::through(stretch, &self.shares, tangents, length);
            let miss = cubic.match_up(stretch, &mut self.shares);
            if miss.distance <= self.tolerance {
                return self.curves.push(Curve::Cubic([cubic.0[1], cubic.0[2], end]));
            }
            worst = miss.index;
            if miss.distance > 6.0 * self.tolerance {
                break;
            }
        }
        // The split stays within the middle half, or a spiral would be scanned again for each turn.
        let margin = ((last - first) / 4).max(1);
        let middle = (first + worst).clamp(first + margin, last - margin);
        self.fit(first, middle);
        self.fit(middle, last);
    }
}

/// Gives each point its share of the length so far (chord-length parameters), and returns the length.
fn share_by_length(points: &[Point], shares: &mut Vec<f64>) -> f64 {
    let mut length = 0.0;
    shares.clear();
    shares.push(0.0);
    shares.extend(points.windows(2).map(|pair| {
        length += pair[0].distance(pair[1]);
        length
    }));
    for share in shares {
        *share /= length;
    }
    length
}

struct Cubic([Point; 4]);

impl Cubic {
    /// Least squares for the lengths of the two handles.
    fn through(points: &[Point], shares: &[f64], tangents: [Point; 2], length: f64) -> Self {
        let (start, end) = (points[0], points[points.len() - 1]);
        // This weak prior for handles of a third of the length decides where there are few points.
        const PRIOR: f64 = 1e-3;
        let (mut aa, mut ab, mut bb) = (PRIOR, 0.0, PRIOR);
        let (mut a_gap, mut b_gap) = (PRIOR * length / 3.0, PRIOR * length / 3.0);
        for (&point, &t) in points.iter().zip(shares) {
            let weights = bernstein(t);
            let (a, b) = (tangents[0] * weights[1], tangents[1] * weights[2]);
            let gap = point - start.towards(end, weights[2] + weights[3]);
            (aa, ab, bb) = (aa + a.dot(a), ab + a.dot(b), bb + b.dot(b));
            (a_gap, b_gap) = (a_gap + a.dot(gap), b_gap + b.dot(gap));
        }
        let determinant = aa * bb - ab * ab;
        let handle = |numerator: f64| (numerator / determinant).clamp(length / 20.0, length * 0.7);
        let (a, b) = (handle(a_gap * bb - b_gap * ab), handle(b_gap * aa - a_gap * ab));
        Self([start, start + tangents[0] * a, end + tangents[1] * b, end])
    }

    fn at(&self, t: f64) -> Point {
        self.0.iter().zip(bernstein(t)).map(|(&point, weight)| point * weight).sum()
    }

    fn velocity(&self, t: f64) -> Point {
        let [a, b, c, d] = self.0;
        (b - a).towards(c - b, t).towards((c - b).towards(d - c, t), t) * 3.0
    }

    /// Moves each share towards the curve's nearest place, and finds the point that is farthest off.
    fn match_up(&self, points: &[Point], shares: &mut [f64]) -> Miss {
        let mut worst = Miss { index: 0, distance: 0.0 };
        for (index, (&point, share)) in points.iter().zip(shares).enumerate() {
            let velocity = self.velocity(*share);
            let step = (point - self.at(*share)).dot(velocity) / (velocity.dot(velocity) + 1e-9);
            *share = (*share + step).clamp(0.0, 1.0);
            let gap = point - self.at(*share);
            if gap.dot(gap) > worst.distance * worst.distance {
                worst = Miss { index, distance: gap.length() };
            }
        }
        worst
    }
}

fn bernstein(t: f64) -> [f64; 4] {
    let s = 1.0 - t;
    [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t]
}

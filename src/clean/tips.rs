//! The ends of a shape's strokes, and the directions in which they point.

use crate::geometry::Point;
use crate::lines::flat::graph::{Branch, BranchKind, Graph};
use crate::lines::flat::prune::remove_bumps;
use crate::raster::bitmap::Clearance;
use crate::{Algorithm, Bitmap, Cancel, Error, Options};

/// Tuned: a dash whose ink is less elongated than this has no direction. The elongation is 0 for a
/// disc and 1 for a line. A lower value gives dots a chance direction, and a higher one ignores
/// short dashes.
const LEAST_ELONGATION: f64 = 0.2;

#[derive(Clone, Copy)]
pub struct Tip {
    /// A point in the middle of the stroke, just before its end.
    pub at: Point,
    /// The point behind `at` from which the stroke has its full width. It may be `at` itself.
    pub root: Point,
    /// The unit vector in which the end points.
    pub onward: Point,
    /// Half the stroke's width, in pixels.
    pub radius: f64,
    /// The index of the branch that it ends.
    pub line: usize,
    /// About how long the ink of that branch is, in pixels.
    pub length: f64,
}

/// How much of a line's end may hook towards a corner of its stroke, and so is not trusted.
#[derive(Clone, Copy)]
pub enum Hook {
    /// One radius, which suits round and square ends.
    Short,
    /// Four radii, which suits ends that are cut at a slant too.
    Long,
}

impl Tip {
    /// How far the ink goes on beyond the tip, in its direction.
    pub fn distance_to_rim(&self, shape: &Bitmap) -> f64 {
        shape.reach(self.at, self.onward, 6.0 * self.radius + 4.0)
    }

    /// Moves straight on, to one radius before the ink ends.
    fn near_the_rim(self, shape: &Bitmap) -> Self {
        let step = (self.distance_to_rim(shape) - self.radius).max(0.0);
        Self { at: self.at + self.onward * step, ..self }
    }
}

pub fn of(shape: &Bitmap, hook: Hook, cancel: &Cancel) -> Result<Vec<Tip>, Error> {
    let mut skeleton = shape.try_clone()?;
    let options = Options { cancel: cancel.clone(), ..Options::default() };
    (Algorithm::default().run)(&mut skeleton, &options)?;
    let graph = Graph::of_trace(&remove_bumps(&mut skeleton, shape, cancel)?.trace)?;
    let mut clearance = Clearance::in_shape(shape);
    let mut tips = Vec::new();
    for (line, branch) in graph.branches().enumerate() {
        cancel.check()?;
        let last = branch.points.len() - 1;
        let middle = branch.points[branch.points.len() / 2];
        let radius = clearance.disc_radius(middle);
        let whole = Tip {
            at: middle,
            root: middle,
            onward: Point::default(),
            radius,
            line,
            length: last as f64 + 2.0 * radius,
        };
        let mut tip_at = |end: usize| {
            let tip = of_a_line(&branch, end, whole, hook, &mut clearance);
            match hook {
                Hook::Short => tip,
                Hook::Long => tip.near_the_rim(shape),
            }
        };
        match branch.kind {
            BranchKind::Dot | BranchKind::EndEnd if (last as f64) < 3.0 * radius + 2.0 => {
                let reach = last as f64 / 1.4 + 2.0 * radius + 1.0;
                if let Some(both) = of_a_dash(shape, whole, reach) {
                    tips.extend(both);
                }
            }
            BranchKind::EndEnd => tips.extend([0, last].map(tip_at)),
            BranchKind::EndJunction => tips.push(tip_at(0)),
            _ => {}
        }
    }
    Ok(tips)
}

/// The tip at the point `end` of a branch. `whole` describes the middle of the branch.
fn of_a_line(
    branch: &Branch<'_>,
    end: usize,
    whole: Tip,
    hook: Hook,
    clearance: &mut Clearance<'_>,
) -> Tip {
    let last = branch.points.len() - 1;
    let back = |steps: usize| branch.points[end.abs_diff(steps.min(last))];
    let (radius, radii) = match hook {
        Hook::Short => (clearance.disc_radius(back(3)), 1),
        Hook::Long => (whole.radius, 4),
    };
    let hook = (radii * radius as usize).min(last / 3);
    let at = back(hook);
    let behind = back(hook + 2 * radius as usize + 6);
    Tip { at, onward: (at - behind).unit(), radius: clearance.disc_radius(at), root: at, ..whole }
}

/// The two tips of a dash, unless it is nearly round. Its skeleton is too short to show a
/// direction, so the principal axis of the ink within `reach` is used.
fn of_a_dash(shape: &Bitmap, whole: Tip, reach: f64) -> Option<[Tip; 2]> {
    let Tip { at: middle, radius, .. } = whole;
    let span = |at: f64| (at - reach) as usize..=(at + reach) as usize;
    let around = span(middle.y).flat_map(|y| span(middle.x).map(move |x| (x, y)));
    let ink = around.filter(|&(x, y)| shape.get(x, y)).map(Point::of_pixel);
    // Only ink that a straight line through the shape reaches belongs to this dash. For a large
    // dash, a sample of the pixels is enough.
    let own: Vec<_> = ink
        .step_by(1 + (radius * radius) as usize / 64 * 2)
        .filter(|&point| shape.holds_line(middle, point))
        .collect();
    let centre = own.iter().copied().sum::<Point>() / own.len() as f64;
    let offsets = || own.iter().map(|&point| point - centre);
    let doubled: Point = offsets().map(Point::squared).sum();
    let onward = Point::principal_axis(offsets());
    let is_oblong = doubled.length()
        > LEAST_ELONGATION * offsets().map(|offset| offset.dot(offset)).sum::<f64>();
    let at = if shape.holds(centre) { centre } else { middle };
    is_oblong.then(|| [onward, -onward].map(|onward| Tip { at, root: at, onward, ..whole }))
}

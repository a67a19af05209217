//! The ends of a shape's strokes, and the directions in which they point.

use crate::bitmap::Clearance;
use crate::geometry::Point;
use crate::graph::{Branch, BranchKind, Graph};
use crate::prune::remove_bumps;
use crate::{Algorithm, Bitmap, Error, Options};

/// Tuned: a dash whose ink is less elongated than this has no direction. The elongation is 0 for a
/// disc and 1 for a line. A lower value gives dots a chance direction, and a higher one ignores
/// short dashes.
const LEAST_ELONGATION: f64 = 0.2;

#[derive(Clone, Copy)]
pub struct Tip {
    /// A point in the middle of the stroke, just before its end.
    pub at: Point,
    /// The unit vector in which the end points.
    pub onward: Point,
    /// Half the stroke's width, in pixels.
    pub radius: f64,
}

pub fn of(shape: &Bitmap) -> Result<Vec<Tip>, Error> {
    let mut skeleton = shape.try_clone()?;
    (Algorithm::default().run)(&mut skeleton, &Options::default())?;
    let graph = Graph::of_trace(&remove_bumps(&mut skeleton, shape)?.trace)?;
    let mut clearance = Clearance::in_shape(shape);
    let mut tips = Vec::new();
    for branch in graph.branches() {
        let last = branch.points.len() - 1;
        let middle = branch.points[branch.points.len() / 2];
        let radius = clearance.disc_radius(middle);
        match branch.kind {
            BranchKind::Dot | BranchKind::EndEnd if (last as f64) < 3.0 * radius + 2.0 => {
                let reach = last as f64 / 1.4 + 2.0 * radius + 1.0;
                if let Some(both) = of_a_dash(shape, middle, radius, reach) {
                    tips.extend(both);
                }
            }
            BranchKind::EndEnd => {
                tips.extend([0, last].map(|end| of_a_line(&branch, end, &mut clearance)))
            }
            BranchKind::EndJunction => tips.push(of_a_line(&branch, 0, &mut clearance)),
            _ => {}
        }
    }
    Ok(tips)
}

/// The tip at the point `end` of a branch. The last pixels may hook towards a corner of the stroke,
/// so they are skipped.
fn of_a_line(branch: &Branch<'_>, end: usize, clearance: &mut Clearance<'_>) -> Tip {
    let last = branch.points.len() - 1;
    let back = |steps: usize| branch.points[end.abs_diff(steps.min(last))];
    let radius = clearance.disc_radius(back(3));
    let hook = (radius as usize).min(last / 3);
    let at = back(hook);
    let behind = back(hook + 2 * radius as usize + 6);
    Tip { at, onward: (at - behind).unit(), radius: clearance.disc_radius(at) }
}

/// The two tips of a dash, unless it is nearly round. Its skeleton is too short to show a
/// direction, so the principal axis of the ink within `reach` is used.
fn of_a_dash(shape: &Bitmap, middle: Point, radius: f64, reach: f64) -> Option<[Tip; 2]> {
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
    is_oblong.then(|| [onward, -onward].map(|onward| Tip { at, onward, radius }))
}

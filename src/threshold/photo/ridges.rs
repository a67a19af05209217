//! Finds lines by their curvature, as Steger's line detector does (1998).
//!
//! The Hessian's lower eigenvalue is the curvature across a line. It needs no edge, so it finds a
//! hairline too. And it hardly feels a darker line that this one meets, since that one bends the
//! depth in the other direction.

use super::field::Field;
use crate::vectorised;

/// A ridge may curve up along itself by this many times its curvature across. Tuned: less breaks a
/// line where it fades, and more joins two strokes by the saddle between them.
const SADDLE: f32 = 1.5;

/// How much each pixel curves down across its line. It is 0 where there is no ridge, and has a minus
/// sign at a saddle.
pub fn curvature(smooth: &Field) -> Field {
    let mut ridges = Field::new(smooth.width, smooth.height);
    if smooth.width > 2 {
        vectorised!(for (y, row) in ridges.rows_mut().enumerate() {
            curve_row([smooth.row(y.saturating_sub(1)), smooth.row(y), smooth.row(y + 1)], row);
        });
    }
    ridges
}

/// Takes a row of the field between its two neighbours.
#[inline(always)]
fn curve_row(rows: [&[f32]; 3], ridges: &mut [f32]) {
    let inner = ridges.len() - 2;
    let shifted = |row: usize| [0, 1, 2].map(|shift| &rows[row][shift..][..inner]);
    let [north_west, north, north_east] = shifted(0);
    let [west, middle, east] = shifted(1);
    let [south_west, south, south_east] = shifted(2);
    for (x, ridge) in ridges[1..][..inner].iter_mut().enumerate() {
        let xx = east[x] + west[x] - 2.0 * middle[x];
        let yy = south[x] + north[x] - 2.0 * middle[x];
        let xy = ((north_west[x] + south_east[x]) - (north_east[x] + south_west[x])) / 4.0;
        let mean = (xx + yy) / 2.0;
        let half_difference = (xx - yy) / 2.0;
        let spread = (half_difference * half_difference + xy * xy).sqrt();
        let across = (spread - mean).max(0.0);
        let along = spread + mean;
        *ridge = if along < SADDLE * across { across } else { -across };
    }
    ridges[0] = ridges[1];
    ridges[inner + 1] = ridges[inner];
}

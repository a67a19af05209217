//! Tests whether the visible area of an image is a sheet with a drawing on it, or is itself the
//! drawing. The margin is the edge of the visible area.

use super::image::{Level, Tones};
use super::otsu::otsu;
use crate::Bitmap;

/// A patch is broad if its outline is at most this many times that of a square of the same area.
/// Tuned: a lower value misses long or turned sheets, and a higher one takes thick strokes for a
/// sheet.
const LONGEST_OUTLINE: f64 = 2.0;

/// Ink keeps off the margin if it is this many times less likely than paper to lie there. Tuned: a
/// lower value takes drawings in two inks for sheets, and a higher one misses sheets whose ink
/// reaches the edge here and there.
const MARGIN_RATIO: f64 = 8.0;

/// The largest visible area that counts as an icon, in pixels. Tuned: a lower value takes shaded
/// icons for sheets, and a higher one takes small stained sheets for icons.
const LARGEST_ICON: f64 = 64.0 * 64.0;

/// Two classes run into one another if their contrast is under this many of the paper's standard
/// deviations. Tuned: a lower value misses shading, and a higher one takes grainy paper for it.
const SHADING_CONTRAST: f64 = 5.0;

/// The largest share of a stained sheet that is ink. Tuned: a lower value takes dense drawings for
/// shaded objects, and a higher one takes shaded objects for sheets.
const MOST_INK: f64 = 0.4;

/// Ink lies on the paper if it touches the paper over this many times as much as it touches the
/// margin. Tuned: a lower value takes two inks side by side for a sheet, and a higher one misses
/// ink that runs along a sheet's edge.
const PAPER_TO_MARGIN: f64 = 1.5;

/// Statistics of the visible pixels, which Otsu's threshold divides into two classes. The rarer
/// class is called the ink, and the other the paper.
pub struct SheetStats {
    ink: ClassStats,
    paper: ClassStats,
    /// The number of sides that a pixel of ink shares with a pixel of paper.
    shared_sides: f64,
}

/// The number of pixels in one class, and the sums of their tones and of the squares of their
/// tones.
#[derive(Clone, Copy, Default)]
struct ClassStats {
    area: f64,
    sum: f64,
    squares: f64,
    /// The number of pixels that touch the margin, at a side or at a corner.
    near_margin: f64,
    /// The number of pixels that share a side with the margin.
    on_margin: f64,
}

impl SheetStats {
    pub fn of(tones: &dyn Tones, visible: &Bitmap, levels: &[Level]) -> Self {
        // These bits of a neighbourhood are the four neighbours that share a side with the pixel.
        const SIDES: u8 = 0b0101_0101;
        let threshold = otsu(levels);
        let mut dark = ClassStats::default();
        let mut light = ClassStats::default();
        let mut shared_sides = 0.0;
        let mut above = Vec::new();
        let mut row = Vec::new();
        for y in 0..visible.height() {
            tones.copy_row(y, &mut row);
            for x in visible.runs(y).flatten() {
                let is_light = row[x] > threshold;
                let around = visible.neighbours(x, y);
                let class = if is_light { &mut light } else { &mut dark };
                class.area += 1.0;
                class.sum += row[x];
                class.squares += row[x] * row[x];
                class.near_margin += f64::from(around != u8::MAX);
                class.on_margin += f64::from(around & SIDES != SIDES);
                let differs = |other: f64| (other > threshold) != is_light;
                shared_sides += f64::from(visible.get(x + 1, y) && differs(row[x + 1]));
                shared_sides += f64::from(visible.get(x, y.wrapping_sub(1)) && differs(above[x]));
            }
            std::mem::swap(&mut above, &mut row);
        }
        let (ink, paper) = if dark.area < light.area { (dark, light) } else { (light, dark) };
        Self { ink, paper, shared_sides }
    }

    /// The difference between the mean tones of ink and paper.
    pub fn contrast(&self) -> f64 {
        (self.ink.sum / self.ink.area - self.paper.sum / self.paper.area).abs()
    }

    /// Whether the two classes are only the light and shade of one object, whose tones run into one
    /// another. The tones of stained paper do that too, but a sheet is larger than an icon, and has
    /// far less ink than paper.
    pub fn is_shading(&self) -> bool {
        let ClassStats { area, sum, squares, .. } = self.paper;
        let deviation = (squares / area - (sum / area).powi(2)).sqrt();
        let whole = self.ink.area + area;
        deviation > self.contrast() / SHADING_CONTRAST
            && (whole <= LARGEST_ICON || self.ink.area > MOST_INK * whole)
    }

    pub fn ink_keeps_off_the_margin(&self) -> bool {
        let share = |class: ClassStats| class.near_margin / class.area;
        MARGIN_RATIO * share(self.ink) < share(self.paper)
    }

    /// Whether the visible area is a compact patch, rather than strokes.
    pub fn is_broad(&self) -> bool {
        let area = self.ink.area + self.paper.area;
        let outline = self.ink.on_margin + self.paper.on_margin;
        outline <= LONGEST_OUTLINE * 4.0 * area.sqrt()
    }

    /// Whether the area is broad and the ink is mostly surrounded by paper. Two inks side by side
    /// fail this test: each touches the margin at least as much as it touches the other.
    pub fn ink_lies_on_a_broad_patch(&self) -> bool {
        self.is_broad() && self.shared_sides > PAPER_TO_MARGIN * self.ink.on_margin
    }
}

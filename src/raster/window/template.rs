//! Patterns of neighbours, written as small pictures.

use super::{Lanes, Window};

/// A condition on the eight neighbours. Each field has a bit for each neighbour, in the order of
/// [`Window::ring`]. A constant template compiles to just the operations that it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Template {
    ones: u8,
    zeros: u8,
    not_all_ones: u8,
}

impl Template {
    /// Parses a picture of the form `row/row/row`. `1` is object, `0` is background and `.` is
    /// either. Of the cells marked `y`, at least one is background. The centre is always object,
    /// whatever stands there.
    pub const fn new(picture: &str) -> Self {
        // The index in `picture` of each neighbour, clockwise from the north.
        const RING: [usize; 8] = [1, 2, 6, 10, 9, 8, 4, 0];
        let mut template = Self { ones: 0, zeros: 0, not_all_ones: 0 };
        let mut i = 0;
        while i < 8 {
            match picture.as_bytes()[RING[i]] {
                b'1' => template.ones |= 1 << i,
                b'0' => template.zeros |= 1 << i,
                b'y' => template.not_all_ones |= 1 << i,
                cell => assert!(cell == b'.'),
            }
            i += 1;
        }
        template
    }

    /// The template after this many quarter turns clockwise.
    #[inline(always)]
    pub const fn turned(self, quarters: u32) -> Self {
        Self {
            ones: self.ones.rotate_left(2 * quarters),
            zeros: self.zeros.rotate_left(2 * quarters),
            not_all_ones: self.not_all_ones.rotate_left(2 * quarters),
        }
    }
}

impl<L: Lanes> Window<L> {
    #[inline(always)]
    pub fn matches(&self, template: Template) -> L {
        // With masks in place of branches, a template that is read at run time is fast too.
        let mut fits = self.c;
        let mut some_zero = self.all_if(template.not_all_ones == 0);
        for (i, &cell) in self.ring().iter().enumerate() {
            let flipped = cell ^ self.all_if(template.zeros >> i & 1 == 1);
            fits = fits & (flipped | self.all_if((template.ones | template.zeros) >> i & 1 == 0));
            some_zero = some_zero | (!cell & self.all_if(template.not_all_ones >> i & 1 == 1));
        }
        fits & some_zero
    }

    /// Sets every lane if `condition` holds, and none otherwise.
    #[inline(always)]
    fn all_if(&self, condition: bool) -> L {
        if condition { self.c | !self.c } else { self.c & !self.c }
    }

    #[inline(always)]
    pub fn matches_any_turn(&self, template: Template) -> L {
        self.matches(template)
            | self.matches(template.turned(1))
            | self.matches(template.turned(2))
            | self.matches(template.turned(3))
    }
}

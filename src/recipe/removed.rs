//! Counts the loops and the spurs that a fit has taken out of a skeleton.

use std::iter::Sum;

use super::Note;

/// What a fit may remove from a graph. Both counts follow from the degrees of its nodes.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// Twice the number of branches beyond the number of nodes. Each loop adds 2.
    surplus: i64,
    /// The free ends. A dot has two, as the short line has that it may stand for.
    ends: i64,
}

impl Tally {
    /// A dot has the degree 0.
    pub fn of(degrees: impl Iterator<Item = usize>) -> Self {
        let of_a_node = |degree: i64| Self { surplus: degree - 2, ends: (2 - degree).max(0) };
        degrees.map(|degree| of_a_node(degree as i64)).sum()
    }

    /// What this graph has beyond the `fitted` one.
    pub fn less(self, fitted: Self) -> Self {
        Self {
            surplus: (self.surplus - fitted.surplus).max(0),
            ends: (self.ends - fitted.ends).max(0),
        }
    }

    /// The note for what was removed, if anything was.
    pub fn note(self) -> Option<Note> {
        let (loops, spurs) = (self.surplus as u64 / 2, self.ends as u64);
        (loops + spurs > 0).then_some(Note::FitRemoved { loops, spurs })
    }
}

impl Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        let add = |a: Self, b: Self| Self { surplus: a.surplus + b.surplus, ends: a.ends + b.ends };
        tallies.fold(Self::default(), add)
    }
}

//! The numbers in the names of slices.

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Whole,
    /// A point or a comma between digits starts a fraction.
    Decimals,
}

pub struct Name(Vec<Number>);

struct Number {
    /// The text between the number before and this one, in lower case and without signs at its end.
    lead: Vec<u8>,
    /// How many dashes stand right before the digits.
    dashes: usize,
    magnitude: f64,
}

impl Name {
    pub fn parse(mut name: &[u8], notation: Notation) -> Self {
        let digits_in = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let mut numbers = Vec::new();
        while let Some(start) = name.iter().position(u8::is_ascii_digit) {
            let (lead, rest) = name.split_at(start);
            let mut length = digits_in(rest);
            if notation == Notation::Decimals
                && let [b'.' | b',', fraction @ ..] = &rest[length..]
                && let digits @ 1.. = digits_in(fraction)
            {
                length += 1 + digits;
            }
            let signs = lead.iter().rev().take_while(|byte| b"+-".contains(byte));
            let digits = String::from_utf8_lossy(&rest[..length]).replace(',', ".");
            numbers.push(Number {
                lead: lead[..start - signs.clone().count()].to_ascii_lowercase(),
                dashes: signs.filter(|&&sign| sign == b'-').count(),
                magnitude: digits.parse().unwrap_or(0.0),
            });
            name = &rest[length..];
        }
        Self(numbers)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The number at one place in each name. A dash is a minus sign unless every name has it, as in
    /// `slice-1` and `slice-2`.
    pub fn column(names: &[Self], place: usize) -> Vec<Option<f64>> {
        let numbers = names.iter().map(|name| name.0.get(place));
        let fewest = numbers.clone().flatten().map(|number| number.dashes).min().unwrap_or(0);
        let signed = |number: &Number| {
            if number.dashes > fewest { -number.magnitude } else { number.magnitude }
        };
        numbers.map(|number| number.map(signed)).collect()
    }

    /// Whether all names have a number at this place, and the same text before it.
    pub fn agree_before(names: &[Self], place: usize) -> bool {
        let leads = |name: &Self| {
            let numbers = name.0.get(..=place)?;
            Some(Vec::from_iter(numbers.iter().map(|number| number.lead.clone())))
        };
        let first = names.first().and_then(leads);
        first.is_some() && names.iter().all(|name| leads(name) == first)
    }
}

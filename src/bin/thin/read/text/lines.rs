//! Numbered lines, walked as often as needed rather than listed, since a list can outweigh its text.

#[derive(Clone, Copy)]
pub struct Lines<'a> {
    /// Its lines end in `\n` or `\r`, but for the last.
    text: Option<&'a str>,
    /// Counted from 1.
    first: usize,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { text: Some(text), first: 1 }
    }

    pub fn iter(self) -> impl Iterator<Item = Line<'a>> + Clone {
        (self.first..).zip(self.texts()).map(|(number, text)| Line { number, text })
    }

    pub fn texts(self) -> impl DoubleEndedIterator<Item = &'a str> + Clone {
        self.text.into_iter().flat_map(|text| text.split(['\n', '\r']))
    }

    pub fn first(self) -> &'a str {
        self.texts().next().unwrap_or_default()
    }

    /// Without the blank lines above and below.
    pub fn without_margins(self, is_blank: impl Fn(&str) -> bool) -> Self {
        let above = self.texts().take_while(|line| is_blank(line));
        let below = self.texts().rev().take_while(|line| is_blank(line));
        let start: usize = above.clone().map(|line| line.len() + 1).sum();
        let cut: usize = below.map(|line| line.len() + 1).sum();
        let text = self.text.and_then(|text| text.get(start..text.len().checked_sub(cut)?));
        Self { text, first: self.first + above.count() }
    }
}

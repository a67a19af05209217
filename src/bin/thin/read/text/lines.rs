//! Numbered lines of text. They are split anew on each use, since a list of them can take more
//! memory than the text.

#[derive(Clone, Copy)]
pub struct TextLines<'a> {
    /// The text, or `None` if there are no lines. Each line but the last ends in `\n` or `\r`.
    text: Option<&'a str>,
    /// The number of the first line, counted from 1.
    first: usize,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

impl<'a> TextLines<'a> {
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

    /// Drops the blank lines at the top and at the bottom.
    pub fn without_margins(self, is_blank: impl Fn(&str) -> bool) -> Self {
        let above = self.texts().take_while(|line| is_blank(line));
        let below = self.texts().rev().take_while(|line| is_blank(line));
        let start: usize = above.clone().map(|line| line.len() + 1).sum();
        let cut: usize = below.map(|line| line.len() + 1).sum();
        let text = self.text.and_then(|text| text.get(start..text.len().checked_sub(cut)?));
        Self { text, first: self.first + above.count() }
    }
}

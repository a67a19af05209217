//! The cells of a grid, as spreadsheets and NumPy write them.

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    /// Each occurrence of this character ends a cell.
    Each(char),
    /// Any amount of white space ends a cell.
    Spaces,
}

impl Separator {
    pub fn used_in<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Self {
        let is_used = |&c: &char| lines.clone().any(|line| line.trim().contains(c));
        [';', '\t', ','].into_iter().find(is_used).map_or(Self::Spaces, Self::Each)
    }

    /// Splits a line into cells. Empty cells at the end of the line are dropped.
    pub fn cells(self, line: &str) -> impl Iterator<Item = &str> {
        let separates = move |c: char| match self {
            Self::Each(separator) => c == separator,
            Self::Spaces => c.is_whitespace(),
        };
        let cells = line.trim_end_matches(is_filler).split(separates);
        let kept = cells.filter(move |cell| self != Self::Spaces || !cell.is_empty());
        kept.map(|cell| cell.trim().trim_matches('"'))
    }
}

/// If the text starts with a line such as Excel's `sep=;`, returns the text with that line blank,
/// and with a separator that [`Separator::used_in`] finds.
pub fn without_separator_line(text: &str) -> Option<String> {
    let (line, rest) = text.split_at(text.find(['\n', '\r'])?);
    let mut named = line.trim_start_matches('"').strip_prefix("sep=")?.chars();
    let separator = named.next()?;
    let is_known = [';', '\t', ',', ' '].contains(&separator);
    let plain = || if is_known { rest.into() } else { rest.replace(separator, ";") };
    named.all(|c| c == '"' || is_filler(c)).then(plain)
}

/// Whether a character is white space or a separator, and so can be ignored at the end of a line.
pub fn is_filler(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// Parses a number, which may have a decimal point or a decimal comma.
pub fn number(cell: &str) -> Option<f64> {
    match cell.as_bytes() {
        &[digit @ b'0'..=b'9'] => Some((digit - b'0').into()),
        // `01` would pass for the number 1, but is more likely two pixels.
        [b'0', b'0'..=b'9', ..] => None,
        _ if cell.contains(',') => cell.replace(',', ".").parse().ok(),
        _ => cell.parse().ok(),
    }
}

/// Shortens and quotes a cell for a message.
pub fn quoted(cell: &str) -> String {
    format!("{:?}", cell.chars().take(24).collect::<String>())
}

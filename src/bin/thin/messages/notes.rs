//! What the user should know about a file, kept until it is that file's turn to speak.

#[derive(Default)]
pub struct Notes {
    /// Notes and warnings, which `--quiet` silences.
    pub remarks: Vec<String>,
    /// What `--check` and `--verify` found.
    pub differences: Vec<String>,
}

impl Notes {
    /// A choice that was made on the user's behalf.
    pub fn note(&mut self, text: impl AsRef<str>) {
        self.remarks.push(format!("note: {}", text.as_ref()));
    }

    /// A result that is probably not what the user wanted.
    pub fn warn(&mut self, text: impl AsRef<str>) {
        self.remarks.push(format!("warning: {}", text.as_ref()));
    }

    /// Takes over what was said of one page, with the page's number if it has to be told.
    pub fn absorb(&mut self, page_notes: Self, page_number: Option<usize>) {
        let numbered = |message: String| match page_number {
            Some(number) => format!("page {number}: {message}"),
            None => message,
        };
        self.remarks.extend(page_notes.remarks.into_iter().map(numbered));
        self.differences.extend(page_notes.differences.into_iter().map(numbered));
    }
}

//! Messages about one file, which are kept until it is that file's turn to be reported.

#[derive(Default)]
pub struct Notes {
    /// Notes and warnings, which `--quiet` silences.
    pub remarks: Vec<String>,
    /// The differences that `--check` and `--verify` found.
    pub differences: Vec<String>,
}

impl Notes {
    /// Records a choice that was made on the user's behalf.
    pub fn note(&mut self, text: impl AsRef<str>) {
        self.add(format!("note: {}", text.as_ref()));
    }

    /// Records that a result is probably not what the user wanted.
    pub fn warn(&mut self, text: impl AsRef<str>) {
        self.add(format!("warning: {}", text.as_ref()));
    }

    /// Two outputs or pages may have the same cause for a remark, which is told once.
    fn add(&mut self, remark: String) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    /// Adds the messages about one page. If `page_number` is given, each message starts with it.
    pub fn absorb(&mut self, page_notes: Self, page_number: Option<usize>) {
        let numbered = |message: String| match page_number {
            Some(number) => format!("page {number}: {message}"),
            None => message,
        };
        self.remarks.extend(page_notes.remarks.into_iter().map(numbered));
        self.differences.extend(page_notes.differences.into_iter().map(numbered));
    }
}

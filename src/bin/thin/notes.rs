//! Things that the user should know about a file, kept until it is that file's turn to speak.

#[derive(Default)]
pub struct Notes(pub Vec<String>);

impl Notes {
    /// A choice that was made on the user's behalf.
    pub fn note(&mut self, text: impl AsRef<str>) {
        self.0.push(format!("note: {}", text.as_ref()));
    }

    /// A result that is probably not what the user wanted.
    pub fn warn(&mut self, text: impl AsRef<str>) {
        self.0.push(format!("warning: {}", text.as_ref()));
    }
}

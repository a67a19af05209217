//! Escapes text from users and their files for XML and HTML.

/// Makes text safe between tags and within double quotes. XML cannot hold most control characters
/// in any form, so those are escaped with a backslash, as they are in messages.
pub fn escaped(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') {
            printable.extend(c.escape_default());
        } else {
            printable.push(c);
        }
    }
    quick_xml::escape::escape(printable).into_owned()
}

//! The shell command that makes a failed check pass.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use super::Entry;
use crate::check::{GoldenFile, Kind};
use crate::files::{folder_of, is_stream};
use crate::write::formats::{self, Format, Medium};

/// The run's flags that affect a skeleton's file, each with its value.
pub type Flags = Vec<OsString>;

/// Returns the command that accepts this result as the new golden, or removes a stale golden.
/// Returns `None` if there is no such command.
pub fn to_accept(&Entry { file, verdict, .. }: &Entry<'_>, flags: &Flags) -> Option<String> {
    // The shell drops a final line end from the output of `printf`, so the command would name
    // another file.
    if file.as_os_str().as_encoded_bytes().ends_with(b"\n") {
        return None;
    }
    if verdict.kind == Kind::Stale {
        return Some(format!("rm {}", path(file)));
    }
    let GoldenFile { path: golden, is_whole, is_a_stack, mask } = verdict.golden.as_ref()?;
    if is_stream(file) || is_stream(golden) {
        return None;
    }
    let mut words = Vec::new();
    if !folder_of(golden).is_dir() {
        words.push(format!("mkdir -p {} &&", path(folder_of(golden))));
    }
    words.push("thin".into());
    let is_replaced = |flag: &OsString| {
        let is = |name: &str| flag.as_encoded_bytes().starts_with(name.as_bytes());
        (*is_whole && is("--page=")) || (mask.is_some() && is("--within="))
    };
    words.extend(flags.iter().filter(|flag| !is_replaced(flag)).map(|flag| quoted(flag)));
    // Without the rest of its batch, the input would not find its mask in a folder's tree.
    words.extend(mask.iter().map(|mask| format!("--within={}", path(mask))));
    // A golden's format is recognised by its content, so a file of any name can hold a raster.
    let suits = |format: Format| {
        format.medium != Medium::Vectors && (!is_a_stack || format.holds_many_pages())
    };
    if !formats::for_path(golden).is_ok_and(suits) {
        words.push(if *is_a_stack { "--format=tiff" } else { "--format=png" }.into());
    }
    words.extend([path(file), path(golden)]);
    Some(words.join(" "))
}

/// Quotes a path for the shell, so that it is never taken for a flag.
fn path(path: &Path) -> String {
    match path.as_os_str().as_encoded_bytes() {
        [b'-', ..] => quoted(Path::new(".").join(path).as_os_str()),
        _ => quoted(path.as_os_str()),
    }
}

/// Quotes a word for any POSIX shell. A word with unprintable characters is built by `printf`.
fn quoted(word: &OsStr) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./=,+:@".contains(c);
    // Rust escapes a combining mark only at the start of a string, so a letter is put first.
    let is_printable =
        |c: char| r#"'"\"#.contains(c) || format!("a{c}").escape_debug().count() == 2;
    match word.to_str() {
        Some(text) if text.chars().all(is_plain) => text.into(),
        Some(text) if text.chars().all(is_printable) => {
            format!("'{}'", text.replace('\'', r"'\''"))
        }
        _ => {
            let escape = |&byte: &u8| {
                if is_plain(byte.into()) && byte != b'-' {
                    char::from(byte).into()
                } else {
                    format!("\\{byte:03o}")
                }
            };
            let format: String = word.as_encoded_bytes().iter().map(escape).collect();
            format!(r#""$(printf '{format}')""#)
        }
    }
}

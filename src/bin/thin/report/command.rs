//! The shell command that makes a failed check pass.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use super::Entry;
use crate::check::{GoldenFile, Kind};
use crate::files::{folder_of, is_stream};
use crate::write::formats::{self, Medium};

/// Those of the run that decide a skeleton's file, each with its value.
pub type Flags = Vec<OsString>;

pub fn to_accept(&Entry { file, verdict, .. }: &Entry<'_>, flags: &Flags) -> Option<String> {
    if verdict.kind == Kind::Stale {
        return Some(format!("rm {}", path(file)));
    }
    let GoldenFile { path: golden, is_whole } = verdict.golden.as_ref()?;
    if is_stream(file) || is_stream(golden) {
        return None;
    }
    let mut words = Vec::new();
    if !folder_of(golden).is_dir() {
        words.push(format!("mkdir -p {} &&", path(folder_of(golden))));
    }
    words.push("thin".into());
    let is_wanted =
        |flag: &&OsString| !(*is_whole && flag.as_encoded_bytes().starts_with(b"--page="));
    words.extend(flags.iter().filter(is_wanted).map(|flag| quoted(flag)));
    // A golden is known by its content, so any name can hold a PNG.
    if !formats::for_path(golden).is_ok_and(|format| format.medium != Medium::Vectors) {
        words.push("--format=png".into());
    }
    words.extend([path(file), path(golden)]);
    Some(words.join(" "))
}

/// It is never taken for a flag.
fn path(path: &Path) -> String {
    match path.as_os_str().as_encoded_bytes() {
        [b'-', ..] => quoted(Path::new(".").join(path).as_os_str()),
        _ => quoted(path.as_os_str()),
    }
}

/// For a POSIX shell. What cannot be printed is spelled in `$'...'`.
fn quoted(word: &OsStr) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./=,+:@".contains(c);
    let is_printable = |c: char| c == '\'' || c == '"' || c == '\\' || c.escape_debug().len() == 1;
    match word.to_str() {
        Some(text) if text.chars().all(is_plain) => text.into(),
        Some(text) if text.chars().all(is_printable) => {
            format!("'{}'", text.replace('\'', r"'\''"))
        }
        _ => {
            let spell = |&byte: &u8| {
                if is_plain(byte.into()) {
                    char::from(byte).into()
                } else {
                    format!("\\{byte:03o}")
                }
            };
            format!("$'{}'", word.as_encoded_bytes().iter().map(spell).collect::<String>())
        }
    }
}

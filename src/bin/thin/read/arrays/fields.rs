//! A header of text, with one named field on each line.

use std::io::{BufRead, Read};
use std::str::FromStr;

use anyhow::{Context, Result, anyhow, ensure};

use crate::read::{Source, decode_text};

/// The most bytes that are read of a header. Lists of segments or of DICOM tags make it long.
const LONGEST: u64 = 1 << 24;

/// The value of each field, by its name in lower case and without spaces.
#[derive(Default)]
pub struct Fields(Vec<(String, String)>);

impl Fields {
    /// Reads lines up to and with the one for which `is_last` holds. It takes each that has the
    /// `separator` as a field, and returns what follows them.
    pub fn read(
        source: &Source,
        separator: char,
        is_last: fn(&str) -> bool,
    ) -> Result<(Self, Source)> {
        let mut fields = Self::default();
        let mut lines = source.buffered().take(LONGEST);
        let mut bytes = Vec::new();
        while lines.read_until(b'\n', &mut bytes)? > 0 {
            let line = decode_text(&bytes);
            if let Some((name, value)) = line.split_once(separator) {
                fields.0.push((plain(name), value.trim().into()));
            }
            if is_last(line.trim()) {
                break;
            }
            bytes.clear();
        }
        ensure!(lines.limit() > 0, "its header has no end");
        Ok((fields, source.after(LONGEST - lines.limit())?))
    }

    /// The text of a field. It is an error if the header gives two different values.
    pub fn text(&self, name: &str) -> Result<Option<&str>> {
        // In NRRD, `name:=value` is only a remark.
        let is_wanted =
            |(other, value): &&(String, String)| *other == plain(name) && !value.starts_with('=');
        let mut values = self.0.iter().filter(is_wanted).map(|(_, value)| &**value);
        let first = values.next();
        ensure!(values.all(|other| Some(other) == first), "its header gives {name} twice");
        Ok(first)
    }

    pub fn required(&self, name: &str) -> Result<&str> {
        self.text(name)?.with_context(|| format!("its header lacks the field {name}"))
    }

    /// The numbers of a field, which must be `count` many.
    pub fn numbers<T: FromStr>(&self, name: &str, count: usize) -> Result<Option<Vec<T>>> {
        let parse = |text: &str| {
            let numbers: Option<Vec<T>> =
                text.split_whitespace().map(|word| word.parse().ok()).collect();
            numbers.filter(|numbers| numbers.len() == count).ok_or_else(|| unusable(name, text))
        };
        self.text(name)?.map(parse).transpose()
    }

    pub fn number<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        Ok(self.numbers(name, 1)?.and_then(|mut one| one.pop()))
    }

    /// The length of each axis, from the fields for their number and for their lengths.
    pub fn lengths(&self, count_name: &str, name: &str) -> Result<Vec<usize>> {
        self.required(count_name)?;
        self.required(name)?;
        Ok(self.numbers(name, self.number(count_name)?.unwrap_or(0))?.unwrap_or_default())
    }

    /// The bytes to skip before the samples, where -1 stands for all but the samples.
    pub fn skip(&self, name: &str) -> Result<Option<u64>> {
        match self.number::<i64>(name)?.unwrap_or(0) {
            -1 => Ok(None),
            bytes => Ok(Some(bytes.try_into().map_err(|_| unusable(name, &bytes.to_string()))?)),
        }
    }
}

pub fn unusable(name: &str, value: &str) -> anyhow::Error {
    let shortened: String = value.chars().take(60).collect();
    anyhow!("its header has {name} {shortened:?}, which is not read")
}

fn plain(name: &str) -> String {
    name.to_lowercase().split_whitespace().collect()
}

//! The user's own templates, read from text.

use std::str::FromStr;

use crate::Error;
use crate::raster::window::Template;

/// The most templates in a list. The engine uses one byte to count the steps for which a tile is
/// still due.
const MAX_STEPS: usize = u8::MAX as usize;

/// A list of 3x3 templates for the algorithm `hit-or-miss`, parsed from text. Each template is one
/// step, which deletes the pixels that it matches.
///
/// A template is three lines of three cells: `1` object, `0` background, `.` either.
/// Blank lines separate templates, and `#` starts a comment.
///
/// ```
/// use thinning::{Algorithm, Bitmap, Options, thin};
///
/// let mut options = Options::default();
/// options.templates = Some("# peel from the north\n.0.\n.1.\n.1.".parse()?);
/// let mut bitmap = Bitmap::from_fn(2, 3, |_, _| true)?;
/// thin(&mut bitmap, Algorithm::named("hit-or-miss").unwrap(), &options)?;
/// assert_eq!(bitmap.to_string(), "..\n..\n##\n");
/// # Ok::<(), thinning::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Templates(pub(crate) Vec<Template>);

impl FromStr for Templates {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        let lines: Vec<(usize, &str)> = (1..)
            .zip(text.split(['\n', '\r']).map(str::trim))
            .filter(|(_, line)| !line.starts_with('#'))
            .collect();
        let blocks = lines.split(|(_, line)| line.is_empty());
        let mut templates = Vec::new();
        for block in blocks.filter(|block| !block.is_empty()) {
            if templates.len() == MAX_STEPS {
                return Err(fault(block[0].0, format!("more than {MAX_STEPS} templates")));
            }
            templates.push(template(block)?);
        }
        if templates.is_empty() {
            return Err(fault(1, "there is no template in the file"));
        }
        Ok(Self(templates))
    }
}

/// Parses one template from its lines, each of which comes with its line number.
fn template(block: &[(usize, &str)]) -> Result<Template, Error> {
    let rows = block.iter().map(|&(number, line)| cells(number, line));
    let rows = rows.collect::<Result<Vec<_>, _>>()?;
    if let Some(&(fourth, _)) = block.get(3) {
        return Err(fault(fourth, "a template has three rows; put a blank line before the next"));
    }
    if rows.len() < 3 {
        let reason = format!("a template has three rows, but this one has {}", rows.len());
        return Err(fault(block[0].0, reason));
    }
    if rows[1].as_bytes()[1] == b'0' {
        return Err(fault(block[1].0, "the centre is the pixel to delete, so it cannot be 0"));
    }
    Ok(Template::new(&rows.join("/")))
}

/// The three cells of a template's row, without spaces and comments.
fn cells(number: usize, line: &str) -> Result<String, Error> {
    let cells: String =
        (line.chars().take_while(|&c| c != '#')).filter(|c| !c.is_whitespace()).collect();
    if let Some(stray) = cells.chars().find(|c| !matches!(c, '0' | '1' | '.')) {
        return Err(fault(number, format!("{stray:?} is not 0, 1 or '.'")));
    }
    if cells.len() != 3 {
        let reason = format!("a row has three cells, but this one has {}", cells.len());
        return Err(fault(number, reason));
    }
    Ok(cells)
}

fn fault(line: usize, reason: impl Into<String>) -> Error {
    let reason = reason.into();
    Error::BadTemplate { line, reason }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_spaces_crlf_and_a_byte_order_mark_change_nothing() {
        let plain: Templates = "000\n.1.\n111\n\n.00\n110\n.1.\n".parse().unwrap();
        let typed =
            "\u{feff}# edge\r\n0 0 0\r\n# middle\r\n. 1 . # c\r\n111\r\n \r\n\r\n.00\r\n110\r\n.1.";
        assert_eq!(typed.parse(), Ok(plain));
    }

    #[test]
    fn each_fault_names_its_line() {
        let too_many = "000\n.1.\n111\n\n".repeat(256);
        for (text, expected) in [
            ("# nothing\n", 1),
            ("000\n.x.\n111", 2),
            ("000\n.1.\n1111", 3),
            ("000\n.0.\n111", 2),
            ("000\n.1.\n111\n000", 4),
            ("000\n.1.\n111\n\n000\n111\n", 5),
            (&too_many, 1021),
        ] {
            let Err(Error::BadTemplate { line, .. }) = text.parse::<Templates>() else {
                panic!("accepted {text:?}");
            };
            assert_eq!(line, expected, "{text:?}");
        }
    }
}

//! Finds the flags that no output of a run makes use of.

use super::{OutputFlags, Plan};
use crate::read::Grouping;
use crate::write::Format;
use crate::write::formats::{self, Medium};

impl Plan {
    /// Returns a note for each flag that changes nothing.
    pub fn idle_flags(&self) -> Vec<&'static str> {
        // A check repeats the flags that made its goldens.
        if self.compares_with_goldens() {
            return Vec::new();
        }
        let OutputFlags { units, compression, simplify, tree } = self.request.output_flags;
        let mut notes = Vec::new();
        if units && self.tables.is_empty() && !self.writes(|format| format.has_columns()) {
            notes.push(
                "--units changes no unit here, as it is only for tables, GeoJSON and GraphML; SVG and DXF are in \
                 millimetres, SWC is in micrometres, and VTK is in the input's own space",
            );
        }
        if compression && !self.writes(|format| format.extensions == formats::TIFF.extensions) {
            notes.push("--compression changes nothing, as no TIFF is written");
        }
        if simplify
            && !self.writes(|format| format.medium == Medium::Vectors && !format.holds_volumes())
        {
            notes.push("--simplify changes nothing, as no SVG, DXF or GeoJSON is written");
        }
        let shows_lines = !self.tables.is_empty()
            || self.request.illustrations.iter().any(|asked| asked.what.draw_volume.is_some())
            || self.writes(|format| format.medium == Medium::Vectors);
        if tree && !shows_lines {
            notes.push(
                "--tree shows only in tables, files of lines and --overlay, and none is written",
            );
        }
        notes
    }

    /// Whether some skeleton may be written in a format for which `is_wanted` holds.
    fn writes(&self, is_wanted: impl Fn(Format) -> bool) -> bool {
        let Some(output) = &self.output else {
            return self.request.out_dir.is_some()
                && self.inputs.iter().any(|input| is_wanted(input.format));
        };
        // A stream's format follows from the input, and is TIFF only for a stack.
        let by_input = if self.request.grouping == Grouping::Volumes {
            self.inputs[0].format
        } else {
            formats::PNG
        };
        is_wanted(output.format.unwrap_or(by_input))
    }
}

//! The HTML report: one page that needs no other file, with the failures first.

use std::io::Write;

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};

use super::{Counts, Entry, Report, Settings, Spool, command};
use crate::check::Kind;
use crate::write::markup::escaped;

const KEY: &str = r#"<p>In a difference, <b class="missing">blue</b> pixels are only in the golden, and
<b class="extra">vermilion</b> ones are only in the result, or have another label there.</p>"#;

#[derive(Default)]
pub struct Html {
    failures: Spool,
    others: Spool,
}

fn needs_a_look(kind: Kind) -> bool {
    !matches!(kind, Kind::Passed | Kind::Done | Kind::Skipped)
}

impl Report for Html {
    fn add(&mut self, entry: &Entry<'_>, settings: &Settings) -> Result<()> {
        let verdict = entry.verdict;
        let title = escaped(&entry.title());
        let kind = verdict.kind.name();
        if !needs_a_look(verdict.kind) {
            let deviation = verdict.deviation.filter(|deviation| deviation.distance > 0.0);
            let within = deviation
                .map_or(String::new(), |deviation| format!(" (within {})", deviation.distance));
            return Ok(writeln!(self.others.0, "{kind:8}{title}{within}")?);
        }
        let out = &mut self.failures.0;
        writeln!(
            out,
            "<section><h2><mark>{kind}</mark> {title}</h2>\n<p>{}</p>",
            escaped(&verdict.message)
        )?;
        for thumbnail in verdict.thumbnails.iter().flat_map(|thumbnails| &thumbnails.0) {
            let caption = &thumbnail.caption;
            let data = BASE64_STANDARD.encode(&thumbnail.png);
            write!(
                out,
                r#"<figure><img loading="lazy" alt="{caption}" src="data:image/png;base64,{data}">"#
            )?;
            writeln!(out, "<figcaption>{caption}</figcaption></figure>")?;
        }
        if let Some(command) = command::to_accept(entry, &settings.flags) {
            writeln!(out, "<div>To accept this:</div><pre>{}</pre>", escaped(&command))?;
        }
        Ok(writeln!(out, "</section>")?)
    }

    fn write(&mut self, out: &mut dyn Write, counts: &Counts, _: &Settings) -> Result<()> {
        let present = || Kind::ALL.into_iter().filter(|&kind| counts.of(kind) > 0);
        let totals: Vec<_> =
            present().map(|kind| format!("{} {}", counts.of(kind), kind.name())).collect();
        writeln!(out, "{}<h1>{}</h1>", include_str!("head.html"), totals.join(", "))?;
        if counts.of(Kind::Different) > 0 {
            writeln!(out, "{KEY}")?;
        }
        self.failures.copy_to(out)?;
        let others: usize =
            present().filter(|&kind| !needs_a_look(kind)).map(|kind| counts.of(kind)).sum();
        write!(out, "<details><summary>{others} with nothing to look at</summary><pre>")?;
        self.others.copy_to(out)?;
        Ok(writeln!(out, "</pre></details>\n</html>")?)
    }
}

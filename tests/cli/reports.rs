//! Golden checks as a repository changes: reports, stale goldens, roots and tolerances.

use std::fs;

use serde_json::{Value, json};

use crate::support::sandbox::{BLUE, Sandbox, VERMILION, lines};

const LINE: &str = "......../.######./......../........";
const MOVED: &str = "......../......../......../..######";

/// Makes three inputs in `scans`, with matching goldens in `golden`.
fn repository() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["a", "b", "sub/c"] {
        sandbox.write(format!("scans/{name}.txt"), lines(LINE));
    }
    sandbox.thin("-q -d golden scans").ok();
    sandbox
}

#[test]
fn every_input_and_stale_golden_has_a_verdict() {
    let sandbox = repository();
    sandbox.write("scans/b.txt", lines(MOVED));
    sandbox.write("scans/broken.png", "no");
    fs::rename(sandbox.path("scans/sub/c.txt"), sandbox.path("scans/sub/d.txt")).unwrap();
    let run = sandbox
        .thin("--check golden scans --report - --report r.xml --report r.html --report r.csv")
        .says(2, "1 passed, 0 skipped, 1 different, 1 missing, 1 failed, 1 stale");
    let cells = |row: &Value| {
        json!(
            ["file", "verdict", "missing_pixels", "extra_pixels", "distance"]
                .map(|name| &row[name])
        )
    };
    assert_eq!(
        run.rows().iter().map(cells).collect::<Vec<_>>(),
        [
            json!(["scans/a.txt", "passed", 0, 0, 0.0]),
            json!(["scans/b.txt", "different", 6, 6, 2.237]),
            json!(["scans/broken.png", "failed", null, null, null]),
            json!(["scans/sub/d.txt", "missing", null, null, null]),
            json!(["golden/sub/c.txt", "stale", null, null, null]),
        ]
    );
    assert!(sandbox.text("r.xml").contains(r#"tests="5" failures="2" errors="1" skipped="1""#));
    for element in sandbox.text("r.xml").lines().filter(|line| line.starts_with("<test")) {
        assert!(element.contains(" time=\""), "{element}");
        assert!(!(element.starts_with("<testsuites") && element.contains("skipped")), "{element}");
    }
    assert!(
        sandbox
            .text("r.csv")
            .starts_with("file,page,verdict,missing_pixels,extra_pixels,distance,message\n")
    );
    let page = sandbox.text("r.html");
    assert!(page.find("scans/b.txt").unwrap() < page.find("scans/a.txt").unwrap(), "{page}");
    assert_eq!(page.matches("<img").count(), 5);
}

#[test]
fn a_run_with_no_check_is_reported_as_done() {
    let rows = repository().thin("-q -d out scans/a.txt --report -").ok().rows();
    assert_eq!(rows[0]["verdict"], "done");
}

#[test]
fn a_stale_golden_is_told_and_never_deleted() {
    let sandbox = repository();
    sandbox.write("golden/README.txt", "These are the blessed results of our scans.");
    sandbox.thin("--check golden --strict scans").says(0, "0 failed\n");
    fs::remove_file(sandbox.path("scans/a.txt")).unwrap();
    sandbox.thin("--check golden scans").says(0, "golden/a.txt: note: stale");
    sandbox.thin("-q --check golden --strict scans").says(1, "golden/a.txt: stale");
    sandbox.thin("-q --check golden --strict --root scans scans/sub").ok();
    assert!(sandbox.path("golden/a.txt").exists());
}

#[test]
fn a_root_finds_the_golden_however_the_input_is_named() {
    let sandbox = repository();
    sandbox.thin("-q --check golden --root scans scans/sub/c.txt ./scans/sub/../a.txt").ok();
    sandbox.piped("-q --check golden --root ./scans/ --files-from -", "scans/sub/c.txt\n").ok();
    sandbox.thin("--check golden --root scans/sub scans/a.txt").refused("not below --root");
}

#[test]
fn a_failure_says_what_tolerance_would_pass() {
    let sandbox = repository();
    sandbox.write("scans/b.txt", lines(MOVED));
    sandbox.thin("--check golden scans --tolerance 2.2").says(1, "--tolerance 2.237 would pass");
    sandbox.thin("-q --check golden scans --tolerance 2.237").ok();
    sandbox.write("scans/b.txt", lines(&LINE.replace('#', ".")));
    sandbox.thin("--check golden scans --tolerance 99").says(1, "no tolerance would pass");
}

#[test]
fn only_a_passing_inputs_own_old_picture_is_removed() {
    let sandbox = repository();
    for name in ["a", "b"] {
        sandbox.write(format!("scans/{name}.txt"), lines(MOVED));
    }
    sandbox.thin("--check golden --diff diffs scans").says(1, "2 different");
    sandbox.copy("word.png", "diffs/sub/c.txt.png");
    sandbox.write("scans/a.txt", lines(LINE));
    sandbox.thin("--check golden --diff diffs scans").says(1, "1 different");
    assert_eq!(sandbox.names("diffs"), ["b.txt.png", "sub/c.txt.png"]);
}

#[cfg(target_os = "linux")]
#[test]
fn odd_names_stay_text_and_their_commands_accept_the_result() {
    use std::os::unix::ffi::OsStrExt;

    let sandbox = repository();
    let marked = "cafe\u{301} हिन्दी.txt";
    for name in [&b"<b>&'it' $(touch bad).txt"[..], b"new/\x01\xff\n]]>%s.txt", marked.as_bytes()] {
        sandbox.write(
            std::ffi::OsStr::from_bytes(&[b"scans/", name].concat()),
            lines("#####/#####/#####"),
        );
    }
    let check = "--check golden scans -a stewart --foreground dark --report r.xml --report r.html";
    sandbox.thin(check).says(1, "3 missing");
    for report in ["r.xml", "r.html"].map(|name| sandbox.text(name)) {
        assert!(!report.contains("<b>") && !report.contains('\x01'));
    }
    let xml = sandbox.text("r.xml");
    let commands =
        xml.lines().filter_map(|line| line.strip_prefix("To accept this: ")?.split('<').next());
    let script: Vec<_> =
        commands.map(|command| quick_xml::escape::unescape(command).unwrap()).collect();
    sandbox.write("accept.sh", script.join("\n"));
    assert!(script.iter().any(|command| command.contains(marked)));
    sandbox.shell(r#"PATH="${0%/*}:$PATH" sh accept.sh"#).ok();
    sandbox.thin(check).says(0, "6 passed");
    assert!(!sandbox.path("bad").exists());
}

#[test]
fn every_panel_of_the_page_draws_missing_pixels_blue() {
    use base64::prelude::{BASE64_STANDARD, Engine};

    let sandbox = repository();
    sandbox.write("scans/b.txt", lines(&LINE.replace('#', ".")));
    sandbox.thin("--check golden scans --report r.html").says(1, "6 pixels missing and 0 extra");
    let page = sandbox.text("r.html");
    let panels: Vec<_> = page.split("base64,").skip(3).collect();
    assert_eq!(panels.len(), 2);
    for panel in panels {
        let png = BASE64_STANDARD.decode(panel.split('"').next().unwrap()).unwrap();
        let picture = image::load_from_memory(&png).unwrap().into_rgb8();
        let count = |colour| picture.pixels().filter(|pixel| pixel.0 == colour).count();
        assert_eq!((count(BLUE), count(VERMILION)), (6, 0));
    }
}

//! Outputs appear whole or not at all, also through links, pipes and odd names.

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

use crate::support::arrays::{cross_bytes, nrrd};
use crate::support::sandbox::{Sandbox, THIN};

/// Runs `thin` with its output going to a closed pipe. Returns its exit status and its messages.
fn into_a_closed_pipe(sandbox: &Sandbox, arguments: &str) -> (Option<i32>, Vec<u8>) {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut thin = Command::new(THIN);
    thin.args(arguments.split(' '))
        .current_dir(sandbox.path(""))
        .stdout(writer)
        .stderr(Stdio::piped());
    let output = thin.output().unwrap();
    (output.status.code(), output.stderr)
}

#[test]
fn a_bad_input_or_a_failed_write_leaves_the_old_file_and_no_litter() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.png", b"\x89PNG\r\n\x1a\n");
    sandbox.copy("word.png", "word.png");
    sandbox.write("out/old.txt", "old");
    sandbox.write("out/old.csv", "old");
    sandbox
        .thin("bad.png out/old.txt --stats out/old.csv")
        .refused("bad.png: the file is cut short");
    sandbox.shell(r#"ulimit -f 1; "$0" word.png out/old.txt"#).refused("cannot write out/old.txt");
    assert_eq!(sandbox.tree("out").into_values().collect::<Vec<_>>(), [b"old"; 2]);
}

#[test]
fn links_and_permissions_are_respected() {
    let sandbox = Sandbox::new();
    let mode = |name| fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o777;
    sandbox.write("in.txt", "##");
    sandbox.write("real/old.txt", "old");
    fs::set_permissions(sandbox.path("real/old.txt"), Permissions::from_mode(0o604)).unwrap();
    for name in ["old.txt", "new.txt"] {
        symlink(format!("real/{name}"), sandbox.path(name)).unwrap();
        sandbox.shell(&format!(r#"umask 027; "$0" in.txt {name}"#)).ok();
        assert!(sandbox.path(name).is_symlink());
        assert_eq!(sandbox.text(&format!("real/{name}")), "##\n");
    }
    assert_eq!((mode("real/old.txt"), mode("real/new.txt")), (0o604, 0o640));
    sandbox.thin("real/old.txt old.txt").refused("is an input");
}

#[test]
fn devices_and_pipes_are_written_as_they_stand() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", "##");
    sandbox.shell(r#"echo first > log; "$0" in.txt /dev/stdout >> log"#).ok();
    assert_eq!(sandbox.text("log"), "first\n##\n");
    let through_fifos = r#"mkfifo a b; cat in.txt > a & cat b & "$0" a b; wait"#;
    assert_eq!(sandbox.shell(through_fifos).ok().out, "##\n");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let outputs =
        ["- -f png", "- -f tiff", "- -f svg", "- -f geojson", "-", "--stats -", "--man", "--help"];
    let sandbox = Sandbox::new();
    sandbox.copy("word.png", "word.png");
    for flags in outputs {
        let ending = into_a_closed_pipe(&sandbox, &format!("word.png {flags}"));
        assert_eq!(ending, (Some(0), Vec::new()), "{flags}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn odd_names_are_read_and_shown_harmlessly() {
    let sandbox = Sandbox::new();
    sandbox.copy("word.png", OsStr::from_bytes(b"in/a b\xff.png"));
    sandbox.write("in/\x1b[2J\u{9b}.png", "broken");
    let run = sandbox.thin("in -d out --stats -").says(2, r"in/\u{1b}[2J\u{9b}.png");
    assert_eq!(run.rows()[0]["file"], r"in/a b\xff.png");
    assert!(sandbox.path(OsStr::from_bytes(b"out/a b\xff.png")).exists());
}

#[test]
fn two_names_for_one_new_file_clash() {
    let sandbox = Sandbox::new();
    symlink("real.png", sandbox.path("link.png")).unwrap();
    sandbox.thin("@word.png link.png --overlay real.png").refused("would both use");
    sandbox.thin("@word.png -d out --overlay new/../out").refused("--out-dir and --overlay");
    sandbox.thin("-q @word.png -d out --stats ./out/stats.csv").ok();
}

#[test]
fn a_closed_pipe_is_no_success_if_a_check_or_a_file_is_left() {
    let sandbox = Sandbox::new();
    for name in ["in/a.png", "in/b.png"] {
        sandbox.copy("word.png", name);
    }
    sandbox.thin("-q -d golden in").ok();
    for (flags, status) in [
        ("in --stats -", 0),
        ("in/a.png out.png --stats -", 0),
        ("in --stats - --check golden", 2),
        ("in --stats - -d out", 2),
        ("in/a.png --stats - --branches b.csv", 2),
        ("in/a.png - --verify", 2),
    ] {
        assert_eq!(into_a_closed_pipe(&sandbox, flags), (Some(status), Vec::new()), "{flags}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_on_standard_input_is_an_input() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "###\n");
    sandbox.write("list.csv", "a.txt\n");
    sandbox.shell(r#""$0" - a.txt < a.txt"#).refused("is an input");
    sandbox.shell(r#""$0" --files-from - --stats list.csv < list.csv"#).refused("is an input");
    sandbox.shell(r#""$0" - b.txt < a.txt && "$0" - b.txt < a.txt"#).ok();
}

#[test]
fn no_link_leads_an_output_to_a_file_that_is_read_beside_another() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.nrrd", nrrd("type: uchar;encoding: raw", &cross_bytes()));
    sandbox.write("golden/a.nhdr", nrrd("type: uchar;encoding: raw;data file: a.raw", &[]));
    sandbox.write("golden/a.raw", cross_bytes());
    fs::create_dir(sandbox.path("diffs")).unwrap();
    for (file, check) in [
        ("a.raw", "in/a.nrrd --check golden/a.nhdr --diff diffs/a.nrrd.png"),
        ("a.raw", "in --check golden --diff diffs"),
        ("a.nhdr", "in --check golden --diff diffs"),
    ] {
        let link = format!("ln -sf ../golden/{file} diffs/a.nrrd.png");
        sandbox.shell(&format!(r#"{link}; "$0" {check}"#)).refused("will not be replaced");
    }
    sandbox.copy("word.png", "word.png");
    sandbox.write("word.png.aux.xml", "<PAMDataset/>");
    sandbox.thin("word.png --report word.png.aux.xml").refused("will not be replaced");
}

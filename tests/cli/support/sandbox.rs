//! A scratch folder to run `thin` in.

use std::collections::BTreeMap;
use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;
use image::{GrayImage, Luma, RgbImage};
use serde_json::Value;
use tempfile::TempDir;
use tiff::decoder::Decoder;

pub const THIN: &str = env!("CARGO_BIN_EXE_thin");

pub const ONLY_BINARISE: &str = "--max-iterations 0";

/// A tee, a ring and a dot.
pub const FIGURES: &str = "#######..#./...#....#.#/...#.....#./...#......./..........#";

/// The colours of the skeleton or of what is missing, and of ends or of what is extra.
pub const BLUE: [u8; 3] = [0, 114, 178];
pub const VERMILION: [u8; 3] = [213, 94, 0];

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

pub fn fixture_text(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap()
}

/// Lists the files in `fixtures/formats`, which all hold the shape in `fixtures/formats.txt`.
pub fn format_fixtures() -> Vec<String> {
    let entries = fixture("formats").read_dir().unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    assert!(names.len() > 50);
    names
}

/// Turns rows that are separated by `/` into lines, as `thin` prints them.
pub fn lines(rows: &str) -> String {
    rows.replace('/', "\n") + "\n"
}

#[track_caller]
pub fn number(row: &Value, column: &str) -> f64 {
    row[column].as_f64().unwrap()
}

pub fn flat_algorithms() -> Vec<String> {
    let list = Sandbox::new().thin("--list-algos").ok().out;
    list.lines().map(|line| line.split(' ').next().unwrap().into()).collect()
}

/// Returns noise that is close to a normal distribution, with a standard deviation of 1.
pub fn normal_noise(rng: &mut fastrand::Rng) -> f64 {
    (0..12).map(|_| rng.f64()).sum::<f64>() - 6.0
}

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn copy(&self, from_fixture: &str, name: impl AsRef<Path>) {
        self.write(name, fs::read(fixture(from_fixture)).unwrap());
    }

    /// Saves an 8-bit grey PNG.
    pub fn grey(&self, name: &str, (width, height): (u32, u32), tone: impl Fn(u32, u32) -> u8) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        let image = GrayImage::from_fn(width, height, |x, y| Luma([tone(x, y)]));
        image.save(self.path(name)).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    pub fn tiff(&self, name: &str) -> Decoder<Cursor<Vec<u8>>> {
        Decoder::new(Cursor::new(self.read(name))).unwrap()
    }

    pub fn image(&self, name: &str) -> RgbImage {
        image::open(self.path(name)).unwrap().into_rgb8()
    }

    /// Reads every file under a folder, including hidden ones.
    pub fn tree(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let root = self.path(folder);
        let entries = walkdir::WalkDir::new(&root).into_iter().flatten();
        let files = entries.filter(|entry| entry.file_type().is_file());
        let name =
            |path: &Path| path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
        files.map(|file| (name(file.path()), fs::read(file.path()).unwrap())).collect()
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        self.tree(folder).into_keys().collect()
    }

    /// Runs `thin`. The arguments are split at spaces, and one that starts with `@` names a
    /// fixture.
    pub fn thin(&self, arguments: &str) -> Run {
        self.piped(arguments, "")
    }

    /// Returns the object pixels that `--stats` counts in the first page. Notes are ignored.
    #[track_caller]
    pub fn object_pixels(&self, arguments: &str) -> u64 {
        let run = self.thin(&format!("-q --stats - {arguments}")).ok();
        run.rows()[0]["object_pixels"].as_u64().unwrap()
    }

    pub fn piped(&self, arguments: &str, input: impl Into<Vec<u8>>) -> Run {
        let resolve = |word: &str| word.strip_prefix('@').map_or(word.into(), fixture);
        self.run(
            Command::new(THIN).args(arguments.split_whitespace().map(resolve)).write_stdin(input),
        )
    }

    /// Runs a script in which `$0` is `thin`.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        self.run(Command::new("sh").args(["-c", script, THIN]))
    }

    /// Runs `thin` with its memory limited to one gibibyte, where the system can do that.
    #[cfg(unix)]
    pub fn within_a_gibibyte(&self, arguments: &str) -> Run {
        let limit = if cfg!(target_os = "linux") { "ulimit -v 1048576;" } else { "" };
        self.shell(&format!(r#"{limit} "$0" {arguments}"#))
    }

    fn run(&self, command: &mut Command) -> Run {
        // Only a hang takes this long.
        let output =
            command.current_dir(self.0.path()).timeout(Duration::from_secs(120)).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let out = text(&output.stdout);
        let err = text(&output.stderr);
        // A panic is caught, and would pass for any other error about a file.
        assert!(!err.contains("internal error"), "{err}");
        Run { status: output.status.code(), bytes: output.stdout, out, err }
    }
}

impl Run {
    /// Asserts that the run succeeded without a message.
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!((self.status, &*self.err), (Some(0), ""));
        self
    }

    /// Asserts that the run ended with this status, and that its messages contain these words.
    #[track_caller]
    pub fn says(self, status: i32, words: &str) -> Self {
        assert!(
            self.status == Some(status) && self.err.contains(words),
            "{:?}: {}",
            self.status,
            self.err
        );
        self
    }

    /// Asserts that the run ended with status 2 and a one-line message that contains these words.
    #[track_caller]
    pub fn refused(self, words: &str) {
        assert_eq!(self.err.lines().count(), 1, "{}", self.err);
        self.says(2, words);
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }

    pub fn rows(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

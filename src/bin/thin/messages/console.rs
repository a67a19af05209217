//! Standard error: prints messages and the progress bar, and keeps them from overwriting each
//! other.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use thinning::threads::Background;

use super::Activity;

/// How long work runs before the progress bar appears. Tuned: with less, the bar flashes up in
/// short runs. With more, a long run seems to hang.
const PROGRESS_DELAY: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Console {
    quiet: bool,
    bar: Option<ProgressBar>,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        let shown = !quiet && io::stderr().is_terminal();
        Self {
            quiet,
            bar: shown.then(|| ProgressBar::hidden().with_finish(ProgressFinish::AndClear)),
        }
    }

    /// Prints a failure or a difference, even with `--quiet`.
    pub fn error(&self, message: &str) {
        self.print(&format!("thin: {message}"));
    }

    /// Prints a note or a warning, unless `--quiet` was given.
    pub fn remark(&self, message: &str) {
        if !self.quiet {
            self.error(message);
        }
    }

    /// Prints one line. Control characters are escaped, so that a file's name or content cannot
    /// send commands to the terminal.
    pub fn print(&self, text: &str) {
        let mut line = String::new();
        for c in text.chars() {
            if c.is_control() { line.extend(c.escape_default()) } else { line.push(c) }
        }
        line.push('\n');
        // If standard error is closed, there is nobody left to tell.
        self.suspend(|| io::stderr().write_all(line.as_bytes()).ok());
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    /// Runs `work`, with a bar for `files` files if it takes long.
    pub fn with_progress<T>(
        &self,
        files: usize,
        activity: &Activity,
        work: impl FnOnce() -> T,
    ) -> T {
        let Some(bar) = &self.bar else { return work() };
        let template = match files {
            1 => "{spinner} {elapsed} {msg}",
            _ => "{wide_bar:.blue} {pos}/{len} files, {eta} left",
        };
        bar.set_length(files as u64);
        bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style()));
        // Nothing is ever sent on this channel. Dropping `working` tells the ticker to stop.
        let (working, finished) = mpsc::channel::<()>();
        let shown = bar.clone();
        let activity = activity.clone();
        let ticker = Background::start(move || {
            if finished.recv_timeout(PROGRESS_DELAY) == Err(RecvTimeoutError::Timeout) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while finished.recv_timeout(PROGRESS_DELAY / 10) == Err(RecvTimeoutError::Timeout) {
                    shown.set_message(activity.describe());
                    shown.tick();
                }
            }
        });
        let result = work();
        drop(working);
        ticker.wait();
        bar.finish_and_clear();
        result
    }

    pub fn advance(&self) {
        if let Some(bar) = &self.bar {
            bar.inc(1);
        }
    }
}

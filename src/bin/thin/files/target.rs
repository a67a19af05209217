//! The path that the plan has chosen for one output.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::names::shown;
use super::output::Output;
use super::places::is_standard_output;

#[derive(Clone)]
pub struct Target {
    pub path: PathBuf,
    /// Whether missing folders on the path may be created. That is so within a folder that the user
    /// named for outputs.
    pub makes_folders: bool,
}

impl Target {
    /// Writes the file whole, or not at all.
    pub fn save(&self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let attempt = || {
            let mut out = self.create()?;
            write(&mut out)?;
            anyhow::Ok(out.commit()?)
        };
        attempt().with_context(|| cannot_write(&self.path))
    }

    /// The target whose name has `-label` before its extension.
    pub fn for_label(&self, label: i64) -> Self {
        let mut name = self.path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{label}"));
        let mut path = self.path.with_file_name(name);
        path.add_extension(self.path.extension().unwrap_or_default());
        Self { path, ..*self }
    }

    pub fn create(&self) -> io::Result<Output> {
        if let Some(folder) = self.path.parent().filter(|_| self.makes_folders) {
            fs::create_dir_all(folder)?;
        }
        Output::create(&self.path)
    }

    pub fn ensure_suits_binary(&self) -> Result<()> {
        ensure!(
            !(is_standard_output(&self.path) && io::stdout().is_terminal()),
            "binary output would garble the terminal; redirect it, name a file, or use --format ascii"
        );
        Ok(())
    }
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", shown(path))
}

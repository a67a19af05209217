//! Refuses a run that would write over one of its inputs, or write one file twice.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::input::Input;
use crate::files::{Protected, folder_of, is_standard_output, is_stream, resolved, shown};

/// What claims a file: a flag or an operand, and in a batch also the input that the file is for.
#[derive(Clone, Copy)]
pub struct Claimant {
    role: Role,
    name: &'static str,
    input: Option<u32>,
}

#[derive(Clone, Copy)]
enum Role {
    Operand,
    Flag,
    PrintedTable,
}

impl Claimant {
    pub const OUTPUT: Self = Self { role: Role::Operand, name: "OUTPUT", input: None };

    pub fn flag(name: &'static str) -> Self {
        Self { role: Role::Flag, name, input: None }
    }

    pub fn table_of(name: &'static str) -> Self {
        Self { role: Role::PrintedTable, name, input: None }
    }

    pub fn of_input(self, index: usize) -> Self {
        Self { input: Some(index as u32), ..self }
    }
}

/// The files that the run has claimed so far. It stores only hashes, so that a large batch takes
/// little memory.
pub struct Claims<'a> {
    inputs: &'a [Input],
    protected: &'a Protected,
    hasher: RandomState,
    claimants: HashMap<u64, Claimant>,
    /// The resolved path of each folder that is read from, so that it is resolved only once.
    folders: HashMap<PathBuf, PathBuf>,
}

impl<'a> Claims<'a> {
    pub fn new(inputs: &'a [Input], protected: &'a Protected) -> Self {
        Self {
            inputs,
            protected,
            hasher: RandomState::new(),
            claimants: HashMap::new(),
            folders: HashMap::new(),
        }
    }

    pub fn write(&mut self, path: &Path, claimant: Claimant) -> Result<()> {
        self.protected.ensure_not_replaced_by(path)?;
        self.claim(path, claimant)
    }

    pub fn read(&mut self, path: &Path, claimant: Claimant) -> Result<()> {
        if path == "-" {
            return Ok(());
        }
        let is_plain_file = path.symlink_metadata().is_ok_and(|found| found.is_file());
        let Some(name) = path.file_name().filter(|_| is_plain_file) else {
            return self.claim(path, claimant);
        };
        let folder = self.folders.entry(folder_of(path).into());
        let place = folder.or_insert_with_key(|folder| resolved(folder)).join(name);
        self.take(&place, &shown(path), claimant)
    }

    fn claim(&mut self, path: &Path, claimant: Claimant) -> Result<()> {
        if is_standard_output(path) {
            self.take(Path::new("-"), "standard output", claimant)
        } else if is_stream(path) {
            Ok(())
        } else {
            self.take(&resolved(path), &shown(path), claimant)
        }
    }

    fn take(&mut self, place: &Path, name: &str, claimant: Claimant) -> Result<()> {
        if let Some(earlier) = self.claimants.insert(self.hasher.hash_one(place), claimant) {
            let first = self.tell_apart(earlier, claimant);
            let second = self.tell_apart(claimant, earlier);
            bail!("{first} and {second} would both use {name}; give them different names");
        }
        Ok(())
    }

    /// Names a claimant in an error message: by its input if that differs from the input of
    /// `other`, and otherwise by its flag.
    fn tell_apart(&self, claimant: Claimant, other: Claimant) -> String {
        match (claimant.input.filter(|_| claimant.input != other.input), claimant.role) {
            (Some(index), _) => shown(&self.inputs[index as usize].path).into_owned(),
            (None, Role::Operand) => claimant.name.into(),
            (None, Role::Flag) => format!("--{}", claimant.name),
            (None, Role::PrintedTable) => format!("the table of --{}", claimant.name),
        }
    }
}

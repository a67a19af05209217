//! Refuses a run that would write over one of its inputs, or write one file twice.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, Hash, RandomState};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::console::shown;
use super::plan::Plan;
use crate::write::{is_standard_output, is_stream, resolved};

/// The files that a run reads. Hashes stand for them, so that a large batch takes little memory.
#[derive(Default)]
pub struct ReadFiles {
    hasher: RandomState,
    keys: HashSet<u64>,
}

impl ReadFiles {
    pub fn of(plan: &Plan) -> Self {
        let goldens = plan.inputs.iter().filter_map(|input| plan.paths(input).golden);
        let lists = [&plan.args.templates, &plan.args.files_from].into_iter().flatten().cloned();
        let paths =
            plan.inputs.iter().map(|input| input.path.to_path_buf()).chain(goldens).chain(lists);
        let mut files = Self::default();
        files.keys = paths.filter_map(|path| files.key(&path)).collect();
        files
    }

    pub fn ensure_spared_by(&self, output: &Path) -> Result<()> {
        ensure!(
            !self.key(output).is_some_and(|key| self.keys.contains(&key)) || is_stream(output),
            "{}: is an input or a golden image of this run, and will not be replaced; write somewhere else",
            shown(output)
        );
        Ok(())
    }

    fn key(&self, path: &Path) -> Option<u64> {
        identity(path).filter(|_| path != "-").map(|identity| self.hasher.hash_one(identity))
    }
}

/// What uses a file: a flag, and in a batch the input that it does so for.
#[derive(Clone, Copy)]
struct User {
    flag: &'static &'static str,
    input: Option<u32>,
}

pub fn ensure_none(plan: &Plan) -> Result<()> {
    let (args, hasher) = (&plan.args, RandomState::new());
    let name = |user: User, other: User| match user.input.filter(|_| user.input != other.input) {
        Some(index) => shown(&plan.inputs[index as usize].path).into_owned(),
        None => user.flag.to_string(),
    };
    let mut written = HashMap::new();
    let mut claim = |path: &Path, user: User, replaces: bool| {
        let place = match is_standard_output(path) {
            true => PathBuf::from("-"),
            false if is_stream(path) => return Ok(()),
            false => resolved(path),
        };
        if replaces {
            plan.read_files.ensure_spared_by(path)?;
        }
        if let Some(earlier) = written.insert(hasher.hash_one(&place), user) {
            let place = if place == *"-" { "standard output".into() } else { shown(path) };
            bail!(
                "{} and {} would both use {place}; give them different names",
                name(earlier, user),
                name(user, earlier)
            );
        }
        Ok(())
    };

    let table = args.compare.as_ref().map(|_| PathBuf::from("-"));
    for (flag, path) in [
        (&"--stats", &args.stats),
        (&"--branches", &args.branches),
        (&"--compare", &args.compare),
        (&"the table of --compare", &table),
    ] {
        path.iter().try_for_each(|path| claim(path, User { flag, input: None }, true))?;
    }
    let output = if plan.is_batch { &"--out-dir" } else { &"OUTPUT" };
    for (index, input) in (0..).zip(&plan.inputs) {
        let paths = plan.paths(input);
        let user = |flag| User { flag, input: plan.is_batch.then_some(index) };
        for (flag, path) in
            [(output, paths.skeleton), (&"--overlay", paths.overlay), (&"--diff", paths.diff)]
        {
            path.iter().try_for_each(|path| claim(path, user(flag), true))?;
        }
        let mut golden = paths.golden.iter().filter(|&golden| golden != "-");
        golden.try_for_each(|golden| claim(golden, user(&"--check"), false))?;
    }
    Ok(())
}

/// The same for every name of an existing file.
fn identity(path: &Path) -> Option<impl Hash> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        path.metadata().ok().map(|file| (file.dev(), file.ino()))
    }
    #[cfg(not(unix))]
    path.canonicalize().ok()
}

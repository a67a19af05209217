//! Refuses a run that would write over one of its inputs, or write one file twice.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, Hash, RandomState};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::console::shown;
use super::plan::Plan;
use crate::write::{is_standard_output, is_stream};

/// What writes a file.
#[derive(Clone, Copy)]
enum Writer {
    Input(u32),
    Flag(&'static &'static str),
}

pub fn ensure_none(plan: &Plan) -> Result<()> {
    // Hashes stand for the paths, so that a large batch takes little memory.
    let (args, hasher) = (&plan.args, RandomState::new());
    let key = |path: &Path| identity(path).map(|identity| hasher.hash_one(identity));
    let goldens = plan.inputs.iter().filter_map(|input| plan.paths(input).golden);
    let lists = [&args.templates, &args.files_from].into_iter().flatten().cloned();
    let read = plan.inputs.iter().map(|input| input.path.to_path_buf()).chain(goldens).chain(lists);
    let read: HashSet<u64> =
        read.filter(|path| path != "-").filter_map(|path| key(&path)).collect();

    let name = |writer| match writer {
        Writer::Input(index) => shown(&plan.inputs[index as usize].path).into_owned(),
        Writer::Flag(flag) => flag.to_string(),
    };
    let mut written = HashMap::new();
    let mut claim = |path: &Path, writer: Writer, replaces: bool| {
        let place = match is_standard_output(path) {
            true => PathBuf::from("-"),
            false if is_stream(path) => return Ok(()),
            false => resolved(path),
        };
        let replaces_input =
            replaces && place != *"-" && key(path).is_some_and(|key| read.contains(&key));
        ensure!(
            !replaces_input,
            "{}: is an input of this run, and will not be replaced; write somewhere else",
            shown(path)
        );
        if let Some(earlier) = written.insert(hasher.hash_one(&place), writer) {
            let place = if place == *"-" { "standard output".into() } else { shown(path) };
            bail!(
                "{} and {} would both use {place}; give them different names",
                name(earlier),
                name(writer)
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
        path.iter().try_for_each(|path| claim(path, Writer::Flag(flag), true))?;
    }
    for (index, input) in (0..).zip(&plan.inputs) {
        let paths = plan.paths(input);
        let writer = |flag| if plan.is_batch { Writer::Input(index) } else { Writer::Flag(flag) };
        for (flag, path) in
            [(&"OUTPUT", paths.skeleton), (&"--overlay", paths.overlay), (&"--diff", paths.diff)]
        {
            path.iter().try_for_each(|path| claim(path, writer(flag), true))?;
        }
        let mut golden = paths.golden.iter().filter(|&golden| golden != "-");
        golden.try_for_each(|golden| claim(golden, writer(&"--check"), false))?;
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

/// Absolute and free of links, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let existing = path
        .ancestors()
        .find_map(|folder| Some(folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?)));
    existing.unwrap_or(path)
}

//! Checks that the `use` lines of the modules in one folder never run in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

type Module = Vec<String>;

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let wanted = entries.filter(|path| !path.ends_with("bin") && !path.ends_with("tests"));
    wanted.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// Returns the paths that follow each `prefix` in the text, with one level of braces expanded.
fn paths_after(text: &str, prefix: &str) -> Vec<Module> {
    let path_at = |text: &str| {
        let end = text.find(|c: char| !(c.is_alphanumeric() || "_:".contains(c)));
        text[..end.unwrap_or(text.len())].split("::").map(String::from).collect()
    };
    let listed = |rest: &str| match rest.strip_prefix('{') {
        Some(list) => {
            list.split('}').next().unwrap().split(',').map(|p| path_at(p.trim())).collect()
        }
        None => vec![path_at(rest)],
    };
    text.split(prefix).skip(1).flat_map(listed).collect()
}

/// Returns the module from which the root file exports a name, if it does.
fn home_of(name: &str, root_text: &str) -> Option<Module> {
    for rest in root_text.split("\npub use ").skip(1) {
        let export = rest.split(';').next().unwrap();
        let Some((module, names)) = export.rsplit_once("::") else { continue };
        if names.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name) {
            return Some(module.split("::").map(String::from).collect());
        }
    }
    None
}

/// Returns, for each module, the siblings that it or its children import.
fn imports(root: &Path, root_file: &str) -> BTreeMap<Module, BTreeSet<Module>> {
    let root_text = fs::read_to_string(root.join(root_file)).unwrap();
    let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
    for file in sources(root).into_iter().filter(|file| file.extension().unwrap() == "rs") {
        let name = file.strip_prefix(root).unwrap().with_extension("");
        let parts = name.iter().map(|part| part.to_str().unwrap().to_owned());
        let user: Module = parts.filter(|part| part != "mod").collect();
        let text = fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let mut used = paths_after(code, "use crate::");
        for path in &mut used {
            if let Some(home) = home_of(&path[0], &root_text) {
                path.splice(..1, home);
            }
        }
        let parent = &user[..user.len() - 1];
        used.extend(paths_after(code, "use super::").iter().map(|path| [parent, path].concat()));
        for path in used {
            if let Some(depth) = user.iter().zip(&path).position(|(ours, theirs)| ours != theirs) {
                imports.entry(user[..=depth].to_vec()).or_default().insert(path[..=depth].to_vec());
            }
        }
    }
    imports
}

#[test]
fn no_imports_run_in_a_circle() {
    for (root, root_file) in [("src", "lib.rs"), ("src/bin/thin", "main.rs")] {
        let mut imports = imports(&Path::new(env!("CARGO_MANIFEST_DIR")).join(root), root_file);
        assert!(imports.len() > 10);
        // Modules that import no remaining module are removed one by one. Any that are left are in
        // a circle, or lead to one.
        while let Some((bottom, _)) =
            imports.iter().find(|(_, used)| !used.iter().any(|other| imports.contains_key(other)))
        {
            imports.remove(&bottom.clone());
        }
        assert_eq!(imports, BTreeMap::new(), "in {root}");
    }
}

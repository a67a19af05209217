//! Atomic writes: an output file appears whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use super::places::{folder_of, is_standard_output, is_stream, links};

/// An output that is being written. Dropping it without [`commit`](Self::commit) leaves the
/// destination as it was.
pub struct Output(BufWriter<Sink>);

enum Sink {
    /// Standard output, a pipe or a device, none of which can be replaced.
    Stream(Box<dyn Write>),
    /// A temporary file in the destination's folder. Where the system allows, the file has no name
    /// until it is complete, so that even a killed process leaves nothing behind.
    Staged { file: File, name: Option<TempPath>, destination: PathBuf },
}

impl Output {
    pub fn create(path: &Path) -> io::Result<Self> {
        let sink = if is_standard_output(path) {
            Sink::Stream(Box::new(io::stdout()))
        } else if is_stream(path) {
            Sink::Stream(Box::new(OpenOptions::new().append(true).open(path)?))
        } else {
            stage(links(path).last().unwrap_or_default())?
        };
        Ok(Self(BufWriter::with_capacity(1 << 16, sink)))
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        match self.0.into_parts().0 {
            Sink::Stream(_) => Ok(()),
            Sink::Staged { name: Some(name), destination, .. } => Ok(name.persist(destination)?),
            Sink::Staged { file, name: None, destination } => {
                match unnamed::link(&file, &destination) {
                    // Only a rename can replace a file.
                    Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                        let link = |name: &Path| unnamed::link(&file, name);
                        let named = Builder::new()
                            .prefix(".thin-")
                            .make_in(folder_of(&destination), link)?;
                        Ok(named.into_temp_path().persist(destination)?)
                    }
                    linked => linked,
                }
            }
        }
    }
}

fn stage(destination: PathBuf) -> io::Result<Sink> {
    // A rename would also replace a write-protected file. So the old file is first opened for
    // writing, which fails where `cp` would fail.
    let permissions = match OpenOptions::new().write(true).open(&destination) {
        Ok(old) => Some(old.metadata()?.permissions()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let (file, name) = match unnamed::create(folder_of(&destination)) {
        Some(file) => (file, None),
        None => {
            // The name is the same on every run, so a resumed run clears what a killed one left.
            let mut hasher = DefaultHasher::new();
            destination.file_name().hash(&mut hasher);
            let name = folder_of(&destination).join(format!(".thin-{:016x}", hasher.finish()));
            fs::remove_file(&name).ok();
            (File::create_new(&name)?, Some(TempPath::try_from_path(name)?))
        }
    };
    if let Some(permissions) = permissions {
        // Some file systems have no permissions to set.
        file.set_permissions(permissions).ok();
    }
    Ok(Sink::Staged { file, name, destination })
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    const DESCRIPTORS: &str = "/proc/self/fd";

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?;
        Path::new(DESCRIPTORS).exists().then(|| file.into())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let descriptor = format!("{DESCRIPTORS}/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(CWD, descriptor, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

impl Sink {
    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Stream(stream) => stream,
            Self::Staged { file, .. } => file,
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

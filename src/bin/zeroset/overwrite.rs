//! Keeps a command from writing over its own input, or twice to one file.
//!
//! Names do not show this, since links, `..` and a redirected standard input all lead to one file by different names.
//! So a file that exists is known by its device and inode, and one that does not by its resolved path.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use crate::failure::{CommandResult, Failure};
use crate::watch::lock;

/// Linux follows no longer chain of symbolic links.
const MOST_LINKS: usize = 40;

#[derive(PartialEq, Eq, Hash)]
enum FileIdentity {
    #[cfg(unix)]
    Inode(u64, u64),
    Resolved(PathBuf),
    StandardOutput,
}

impl FileIdentity {
    /// `None` for a device or a pipe, such as `/dev/null`, which writing does not destroy.
    fn of(path: &Path) -> Option<Self> {
        match fs::metadata(path) {
            Ok(metadata) if !metadata.is_file() => None,
            #[cfg(unix)]
            Ok(metadata) => {
                use std::os::unix::fs::MetadataExt;
                Some(Self::Inode(metadata.dev(), metadata.ino()))
            }
            _ => Some(Self::Resolved(resolved(path))),
        }
    }
}

/// Where writing to `path` would put a file, even through links to a file that is not there yet.
fn resolved(path: &Path) -> PathBuf {
    let mut path = Path::new(".").join(path);
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path.pop();
        path.push(target);
    }
    let directory = path.parent().and_then(|directory| directory.canonicalize().ok());
    match (directory, path.file_name()) {
        (Some(directory), Some(name)) => directory.join(name),
        _ => path,
    }
}

/// The files that a command has read.
#[derive(Default)]
pub struct Inputs(Mutex<Vec<FileIdentity>>);

impl Inputs {
    /// Adds a file, or for `-` the file that standard input comes from.
    pub fn add(&self, path: &Path) {
        let path = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
        lock(&self.0).extend(FileIdentity::of(path));
    }

    /// Fails if one of the outputs is an input, or is the same file as another of them.
    pub fn check_outputs<'a>(&self, outputs: impl Iterator<Item = &'a Path>) -> CommandResult {
        let mut earlier = HashMap::new();
        for path in outputs {
            let file = if path == Path::new("-") { Some(FileIdentity::StandardOutput) } else { FileIdentity::of(path) };
            let Some(file) = file else { continue };
            let clash = if lock(&self.0).contains(&file) {
                format!("the output {} is the input file", path.display())
            } else if let Some(other) = earlier.insert(file, path) {
                format!("the outputs {} and {} are the same file", other.display(), path.display())
            } else {
                continue;
            };
            return Err(Failure::Usage(format!("{clash}; give it another name (nothing was written)")));
        }
        Ok(())
    }
}

//! Replacing a file in one step.
//!
//! The contents go to a temporary file in the same folder, which is then renamed. A rename within
//! one file system is atomic, so a reader sees all of the old file or all of the new one.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Links followed before they count as a loop, as in Linux.
const MAX_LINKS: usize = 40;
/// Names tried for a temporary file. They have 64 random bits, so the first is nearly always free.
const MAX_NAMES: usize = 16;

/// Writes `contents` to `path` so that a failure or an interrupt leaves the old file whole.
///
/// The file keeps its permissions, and a symbolic link is followed. A device or a pipe, which
/// cannot be replaced, is written to directly.
///
/// ```
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("door.mata");
/// mata_parse::write_atomically(&path, "@NFA-explicit\nshut open ajar\n")?;
/// assert_eq!(mata_parse::Automaton::from_file(&path)?.nfa().num_states(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_atomically(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> io::Result<()> {
    let permissions = match fs::metadata(&path) {
        Ok(old) if !old.is_file() => return fs::write(path, contents),
        Ok(old) => {
            // Renaming would replace a file that may not be written.
            File::options().write(true).open(&path)?;
            Some(old.permissions())
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let path = behind_links(path.as_ref());
    let folder = path.parent().unwrap_or(Path::new("."));
    let (file, temporary) = create_temporary(folder)?;
    let replaced =
        fill(file, permissions, contents.as_ref()).and_then(|()| fs::rename(&temporary, &path));
    if replaced.is_err() {
        // The caller needs to hear of the first error, even if this fails too.
        let _ = fs::remove_file(&temporary);
    }
    replaced
}

/// A new file in `folder` with a random name, and its path. No existing file or link is opened.
fn create_temporary(folder: &Path) -> io::Result<(File, PathBuf)> {
    let random = RandomState::new();
    for attempt in 0..MAX_NAMES {
        let path = folder.join(format!(".mata-{:016x}", random.hash_one(attempt)));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return Ok((created?, path)),
        }
    }
    Err(io::ErrorKind::AlreadyExists.into())
}

/// Writes `file`, waits until it is on the disk, and closes it.
fn fill(mut file: File, permissions: Option<fs::Permissions>, contents: &[u8]) -> io::Result<()> {
    if let Some(permissions) = permissions {
        file.set_permissions(permissions)?;
    }
    file.write_all(contents)?;
    file.sync_all()
}

/// The path that the symbolic links at `path` lead to, where no file need exist yet.
fn behind_links(path: &Path) -> PathBuf {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(target);
    }
    path
}

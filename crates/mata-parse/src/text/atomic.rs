//! Replacing a file in one step.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Links followed before they count as a loop, as in Linux.
const MAX_LINKS: usize = 40;

/// Writes `contents` to `path` so that a failure or an interrupt leaves the old file whole.
///
/// The file keeps its permissions, and a symbolic link is followed. A device or a pipe, which
/// cannot be replaced, is written to directly.
pub fn write_atomically(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> io::Result<()> {
    let permissions = match fs::metadata(&path) {
        Ok(old) if !old.is_file() => return fs::write(path, contents),
        Ok(old) => {
            // Renaming would replace a file that may not be written.
            fs::File::options().write(true).open(&path)?;
            Some(old.permissions())
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let path = behind_links(path.as_ref());
    let folder = path.parent().unwrap_or(Path::new("."));
    // Unlike `tempfile_in`, this gives a new file the usual permissions.
    let create = |path: &Path| fs::File::create_new(path);
    let mut draft = (tempfile::Builder::new().prefix(".mata-")).make_in(folder, create)?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions)?;
    }
    draft.write_all(contents.as_ref())?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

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

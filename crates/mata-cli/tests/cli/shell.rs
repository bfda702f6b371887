//! Runs lines of shell with `mata` on the path.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// What `line` prints on both streams, and its exit status.
pub(crate) fn run_in(folder: &Path, line: &str) -> (String, i32) {
    let own = Path::new(env!("CARGO_BIN_EXE_mata"))
        .parent()
        .unwrap()
        .to_path_buf();
    let others = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([own].into_iter().chain(env::split_paths(&others))).unwrap();
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("exec 2>&1; {line}")])
        .current_dir(folder);
    let output = shell
        .env("PATH", path)
        .env("NO_COLOR", "1")
        .stdin(Stdio::null())
        .output()
        .unwrap();
    (
        String::from_utf8(output.stdout).unwrap(),
        output.status.code().unwrap(),
    )
}

/// A scratch copy of the example files.
pub(crate) fn examples() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for entry in std::fs::read_dir(root().join("fixtures/example")).unwrap() {
        let entry = entry.unwrap();
        std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    folder
}

/// Each of `lines` with its output and status, run in turn among the example files.
pub(crate) fn transcript(lines: &str) -> String {
    let folder = examples();
    let lines = lines.lines().map(str::trim).filter(|line| !line.is_empty());
    let entry = |line| {
        let (output, status) = run_in(folder.path(), line);
        format!("$ {line}\n{output}[{status}]\n\n")
    };
    lines.map(entry).collect()
}

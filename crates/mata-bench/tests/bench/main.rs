//! The `mata-bench` command, run on small tables of our own.

mod parts;
mod report;
mod run;

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

struct Output {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Output {
    /// The cells under `name`, joined by spaces.
    fn column(&self, name: &str) -> String {
        let mut rows = self.stdout.lines().map(|line| line.split('\t'));
        let at = rows.next().unwrap().position(|cell| cell == name).unwrap();
        let cells: Vec<_> = rows.map(|mut row| row.nth(at).unwrap()).collect();
        cells.join(" ")
    }
}

/// A copy of the fixtures, in which the command runs.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
        for entry in fs::read_dir(fixtures).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
        Self(folder)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    #[track_caller]
    fn replace(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old));
        self.write(name, &self.read(name).replacen(old, new, 1));
    }

    fn bench(&self, arguments: &str) -> Output {
        let output = Command::new(env!("CARGO_BIN_EXE_mata-bench"))
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .output()
            .unwrap();
        Output {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    fn run(&self, options: &str) -> Output {
        self.bench(&format!("run suite.tsv --root . {options}"))
    }
}

use std::fs;

use mata_parse::{Automaton, ParseErrorKind, write_atomically};

#[test]
fn a_file_is_replaced_whole_and_nothing_is_left_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let (path, old) = (folder.path().join("a.mata"), folder.path().join("old"));
    write_atomically(&path, "old").unwrap();
    // A second name for the old file shows that it was never written to.
    fs::hard_link(&path, &old).unwrap();
    write_atomically(&path, "new").unwrap();
    assert_eq!(
        [&path, &old].map(|it| fs::read_to_string(it).unwrap()),
        ["new", "old"]
    );
    assert!(write_atomically(folder.path(), "x").is_err());
    assert!(write_atomically(folder.path().join("no/such"), "x").is_err());
    // The temporary file can be written, but not renamed to the name of a folder.
    assert!(write_atomically(folder.path().join("missing/"), "x").is_err());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    symlink("file", &link).unwrap();
    write_atomically(&link, "one").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    write_atomically(&link, "two").unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&file).unwrap(), "two");
    assert_eq!(
        fs::metadata(&file).unwrap().permissions().mode() & 0o777,
        0o640
    );
}

#[test]
fn a_missing_file_is_named() {
    let error = Automaton::from_file("no-such.mata").unwrap_err();
    assert_eq!(
        (error.kind(), error.file()),
        (ParseErrorKind::Io, Some("no-such.mata"))
    );
    assert_eq!(
        error.io_error().unwrap().kind(),
        std::io::ErrorKind::NotFound
    );
}

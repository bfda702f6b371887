//! The bytes of a file, within a budget.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use mata_core::Budget;

use super::error::ParseError;

/// The bytes that are read between two looks at the budget.
const CHUNK: usize = 1 << 20;

/// The contents of a file, which may be a pipe or a device that never ends.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("rules.txt");
/// std::fs::write(&path, "^admin")?;
/// assert_eq!(mata_parse::read_file(&path, &mata_core::Budget::new())?, b"^admin");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If it cannot be read, or the budget runs out. The error names the file.
pub fn read_file(path: impl AsRef<Path>, budget: &Budget) -> Result<Vec<u8>, ParseError> {
    let read = || {
        let file = File::open(&path)?;
        let length = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
        read_expecting(file, length, budget)
    };
    read().map_err(|error| error.with_file(path.as_ref().to_string_lossy()))
}

/// Like [`read_file`], for a stream such as standard input.
///
/// ```
/// use mata_core::Budget;
/// use mata_parse::{ParseErrorKind, read_stream};
///
/// let (endless, budget) = (std::io::repeat(b'a'), Budget::new().with_max_memory(1000));
/// assert_eq!(read_stream(endless, &budget).unwrap_err().kind(), ParseErrorKind::Limit);
/// ```
pub fn read_stream(stream: impl Read, budget: &Budget) -> Result<Vec<u8>, ParseError> {
    read_expecting(stream, 0, budget)
}

fn read_expecting(
    mut stream: impl Read,
    length: usize,
    budget: &Budget,
) -> Result<Vec<u8>, ParseError> {
    let (mut bytes, meter) = (Vec::new(), budget.meter("reading"));
    // A small file that fits is read even when time is up, so that its reader can say what is left.
    let check = |length: usize| match budget.max_memory().is_some_and(|max| length > max)
        || length >= CHUNK
    {
        true => meter.check(0, length),
        false => Ok(()),
    };
    check(length)?;
    bytes.try_reserve(length).map_err(io::Error::from)?;
    loop {
        let count = stream.by_ref().take(CHUNK as u64).read_to_end(&mut bytes)?;
        check(bytes.len())?;
        if count < CHUNK {
            return Ok(bytes);
        }
    }
}

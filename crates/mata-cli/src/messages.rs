//! Errors, warnings and notes, on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use crate::{escape, progress};

/// Writes a message to standard error, after a `label` such as "warning".
pub(crate) fn tell(label: &str, message: impl Display) {
    progress::clear();
    // There is nowhere else to report that this failed.
    let _ = writeln!(
        io::stderr(),
        "{label}: {}",
        escape::harmless(&message.to_string())
    );
}

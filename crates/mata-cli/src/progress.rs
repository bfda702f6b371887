//! One line of progress, on a terminal and for long work only.

use std::fmt::Arguments;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, OnceLock};
use std::time::{Duration, Instant};

use mata::Progress;

const FIRST_AFTER: Duration = Duration::from_millis(500);
const THEN_EVERY: Duration = Duration::from_millis(100);

struct Line {
    start: Instant,
    due: Duration,
    /// The characters that are on the screen.
    width: usize,
}

static LINE: OnceLock<Mutex<Line>> = OnceLock::new();

/// Starts the clock, if standard error is a terminal.
pub(crate) fn start() {
    if io::stderr().is_terminal() {
        let (start, due, width) = (Instant::now(), FIRST_AFTER, 0);
        LINE.get_or_init(|| Mutex::new(Line { start, due, width }));
    }
}

fn line() -> Option<MutexGuard<'static, Line>> {
    LINE.get()?.lock().ok()
}

/// Replaces the line by `text`, if that is due.
pub(crate) fn show(text: Arguments<'_>) {
    let Some(mut line) = line().filter(|line| line.start.elapsed() >= line.due) else {
        return;
    };
    let elapsed = line.start.elapsed();
    let (text, old_width) = (format!("{text}, {} s", elapsed.as_secs()), line.width);
    // Progress that cannot be shown is no reason to stop.
    let _ = write!(io::stderr(), "\r{text:old_width$}");
    (line.due, line.width) = (elapsed + THEN_EVERY, old_width.max(text.len()));
}

/// The callback of a budget.
pub(crate) fn report(progress: &Progress) -> ControlFlow<()> {
    let (operation, states, mebibytes) =
        (progress.operation, progress.states, progress.memory >> 20);
    show(format_args!(
        "{operation}: {states} states, {mebibytes} MiB"
    ));
    ControlFlow::Continue(())
}

/// Wipes the line, to make way for other output.
pub(crate) fn clear() {
    if let Some(mut line) = line().filter(|line| line.width > 0) {
        let _ = write!(
            io::stderr(),
            "\r{}\r",
            " ".repeat(std::mem::take(&mut line.width))
        );
    }
}

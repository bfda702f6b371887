//! Resident memory, as Linux reports it.

use std::fs;
use std::hint::black_box;

fn status_kib(field: &str) -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find(|line| line.starts_with(field))?;
    line.split_whitespace().nth(1)?.parse().ok()
}

/// Runs `work`, and says by how many KiB it raised the resident memory at its peak.
pub(crate) fn peak_kib<T>(work: impl FnOnce() -> T) -> (Option<usize>, T) {
    let now = || status_kib("VmRSS");
    // Memory that loading freed would be reused unseen, so it is filled first.
    let mut ballast = Vec::new();
    let filled = now().map(|start| start + 1024);
    while now() < filled {
        ballast.extend((0..64).map(|_| black_box(vec![1_u8; 4000])));
    }
    let before = fs::write("/proc/self/clear_refs", "5")
        .ok()
        .and_then(|()| now());
    let result = black_box(work());
    let peak = status_kib("VmHWM");
    let rise = peak.zip(before).map(|(peak, low)| peak.saturating_sub(low));
    (rise, result)
}

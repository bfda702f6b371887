//! The default memory limit: low enough that the command reports it before the system steps in.

use std::fs;
use std::path::Path;

/// For systems that do not say what they have.
const FALLBACK: usize = 2 << 30;

/// A third of the memory that this process can get. The limit holds for each operation by itself,
/// so the rest is for its inputs and for vectors that are growing.
pub(crate) fn default_limit() -> usize {
    let free = number_after("/proc/meminfo", "MemAvailable:").map(|kib| kib.saturating_mul(1024));
    let ulimits =
        ["Max address space", "Max data size"].map(|key| number_after("/proc/self/limits", key));
    let bounds = [free, control_group_limit()].into_iter().chain(ulimits);
    bounds.flatten().min().map_or(FALLBACK, |bytes| bytes / 3)
}

/// The lowest limit of this process's control group and of those above it.
fn control_group_limit() -> Option<usize> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let own = groups
        .lines()
        .find_map(|line| line.strip_prefix("0::/"))
        .unwrap_or("");
    let root = Path::new("/sys/fs/cgroup");
    let files = Path::new(own)
        .ancestors()
        .map(|group| root.join(group).join("memory.max"));
    let files = files.chain([root.join("memory/memory.limit_in_bytes")]);
    files.filter_map(|file| number_after(file, "")).min()
}

/// The number that follows `key` at the start of a line of `file`.
fn number_after(file: impl AsRef<Path>, key: &str) -> Option<usize> {
    let text = fs::read_to_string(file).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

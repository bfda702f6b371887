//! How much memory the system lets this process have, as Linux tells it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The bytes that this process may use at most: the least of the physical memory, its `ulimit`, and
/// the limits of its control group and of those above it. `None` on systems other than Linux.
///
/// A [`Budget`](mata_core::Budget) counts only what one operation builds, so give it a fraction:
///
/// ```
/// let limit = mata::memory_ceiling().map_or(2 << 30, |bytes| bytes / 4);
/// let budget = mata::Budget::new().with_max_memory(limit);
/// assert_eq!(budget.max_memory(), Some(limit));
/// ```
pub fn memory_ceiling() -> Option<usize> {
    least_limit(Path::new("/"), "MemTotal:")
}

/// Like [`memory_ceiling`], with the memory that is free now in place of the physical memory.
///
/// ```
/// assert!(mata::available_memory() <= mata::memory_ceiling());
/// ```
pub fn available_memory() -> Option<usize> {
    least_limit(Path::new("/"), "MemAvailable:")
}

/// The least of all limits. `root` is the root of the file system, which tests replace, and
/// `meminfo_key` is the line of `/proc/meminfo` that counts as the memory of the machine.
fn least_limit(root: &Path, meminfo_key: &str) -> Option<usize> {
    let [meminfo, ulimits, groups, mounts] =
        ["meminfo", "self/limits", "self/cgroup", "self/mountinfo"]
            .map(|name| read(&root.join("proc").join(name)));
    let machine = number_after(&meminfo, meminfo_key).map(|kib| kib.saturating_mul(1024));
    let ulimits = ["Max address space", "Max data size"].map(|key| number_after(&ulimits, key));
    let files = mounts
        .lines()
        .filter_map(|mount| limit_files(root, mount, &groups));
    let groups = files.flatten().map(|file| number_after(&read(&file), ""));
    groups.chain(ulimits).chain([machine]).flatten().min()
}

/// If a line of `mountinfo` mounts control groups that limit memory: the files with the limits of
/// this process's group, and of each above it that the mount shows.
fn limit_files(root: &Path, mount: &str, groups: &str) -> Option<Vec<PathBuf>> {
    // A line ends in the type of the file system, its source and its options.
    let mut from_end = mount.rsplit(' ');
    let (options, kind) = (from_end.next()?, from_end.nth(1)?);
    let (controller, file) = match kind {
        "cgroup2" => ("", "memory.max"),
        "cgroup" if has_item(options, "memory") => ("memory", "memory.limit_in_bytes"),
        _ => return None,
    };
    let own = groups.lines().find_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        has_item(controllers, controller).then_some(Path::new(group))
    })?;
    let mut fields = mount.split(' ').skip(3).map(unescaped);
    let (top, mount_point) = (fields.next()?, fields.next()?);
    // A container is shown only the groups from its own down.
    let below_top = own.strip_prefix(top).unwrap_or(Path::new(""));
    let folder = root.join(mount_point.trim_start_matches('/'));
    Some(
        below_top
            .ancestors()
            .map(|group| folder.join(group).join(file))
            .collect(),
    )
}

/// A path of `mountinfo`, where spaces and backslashes are in octal.
fn unescaped(path: &str) -> String {
    path.replace(r"\040", " ").replace(r"\134", r"\")
}

fn has_item(list: &str, wanted: &str) -> bool {
    list.split(',').any(|item| item == wanted)
}

/// A file that cannot be read sets no limit.
fn read(file: &Path) -> String {
    // These files do not tell their sizes, and without room each would take many short reads.
    let mut bytes = Vec::with_capacity(4096);
    let _ = File::open(file).and_then(|mut file| file.read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into()
}

/// The number that follows `key` at the start of a line.
fn number_after(text: &str, key: &str) -> Option<usize> {
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    const V1: &str = "36 32 0:33 / /cg/memory rw,relatime - cgroup cgroup rw,memory";
    const V2: &str = "42 32 0:39 / /cg rw shared:9 - cgroup2 cgroup2 rw,nsdelegate";

    /// The limit on a machine of 8 MiB that has these files too.
    fn limit(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<usize> {
        let root = tempfile::tempdir().unwrap();
        let system = [
            (
                "proc/meminfo",
                "MemTotal:  8192 kB\nMemAvailable:  4096 kB\n",
            ),
            ("proc/self/cgroup", groups),
            ("proc/self/mountinfo", mounts),
        ];
        for (name, text) in system.iter().chain(files) {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        least_limit(root.path(), "MemTotal:")
    }

    #[test]
    fn the_lowest_limit_on_the_way_up_counts() {
        let cases = [
            ("0::/a/b", V2, "cg", "memory.max", "max\n"),
            (
                "5:cpu:/c\n4:blkio,memory:/a/b\n0::/",
                V1,
                "cg/memory",
                "memory.limit_in_bytes",
                "9223372036854771712\n",
            ),
        ];
        for (groups, mounts, top, file, unlimited) in cases {
            let paths = ["", "a", "a/b", "c"].map(|group| format!("{top}/{group}/{file}"));
            for (lowest, expected) in [1000, 1000, 1000, 2000].into_iter().enumerate() {
                let mut values = [unlimited, unlimited, "2000\n", unlimited];
                values[lowest] = "1000\n";
                let files = Vec::from_iter(paths.iter().map(String::as_str).zip(values));
                assert_eq!(limit(groups, mounts, &files), Some(expected), "{files:?}");
            }
        }
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_top() {
        let mounts = r"36 32 0:33 /my\040box/7 /cg ro - cgroup cgroup rw,memory";
        let files = [
            ("cg/memory.limit_in_bytes", "2000"),
            ("cg/job/memory.limit_in_bytes", "1000"),
        ];
        assert_eq!(limit("4:memory:/my box/7", mounts, &files), Some(2000));
        assert_eq!(limit("4:memory:/my box/7/job", mounts, &files), Some(1000));
        assert_eq!(limit("4:memory:/elsewhere", mounts, &files), Some(2000));
    }

    #[test]
    fn without_a_group_the_machine_and_ulimit_count() {
        let limits =
            "Max data size  unlimited  unlimited  bytes\nMax address space  3000  9000  bytes";
        assert_eq!(limit("0::/", V2, &[]), Some(8 << 20));
        assert_eq!(limit("", "", &[("proc/self/limits", limits)]), Some(3000));
        assert_eq!(limit("", "", &[("proc/meminfo", "")]), None);
    }
}

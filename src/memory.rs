//! Refuses work that cannot fit in memory, since GMP aborts when an allocation fails.

use std::path::Path;

use crate::error::{Error, Result};

/// Work this small is not worth the reading of several system files.
const ALWAYS_AVAILABLE: f64 = 2e6;

/// The stack and the allocator's arena take this much address space for each worker thread.
const ADDRESS_SPACE_PER_THREAD: f64 = 70e6;

/// Fails unless `bytes` more fit. `task` begins the message, and `threads` will be started for it.
pub fn require(bytes: f64, threads: usize, task: &str) -> Result<()> {
    if bytes <= ALWAYS_AVAILABLE && threads == 0 {
        return Ok(());
    }
    // Scratch space for a transform is reserved in powers of two, and only partly touched.
    let address_space = 1.25 * bytes + threads as f64 * ADDRESS_SPACE_PER_THREAD;
    let bounds = [
        (bytes, field("/proc/meminfo", "MemAvailable:").map(|kb| kb * 1024.0), "on this machine"),
        (bytes, container_room(), "under the container's memory limit"),
        (
            address_space,
            process_room("Max address space", "VmSize:"),
            "under `ulimit -v`; fewer threads need less",
        ),
        (1.25 * bytes, process_room("Max data size", "VmData:"), "under `ulimit -d`"),
        (bytes, Some(isize::MAX as f64), "to any process"),
    ];
    for (needed, available, place) in bounds {
        if let Some(available) = available.filter(|&available| needed > available) {
            let (needed, available) = (readable(needed), readable(available.max(0.0)));
            return Err(Error::limit(format!(
                "{task} needs about {needed} of memory, but only {available} is available {place}"
            )));
        }
    }
    Ok(())
}

/// The size of the thread pool, without starting it: that alone can fail under a tight limit.
pub fn threads() -> usize {
    if rayon::current_thread_index().is_some() {
        return rayon::current_num_threads();
    }
    let requested = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    requested.filter(|&count| count > 0).unwrap_or_else(cores)
}

/// The number after `label` in a file of labelled lines; none for "max" or "unlimited".
fn field(path: impl AsRef<Path>, label: &str) -> Option<f64> {
    let text = std::fs::read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

fn process_room(limit: &str, usage: &str) -> Option<f64> {
    Some(field("/proc/self/limits", limit)? - field("/proc/self/status", usage)? * 1024.0)
}

fn container_room() -> Option<f64> {
    let membership = std::fs::read_to_string("/proc/self/cgroup").ok()?;
    control_group_room(Path::new("/sys/fs/cgroup"), &membership)
}

/// The least room in this process's control groups and their ancestors, of version 1 or 2.
fn control_group_room(mount: &Path, membership: &str) -> Option<f64> {
    let mut rooms = Vec::new();
    for line in membership.lines() {
        let (root, limit, usage) = match line.split(':').nth(1)? {
            "" => (mount.to_path_buf(), "memory.max", "anon "),
            controllers if controllers.split(',').any(|name| name == "memory") => {
                (mount.join("memory"), "memory.limit_in_bytes", "total_rss ")
            }
            _ => continue,
        };
        let group = Path::new(line.splitn(3, ':').nth(2)?.trim_start_matches('/'));
        for directory in group.ancestors().map(|group| root.join(group)) {
            // The page cache is not counted as used: it gives way.
            let used = field(directory.join("memory.stat"), usage).unwrap_or(0.0);
            rooms.extend(field(directory.join(limit), "").map(|limit| limit - used));
        }
    }
    rooms.into_iter().reduce(f64::min)
}

fn readable(bytes: f64) -> String {
    let units = [(1e15, "PB"), (1e12, "TB"), (1e9, "GB"), (1e6, "MB")];
    let (size, name) = units.into_iter().find(|&(size, _)| bytes >= size).unwrap_or((1e3, "kB"));
    if bytes >= 1e18 { format!("{bytes:.1e} bytes") } else { format!("{:.1} {name}", bytes / size) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_control_group_counts() {
        let mount = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("outer/memory.max", "1000\n"),
            ("outer/memory.stat", "file 500\nanon 100\n"),
            ("outer/inner/memory.max", "max\n"),
            ("memory/job/memory.limit_in_bytes", "700\n"),
            ("memory/job/memory.stat", "total_rss 50\n"),
        ] {
            let path = mount.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let room = |membership: &str| control_group_room(mount.path(), membership);
        assert_eq!(room("0::/outer/inner\n"), Some(900.0));
        assert_eq!(room("5:cpu:/\n4:memory:/job\n0::/outer/inner\n"), Some(650.0));
        assert_eq!(room("0::/\n"), None);
    }
}

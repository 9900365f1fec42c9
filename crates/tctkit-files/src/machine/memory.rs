//! How much memory is left to this process.

use std::path::Path;

/// This much is left to the system, or a fortieth of all memory if that is more.
const RESERVE: u64 = 128 << 20;

/// The bytes that there are, and those of them that are not in use.
type Room = (u64, u64);

/// The bytes that can still be taken without harm, if the system tells.
pub fn spare() -> Option<u64> {
    spare_under(Path::new("/"))
}

/// [`spare`] on a system whose `proc` and `sys` lie in `root`.
pub fn spare_under(root: &Path) -> Option<u64> {
    // A job's own limit may be smaller than the reserve of a machine.
    let reserve = |total: u64| RESERVE.min(total / 8).max(total / 40);
    let beyond_reserve = |(total, available): Room| available.saturating_sub(reserve(total));
    machine(root).into_iter().chain(control_groups(root)).map(beyond_reserve).min()
}

/// The bytes that a computation which starts now may use.
pub fn usable() -> usize {
    // Growing tables reserve up to twice what they use, and threads have stacks and heaps of their own.
    let within_address_space = address_space().map(|limit| limit / 3);
    let least = spare().into_iter().chain(within_address_space).min();
    least.and_then(|bytes| bytes.try_into().ok()).unwrap_or(usize::MAX)
}

/// The number after `key` at the start of a line of `file`.
fn figure(file: &Path, key: &str) -> Option<u64> {
    let text = std::fs::read_to_string(file).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

/// The limit that `ulimit -v` sets, where the system shows it.
pub fn address_space() -> Option<u64> {
    figure(Path::new("/proc/self/limits"), "Max address space")
}

#[cfg(target_os = "linux")]
fn machine(root: &Path) -> Option<Room> {
    let kilobytes = |key| figure(&root.join("proc/meminfo"), key);
    Some((kilobytes("MemTotal:")? << 10, kilobytes("MemAvailable:")? << 10))
}

#[cfg(not(target_os = "linux"))]
fn machine(_: &Path) -> Option<Room> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    Some((system.total_memory(), system.available_memory())).filter(|&(total, _)| total > 0)
}

/// The limits of the process's own control group and of those above it, as Slurm, systemd and
/// containers set them.
fn control_groups(root: &Path) -> Vec<Room> {
    let memberships = std::fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    let mut rooms = Vec::new();
    for line in memberships.lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        // Only anonymous memory counts as used, since the file cache makes way.
        let (mount, limit, used) = match controllers {
            "" => ("sys/fs/cgroup", "memory.max", "anon "),
            _ if controllers.split(',').any(|one| one == "memory") => {
                ("sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss ")
            }
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let folder = root.join(mount).join(group);
            if let Some(total) = figure(&folder.join(limit), "") {
                let used = figure(&folder.join("memory.stat"), used).unwrap_or(0);
                rooms.push((total, total.saturating_sub(used)));
            }
        }
    }
    rooms
}

//! How much memory the machine has left.

use sysinfo::{MemoryRefreshKind, System};

/// This much is left to the system, or a fortieth of all memory if that is more.
const RESERVE: u64 = 128 << 20;

/// The bytes that can still be taken without harm, if the system tells.
pub fn spare() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let machine = (system.total_memory(), system.available_memory());
    // A container's own count of free memory takes its file cache for used.
    let container = system
        .cgroup_limits()
        .map(|own| (own.total_memory, own.total_memory.saturating_sub(own.rss)));
    let beyond_reserve =
        |(total, available): (u64, u64)| available.saturating_sub(RESERVE.max(total / 40));
    [machine].into_iter().chain(container).filter(|&(total, _)| total > 0).map(beyond_reserve).min()
}

/// The bytes that a computation which starts now may use.
pub fn usable() -> usize {
    // Growing tables reserve up to twice what they use, and threads have stacks and heaps of their own.
    let within_address_space = address_space().map(|limit| limit / 3);
    let least = spare().into_iter().chain(within_address_space).min();
    least.and_then(|bytes| bytes.try_into().ok()).unwrap_or(usize::MAX)
}

/// The limit that `ulimit -v` sets, where the system shows it.
fn address_space() -> Option<u64> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let line = limits.lines().find_map(|line| line.strip_prefix("Max address space"))?;
    line.split_whitespace().next()?.parse().ok()
}

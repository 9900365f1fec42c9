//! A write of several files is all or nothing.

use std::collections::BTreeMap;
use std::path::Path;
use tctkit_files::{Transaction, memory};

type Files = BTreeMap<String, String>;

fn files(folder: &Path) -> Files {
    let entry = |entry: std::io::Result<std::fs::DirEntry>| {
        let entry = entry.unwrap();
        (entry.file_name().into_string().unwrap(), std::fs::read_to_string(entry.path()).unwrap())
    };
    folder.read_dir().unwrap().map(entry).collect()
}

fn all(names: &str, content: &str) -> Files {
    names.split(' ').map(|name| (name.into(), content.into())).collect()
}

/// A folder with the old `a`, `c` and `d`, and a transaction that would make `a` to `d` new.
fn staged(folder: &Path) -> Transaction {
    all("a c d", "old")
        .iter()
        .for_each(|(name, old)| std::fs::write(folder.join(name), old).unwrap());
    let mut transaction = Transaction::default();
    for name in ["a", "b", "c", "d"] {
        transaction.stage_bytes(&folder.join(name), "new").unwrap();
    }
    transaction
}

/// The announcement, two files that are kept, and four that are placed.
const STEPS: usize = 7;

#[test]
fn a_commit_that_fails_at_any_step_changes_nothing() {
    for failing in 0..=STEPS {
        let folder = tempfile::tempdir().unwrap();
        let mut steps = 0..;
        let mut permit = || {
            if steps.next() == Some(failing) { Err(std::io::Error::other("no")) } else { Ok(()) }
        };
        let outcome = staged(folder.path()).commit_if(&mut permit);
        let expected = if failing < STEPS { all("a c d", "old") } else { all("a b c d", "new") };
        assert_eq!((outcome.is_ok(), files(folder.path())), (failing == STEPS, expected));
    }
}

#[test]
#[cfg(unix)]
fn the_next_run_clears_what_one_that_was_killed_at_any_step_left() {
    for killed_at in 0..STEPS {
        let (folder, copy) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        // A copy of the folder at that moment is what a kill would leave. The announcement is the newest.
        let mut steps = 0..;
        let mut permit = || {
            for (name, content) in
                files(folder.path()).iter().rev().filter(|_| steps.start == killed_at)
            {
                std::fs::write(copy.path().join(name), content)?;
            }
            steps.next();
            Ok(())
        };
        staged(folder.path()).commit_if(&mut permit).unwrap();
        assert!(files(copy.path()).len() > 4);

        let mut next = Transaction::default();
        next.stage_bytes(&copy.path().join("z"), "other").unwrap();
        next.commit().unwrap();
        let mut expected = if killed_at == 0 { all("a c d", "old") } else { all("a b c d", "new") };
        expected.extend(all("z", "other"));
        assert_eq!(files(copy.path()), expected, "{killed_at}");
    }
}

#[test]
fn a_living_runs_files_are_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let first = staged(folder.path());
    let mut second = Transaction::default();
    second.stage_bytes(&folder.path().join("e"), "new").unwrap();
    second.commit().unwrap();
    first.commit().unwrap();
    assert_eq!(files(folder.path()), all("a b c d e", "new"));
}

#[test]
#[cfg(target_os = "linux")]
fn the_memory_limit_is_that_of_the_processs_own_control_group() {
    const GIGABYTE: u64 = 1 << 30;
    const RESERVE: u64 = 128 << 20;
    let versions = [
        ("0::/slurm/job/step", "sys/fs/cgroup/slurm/job", "memory.max", "anon"),
        (
            "4:memory:/slurm/job/step",
            "sys/fs/cgroup/memory/slurm/job",
            "memory.limit_in_bytes",
            "total_rss",
        ),
    ];
    for (membership, group, limit, used) in versions {
        let root = tempfile::tempdir().unwrap();
        let write = |file: &str, content: String| {
            std::fs::create_dir_all(root.path().join(file).parent().unwrap()).unwrap();
            std::fs::write(root.path().join(file), content).unwrap();
        };
        write("proc/meminfo", "MemTotal: 67108864 kB\nMemAvailable: 60000000 kB\n".into());
        write("proc/self/cgroup", format!("{membership}\n"));
        write(&format!("{group}/step/{limit}"), "max\n".into());
        write(&format!("{group}/{limit}"), format!("{}\n", 4 * GIGABYTE));
        write(&format!("{group}/memory.stat"), format!("file 9\n{used} {GIGABYTE}\n"));
        assert_eq!(memory::spare_under(root.path()), Some(3 * GIGABYTE - RESERVE));
    }
}

//! What an output path stands for: a file to replace, or a stream to write into.

use std::path::{Path, PathBuf};

/// The operating system follows no longer chain of links either.
const MAX_LINKS: usize = 40;

/// What an output path stands for.
#[derive(PartialEq, Eq)]
pub enum Target {
    /// `-`, or another name for it.
    StandardOutput,
    /// A device, a pipe or another open descriptor. It may lead to a file, but not to one of ours.
    Stream,
    /// An ordinary file or folder, which may not exist yet, at the end of any links.
    File(PathBuf),
}

impl Target {
    /// What `path` stands for.
    pub fn of(path: &Path) -> Target {
        if path == Path::new("-") {
            return Target::StandardOutput;
        }
        if cfg!(windows)
            && let Some(device) = windows_device(path)
        {
            return device;
        }
        let mut place = path.to_owned();
        for _ in 0..MAX_LINKS {
            if let Some(number) = descriptor(&place) {
                return if number == "1" { Target::StandardOutput } else { Target::Stream };
            }
            let Ok(next) = place.read_link() else { break };
            place = place.parent().unwrap_or(Path::new("")).join(next);
        }
        match place.metadata() {
            Ok(found) if !found.is_file() && !found.is_dir() => Target::Stream,
            _ => Target::File(place),
        }
    }

    /// Whether writing to both would mix two files, or lose one.
    pub fn is_same(&self, other: &Target) -> bool {
        let whole = |path: &Path| {
            Some(super::paths::folder_of(path).canonicalize().ok()?.join(path.file_name()?))
        };
        match (self, other) {
            (Target::File(a), Target::File(b)) => whole(a).is_some_and(|a| Some(a) == whole(b)),
            _ => *self == Target::StandardOutput && self == other,
        }
    }

    /// Whether it is an ordinary file or folder.
    pub fn is_file(&self) -> bool {
        matches!(self, Target::File(_))
    }
}

/// The number in a path such as `/dev/fd/1` or `/proc/self/fd/1`.
fn descriptor(path: &Path) -> Option<&str> {
    let folder = path.parent()?.canonicalize().ok()?;
    let is_table =
        folder.ends_with("fd") && (folder.starts_with("/dev") || folder.starts_with("/proc"));
    path.file_name()?.to_str().filter(|_| is_table)
}

/// Windows has these names in every folder.
fn windows_device(path: &Path) -> Option<Target> {
    let text = path.to_str()?.to_ascii_uppercase();
    let name = text.rsplit(['\\', '/']).next()?.trim_end_matches(':');
    let is_port = matches!(
        name.as_bytes(),
        [b'C', b'O', b'M', b'1'..=b'9'] | [b'L', b'P', b'T', b'1'..=b'9']
    );
    let is_device =
        is_port || ["NUL", "PRN", "AUX"].contains(&name) || text.starts_with(r"\\.\PIPE\");
    match name {
        "CON" | "CONOUT$" => Some(Target::StandardOutput),
        _ => is_device.then_some(Target::Stream),
    }
}

//! The name that the files and the identifiers of generated code are called after.

use crate::spelling::earlier_identifiers;

/// With these, a type or a file would be one that C or a sketch has.
const TAKEN: [&str; 10] =
    ["size", "ssize", "ptrdiff", "wchar", "wint", "time", "div", "stdint", "arduino", "user"];

/// With `_t`, these are types that the headers of C or POSIX may declare.
#[rustfmt::skip]
const SYSTEM_TYPES: [&str; 44] = [
    "blkcnt", "blksize", "caddr", "cc", "clock", "clockid", "cnd", "daddr", "dev", "double", "errno", "error",
    "fenv", "float", "fpos", "fsblkcnt", "fsfilcnt", "fsid", "gid", "glob", "id", "ino", "key", "ldiv", "lldiv",
    "locale", "loff", "mbstate", "mode", "mtx", "nlink", "off", "pid", "pthread", "quad", "register", "sem",
    "sigset", "speed", "stack", "suseconds", "timer", "uid", "useconds",
];

/// `name` as the start of identifiers and as the stem of files.
pub(crate) fn stem(name: &str) -> String {
    let stem = earlier_identifiers([name].into_iter()).swap_remove(0);
    let lower = stem.to_lowercase();
    let after_int = lower.trim_start_matches('u').strip_prefix("int");
    let is_integer = after_int.is_some_and(|rest| rest.ends_with(['8', '6', '2', '4', 'r', 'x']));
    if stem.starts_with(|c: char| c.is_ascii_digit()) || TAKEN.contains(&&*lower) || is_integer {
        format!("sup_{stem}")
    } else {
        stem
    }
}

/// Whether the type of the state must do without its short name, which is `stem` and `_t`.
pub(crate) fn is_system_type(stem: &str) -> bool {
    SYSTEM_TYPES.contains(&stem)
}

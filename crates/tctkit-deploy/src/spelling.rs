//! A user's names in generated code.

use std::collections::{HashMap, HashSet};

/// With its prefix, an identifier stays within the 63 characters that C tells apart, or within the 32
/// that every PLC takes.
pub(crate) const LONGEST_IN_C: usize = 56;
pub(crate) const LONGEST_IN_ST: usize = 28;
/// Earlier releases cut every name to so many characters.
const LONGEST_AT_FIRST: usize = 22;

/// The letters and digits of `name`, with one underscore for each gap.
fn words(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    Vec::from_iter(words).join("_")
}

/// The last characters of `words`, since the end of a dotted name says most. It is never empty.
fn ending(words: &str, longest: usize) -> &str {
    let ending = words[words.len().saturating_sub(longest)..].trim_start_matches('_');
    if ending.is_empty() { "x" } else { ending }
}

/// An identifier for each of `names`. They differ in more than letter case. After a prefix such as `s_`,
/// which keeps them from the keywords, they are legal in C and in Structured Text.
///
/// An identifier is the words of its name. If those are too long, leave letters out or are another
/// name's too, it ends in a hash of the whole name. So no edit gives it to another thing.
pub(crate) fn identifiers<'a>(names: impl Iterator<Item = &'a str>, longest: usize) -> Vec<String> {
    let names = Vec::from_iter(names.map(|name| (name, words(name))));
    let mut users = HashMap::<String, usize>::new();
    names.iter().for_each(|(_, words)| *users.entry(words.to_lowercase()).or_default() += 1);
    let is_plain = |(name, words): &(&str, String)| {
        name.is_ascii() && (1..=longest).contains(&words.len()) && users[&words.to_lowercase()] == 1
    };
    let mut taken = HashSet::<String>::from_iter(
        names.iter().filter(|one| is_plain(one)).map(|(_, words)| words.to_lowercase()),
    );
    let identifier = |one @ (name, words): &(&str, String)| {
        if is_plain(one) {
            return words.clone();
        }
        // A further seed is needed only for two things of the very same name.
        let mut hashed = (0..).map(|seed| {
            let suffix =
                format!("_{:06x}", twox_hash::XxHash64::oneshot(seed, name.as_bytes()) & 0xFF_FFFF);
            format!("{}{suffix}", ending(words, longest - suffix.len()))
        });
        hashed.find(|one| taken.insert(one.to_lowercase())).expect("there is always another seed")
    };
    names.iter().map(identifier).collect()
}

/// What earlier releases made of `names`: each was cut short, and numbered if it was then taken.
pub(crate) fn earlier_identifiers<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken = HashSet::new();
    let identifier = |name| {
        let wish = ending(&words(name), LONGEST_AT_FIRST).to_owned();
        let numbered = (taken.len()..).map(|number| format!("{wish}_{number}"));
        let mut candidates = [wish.clone()].into_iter().chain(numbered);
        candidates
            .find(|one| taken.insert(one.to_lowercase()))
            .expect("there is always another number")
    };
    names.map(identifier).collect()
}

/// The earlier identifiers of `names` in C that differ from the present ones, each with the present one.
/// Programs that were written against an earlier release need them.
pub(crate) fn aliases<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Vec<[String; 2]> {
    let present = identifiers(names.clone(), LONGEST_IN_C);
    let taken = HashSet::<String>::from_iter(present.iter().map(|one| one.to_lowercase()));
    let pairs = earlier_identifiers(names).into_iter().zip(present);
    pairs.filter(|(earlier, _)| !taken.contains(&earlier.to_lowercase())).map(Into::into).collect()
}

/// `name` for a comment in any of the languages. What could end or nest one is written as `%XX`.
pub(crate) fn comment(name: &str) -> String {
    let is_safe = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.,:;=+-[]<>@#!' ".contains(byte);
    name.bytes()
        .map(
            |byte| {
                if is_safe(&byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") }
            },
        )
        .collect()
}

/// `text` as a string of C, byte for byte.
pub(crate) fn c_string(text: &str) -> String {
    let is_safe = |byte: &u8| (b' '..=b'~').contains(byte) && !b"\"\\?".contains(byte);
    let inside = text.bytes().map(|byte| {
        if is_safe(&byte) { char::from(byte).to_string() } else { format!("\\{byte:03o}") }
    });
    format!("\"{}\"", String::from_iter(inside))
}

pub(crate) fn markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

//! Lines that hide in a comment.
//!
//! Text that was pasted from a PDF or a web page may hold one of Unicode's own line separators. Many
//! editors show it as a line break, but no format that tctkit reads ends a comment there. What looks
//! like the next line would be skipped in silence, so every reader refuses such a comment.

use std::fmt;

const SEPARATORS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// A separator in a comment, with more text after it. It is displayed as the cause of an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HiddenLine {
    /// The byte at which the separator stands.
    pub offset: usize,
    separator: char,
}

impl HiddenLine {
    /// The first one in `text`, whose comments go from a `marker` outside double quotes to the line's end.
    pub fn find(text: &str, marker: &str) -> Option<HiddenLine> {
        if text.is_ascii() {
            return None;
        }
        let mut line_start = 0;
        for line in text.split_inclusive('\n') {
            let is_unquoted = |&at: &usize| line[..at].matches('"').count().is_multiple_of(2);
            let code_end = line
                .contains(SEPARATORS)
                .then(|| line.match_indices(marker).map(|(at, _)| at).find(is_unquoted));
            if let Some(start) = code_end.flatten() {
                let mut comment = line[start..].trim_end().char_indices();
                if let Some((at, separator)) = comment.find(|(_, c)| SEPARATORS.contains(c)) {
                    return Some(HiddenLine { offset: line_start + start + at, separator });
                }
            }
            line_start += line.len();
        }
        None
    }
}

impl fmt::Display for HiddenLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "this comment has the character U+{:04X}, which looks like a line break but does not end \
             the comment; put a real line break or a space in its place",
            u32::from(self.separator)
        )
    }
}

//! Where TCT's FD command would refuse an ADS file or read it differently.

use super::limits::{FD_LABEL, FD_OUTPUTS, FD_STATES};
use super::line::Section;
use crate::{Note, NoteKind, silent};

/// The findings on one file: the first line of each kind.
#[derive(Default)]
pub(super) struct Lints {
    pub notes: Vec<Note>,
    pub line: usize,
}

impl Lints {
    pub fn add(&mut self, kind: NoteKind, text: &str) {
        if !self.notes.iter().any(|note| note.text == text) {
            self.notes.push(Note {
                kind,
                line: (self.line > 0).then_some(self.line),
                text: text.into(),
            });
        }
    }

    pub fn header(
        &mut self,
        line: &str,
        section: Section,
        values: &str,
        previous: Option<Section>,
    ) {
        let title = section.title();
        let rest = line.strip_prefix(title);
        if rest.is_none() {
            self.add(
                NoteKind::TctRefuses,
                &format!("the header must be spelled exactly `{title}:`"),
            );
        }
        if !values.is_empty() {
            self.add(
                NoteKind::TctRefuses,
                &format!("the value of `{title}` must be on the next line"),
            );
        }
        if section != Section::Size && rest.is_some_and(|rest| !rest.starts_with(':')) {
            self.add(NoteKind::NotTctForm, &format!("a colon must follow `{title}` directly"));
        }
        if previous > Some(section) {
            self.add(NoteKind::NotTctForm, "the sections are out of order");
        }
    }

    #[inline]
    pub fn values(&mut self, section: Section, line: &str, numbers: &[u64]) {
        let (refuses, misreads) = (NoteKind::TctRefuses, NoteKind::TctMisreads);
        match section {
            Section::Size if numbers.iter().any(|&size| size > FD_STATES) => {
                self.add(refuses, "the size is above 2000000");
            }
            Section::Markers if numbers.len() > 1 => {
                self.add(misreads, "several markers on one line: TCT keeps only the first");
            }
            Section::Vocal => {
                if numbers.len() > 2 {
                    self.add(NoteKind::NotTctForm, "several vocal states on one line");
                }
                if numbers.chunks(2).any(|pair| !FD_OUTPUTS.contains(&pair[1])) {
                    self.add(refuses, "a vocal output is outside 10 to 99");
                }
            }
            Section::Transitions => {
                if numbers.len() > 3 {
                    self.add(misreads, "several transitions on one line: TCT keeps only the first");
                }
                if numbers.chunks(3).any(|triple| triple[1] > FD_LABEL) {
                    match line.contains(silent::LETTER) {
                        true => self.add(NoteKind::NotTctForm, "it has the silent event `e`"),
                        false => self.add(refuses, "an event label is above 9999"),
                    }
                }
            }
            _ => {}
        }
    }
}

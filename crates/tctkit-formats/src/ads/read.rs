//! Reads an ADS file for what its author meant.

use super::limits::FD_LINE;
use super::line::{self, Section};
use super::lint::Lints;
use crate::document::{add_transition, builder_for};
use crate::text::{Text, plain_spaces};
use crate::{Cause, Content, Document, Format, NoteKind, ReadError};
use tctkit_automata::Builder;

struct Reader {
    length: usize,
    sections: Vec<Section>,
    sized: Option<(Builder, u64)>,
    all_marked: bool,
    numbers: Vec<u64>,
    lints: Lints,
}

pub(crate) fn read(text: &Text) -> Result<Document, ReadError> {
    let content = &*text.content;
    let mut reader = Reader {
        length: content.len(),
        sections: Vec::new(),
        sized: None,
        all_marked: false,
        numbers: Vec::new(),
        lints: Lints::default(),
    };
    if let Some(oddity) = text.oddity {
        reader.lints.add(NoteKind::NotTctForm, oddity);
    }
    for line in content.split_inclusive('\n') {
        reader.lints.line += 1;
        reader.line(line).map_err(|cause| cause.at_part(content, line))?;
    }
    reader.finish().map_err(|cause| cause.at_offset(content, content.len()))
}

impl Reader {
    fn line(&mut self, whole: &str) -> Result<(), Cause> {
        let typed = whole.split('#').next().unwrap_or_default();
        let spaced = plain_spaces(typed);
        let mut values = spaced.trim_ascii();
        if whole.len() > FD_LINE {
            self.lints.add(NoteKind::NotTctForm, "a line has 250 characters or more");
        }
        if values.is_empty() {
            return Ok(());
        }
        let previous = self.sections.last().copied();
        if values.starts_with(char::is_alphabetic) {
            match line::header(values) {
                // Above `State size`, one bare word such as `Transitions` is the automaton's name.
                Some(_) if previous.is_none() && !values.contains([':', '=', ' ', '\t']) => {}
                Some((section, rest)) => {
                    self.lints.header(values, section, rest, previous);
                    self.open(section)?;
                    values = rest;
                }
                None if is_timed(values) && values.contains(':') => return Err(Cause::timed()),
                None => {}
            }
        }
        let Some(&section) = self.sections.last() else {
            // A name or a title, unless it is data that would be lost.
            let data =
                line::numbers(values, 3, &mut self.numbers).is_ok() && !self.numbers.is_empty();
            return if data {
                Err(Cause::expected("`State size:` before any transition"))
            } else {
                Ok(())
            };
        };
        if spaced != typed {
            self.lints.add(
                NoteKind::NotTctForm,
                "a line has non-breaking spaces or invisible characters",
            );
        }
        self.values(section, values)?;
        if section == Section::Transitions && !self.numbers.is_empty() && !whole.ends_with('\n') {
            let text = "no newline after the last line: TCT drops its transition";
            self.lints.add(NoteKind::TctMisreads, text);
        }
        Ok(())
    }

    fn open(&mut self, section: Section) -> Result<(), Cause> {
        if self.sections.contains(&section) {
            let title = section.title();
            return Err(Cause::Inconsistent(format!(
                "a second `{title}`: a file holds one automaton"
            )));
        }
        if section != Section::Size && self.sized.is_none() {
            return Err(Cause::expected("`State size:` and the number of states before this line"));
        }
        self.sections.push(section);
        Ok(())
    }

    fn values(&mut self, section: Section, values: &str) -> Result<(), Cause> {
        if section == Section::Markers && values == "*" {
            self.all_marked = true;
            return Ok(());
        }
        let group = match section {
            Section::Size | Section::Markers => 1,
            Section::Vocal => 2,
            Section::Transitions => 3,
        };
        if line::numbers(values, group, &mut self.numbers)? {
            self.lints.add(NoteKind::NotTctForm, "a line has commas or brackets");
        }
        self.lints.values(section, values, &self.numbers);
        for numbers in self.numbers.chunks(group) {
            match (&mut self.sized, section, numbers) {
                (None, _, &[size]) => self.sized = Some((builder_for(size, self.length)?, size)),
                (Some((builder, _)), Section::Markers, &[state]) => builder.mark(state)?,
                (Some((builder, _)), _, &[state, output]) => builder.vocalize(state, output)?,
                (Some((builder, _)), _, &[s, e, t]) => add_transition(builder, [s, e, t])?,
                _ => {
                    return Err(Cause::expected(
                        "one number for the state size, then `Marker states:`",
                    ));
                }
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<Document, Cause> {
        let Reader { sections, sized, all_marked, mut lints, .. } = self;
        let (mut builder, size) = sized.ok_or(Cause::Truncated("the state size"))?;
        if !sections.contains(&Section::Transitions) {
            return Err(Cause::Truncated("its `Transitions:` section"));
        }
        if !sections.contains(&Section::Markers) {
            return Err(Cause::expected(
                "a `Marker states:` section, even if empty, but the file has none",
            ));
        }
        if all_marked {
            (0..size).try_for_each(|state| builder.mark(state))?;
        }
        let automaton = builder.finish();
        lints.line = 0;
        if !sections.contains(&Section::Vocal) {
            lints.add(NoteKind::TctRefuses, "there is no `Vocal states:` section");
        }
        if let Some((state, event)) = automaton.nondeterminism() {
            lints.add(
                NoteKind::TctRefuses,
                &format!("state {state} has two targets for event {event}"),
            );
        }
        Ok(Document {
            notes: lints.notes,
            ..Document::new(Format::Ads, Content::Automaton(automaton))
        })
    }
}

/// Whether `line` heads one of the sections that timed TCT adds.
fn is_timed(line: &str) -> bool {
    let letters = line.to_ascii_lowercase().replace([' ', '-', '_'], "");
    letters.contains("timebound") || letters.contains("forcible")
}

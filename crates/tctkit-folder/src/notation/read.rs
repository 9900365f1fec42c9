//! From an entry to a step.

use super::events::{Vocabulary, number};
use super::step::{Name, Step};
use super::terms::Terms;
use crate::call::{Call, Procedure, Projection};
use tctkit_files::Mistake;
use tctkit_formats::makeit::Term::{List, Word};
use tctkit_formats::makeit::{Entry, Term};
use tctkit_synthesis::{NewOutputs, Numbering, Strength, Vocalization};

/// What an entry asks for.
pub enum Line {
    Run(Step),
    /// `G = Create (8640,73260)`, which TCT logs when it reads G from a file.
    Load(Name),
}

/// The names that an entry defines, as they are spelled.
fn spelled_results(entry: &Entry) -> impl Iterator<Item = &str> {
    let is_name =
        |name: &&str| !name.is_empty() && name.to_ascii_lowercase().parse::<bool>().is_err();
    entry.result.split(|c: char| "[](){}, ".contains(c)).filter(is_name)
}

/// The names that an entry defines, whether or not the rest of it can be read.
pub fn result_names(entry: &Entry) -> Vec<Name> {
    let is_table = entry.procedure.eq_ignore_ascii_case("condat");
    spelled_results(entry).filter_map(|name| Name::new(name, is_table).ok()).collect()
}

impl Line {
    pub fn read(entry: &Entry, vocabulary: Vocabulary) -> Result<Line, Mistake> {
        let mut procedure = Procedure::named(&entry.procedure)?;
        let arguments = entry.arguments.as_deref().ok_or(Mistake::CutShort)?;
        let is_table = procedure == Procedure::Condat;
        let results: Vec<Name> = spelled_results(entry)
            .map(|name| Name::new(name, is_table))
            .collect::<Result<_, _>>()?;
        // MATLAB's script logs Natobs under this name.
        if procedure == Procedure::Supqc && results.len() == 2 {
            procedure = Procedure::Natobs;
        }
        let terms = Terms { procedure, vocabulary };
        if let (Procedure::Create, [name]) = (procedure, &results[..])
            && has_no_content(entry, arguments)
        {
            return Ok(Line::Load(name.clone()));
        }

        let (operands, call) = terms.call(arguments, entry.size)?;
        let operands =
            operands.into_iter().map(|term| terms.name(term)).collect::<Result<_, _>>()?;
        let mut step = Step::new(results, operands, call);
        if let (Procedure::Supreduce, [_, _, table]) = (procedure, arguments) {
            step.control_data = Some(Name { is_table: true, ..terms.name(table)? });
        }
        if !names_fit(&step) || step.results.iter().any(|name| name.is_table != is_table) {
            return Err(terms.form());
        }
        Ok(Line::Run(step))
    }
}

fn has_no_content(entry: &Entry, arguments: &[Term]) -> bool {
    match arguments {
        [Word(states), Word(transitions)] => number(states).and(number(transitions)).is_ok(),
        [] | [Word(_)] => entry.size.is_none_or(|(_, transitions)| transitions > 0),
        _ => false,
    }
}

/// Whether there is a name for each result, and control data only where their events are all that counts.
fn names_fit(step: &Step) -> bool {
    let results = match step.call {
        Call::Isomorph | Call::Nonconflict | Call::ControlEqu | Call::ObservFailures(..) => 0..=0,
        Call::Natobs(_) => 1..=2,
        Call::LocalizeSome => step.operands.len() - 2..=step.operands.len() - 2,
        _ => 1..=1,
    };
    let lends_events = matches!(step.call, Call::Allevents(_))
        || step.call.projection() == Some(&Projection::ImageOfLast);
    let proper = &step.operands[..step.operands.len().saturating_sub(usize::from(lends_events))];
    results.contains(&step.results.len()) && proper.iter().all(|name| !name.is_table)
}

fn is(term: &Term, expected: &str) -> bool {
    matches!(term, Word(word) if word.eq_ignore_ascii_case(expected))
}

/// The terms that name operands, and the call.
type Parsed<'t> = Result<(Vec<&'t Term>, Call), Mistake>;

impl Terms<'_> {
    fn call<'t>(&self, arguments: &'t [Term], size: Option<(u64, u64)>) -> Parsed<'t> {
        let first = |count: usize, call| Ok((arguments[..count].iter().collect(), call));
        let plain = |count: usize, call| {
            if arguments.len() == count { first(count, call) } else { Err(self.form()) }
        };
        let listed = |count: usize, call: &dyn Fn(&[Term]) -> Result<Call, Mistake>| match arguments
            .get(count..)
        {
            Some([List(list)]) => first(count, call(list)?),
            _ => Err(self.form()),
        };
        match self.procedure {
            Procedure::Create => match arguments {
                [Word(_), parts @ ..] | parts => first(0, Call::Create(self.edit(parts, size)?)),
            },
            Procedure::Edit => match arguments {
                [_, parts @ ..] => first(1, Call::Edit(self.edit(parts, size)?)),
                [] => Err(self.form()),
            },
            Procedure::Selfloop => listed(1, &|list| self.events(list).map(Call::Selfloop)),
            Procedure::Trim => plain(1, Call::Trim),
            Procedure::Sync => plain(arguments.len().max(1), Call::Sync),
            Procedure::Meet => plain(arguments.len().max(1), Call::Meet),
            Procedure::Supcon => plain(2, Call::Supcon(Numbering::Tct)),
            Procedure::Mutex => listed(2, &|list| self.pairs(list, Self::state).map(Call::Mutex)),
            Procedure::Condat => plain(2, Call::Condat),
            Procedure::Supreduce if arguments.len() == 3 => first(2, Call::Supreduce),
            Procedure::Supreduce => plain(2, Call::Supreduce),
            Procedure::Localize => match arguments {
                [plant, List(agents), supervisor] | [plant, supervisor, List(agents)] => Ok((
                    [plant, supervisor].into_iter().chain(agents).collect(),
                    Call::LocalizeSome,
                )),
                _ => plain(arguments.len().max(3), Call::LocalizeSome),
            },
            Procedure::Minstate => plain(1, Call::Minstate),
            Procedure::Complement if arguments.len() == 1 => first(1, Call::Complement(Vec::new())),
            Procedure::Complement => listed(1, &|list| self.events(list).map(Call::Complement)),
            Procedure::Project => self.projected(arguments, 1, Call::Project),
            Procedure::Relabel => {
                listed(1, &|list| self.pairs(list, Self::event).map(Call::Relabel))
            }
            Procedure::Allevents => match arguments {
                [List(list)] => first(0, Call::Allevents(self.events(list)?)),
                _ => plain(1, Call::Allevents(Vec::new())),
            },
            Procedure::Recode => plain(1, Call::Recode),
            Procedure::Isomorph => match arguments {
                // The second name may carry the renumbering.
                [_, Word(second), ..] if second.contains(';') => first(2, Call::Isomorph),
                [_, _, List(_), ..] => first(2, Call::Isomorph),
                _ => plain(2, Call::Isomorph),
            },
            Procedure::Nonconflict => plain(2, Call::Nonconflict),
            Procedure::ControlEqu => match arguments {
                [plant, List(locals), supervisor] => Ok((
                    [plant].into_iter().chain(locals).chain([supervisor]).collect(),
                    Call::ControlEqu,
                )),
                _ => Err(self.form()),
            },
            Procedure::Supnorm => self.projected(arguments, 2, Call::Supnorm),
            Procedure::Supscop => self.projected(arguments, 2, Call::Supscop),
            Procedure::Suprobs => self.projected(arguments, 2, Call::Suprobs),
            Procedure::Supconrobs => self.projected(arguments, 2, Call::Supconrobs),
            Procedure::Obs => self.projected(arguments, 2, |projection| {
                Call::ObservFailures(projection, Strength::Plain)
            }),
            Procedure::Sobs => self.projected(arguments, 2, |projection| {
                Call::ObservFailures(projection, Strength::Strong)
            }),
            Procedure::Uncertmod => self.projected(arguments, 1, Call::Uncertmod),
            Procedure::Supqc => self.projected(without_partition(arguments), 1, |projection| {
                Call::Supqc(projection, Strength::Plain)
            }),
            Procedure::Supsqc => self.projected(without_partition(arguments), 1, |projection| {
                Call::Supqc(projection, Strength::Strong)
            }),
            Procedure::Natobs => match arguments {
                [_, List(seed)] => first(1, Call::Natobs(Projection::Image(self.events(seed)?))),
                _ => self.projected(arguments, 1, Call::Natobs),
            },
            Procedure::Vocalize => listed(1, &|list| {
                list.iter()
                    .map(|triple| self.vocalization(triple))
                    .collect::<Result<_, _>>()
                    .map(Call::Vocalize)
            }),
            Procedure::Outconsis => plain(1, Call::Outconsis),
            Procedure::Hiconsis => match arguments {
                [_, option] if is(option, "m") => first(1, Call::Hiconsis(NewOutputs::Multiple)),
                [_, option] if is(option, "s") => first(1, Call::Hiconsis(NewOutputs::Single)),
                _ => plain(1, Call::Hiconsis(NewOutputs::Single)),
            },
            Procedure::Higen => plain(1, Call::Higen),
            Procedure::Force => first(arguments.len().min(1), self.force(arguments)?),
        }
    }

    /// `count` operands, and then `Null[..]`, `Image[..]` or the name of one more.
    fn projected<'t>(
        &self,
        arguments: &'t [Term],
        count: usize,
        call: fn(Projection) -> Call,
    ) -> Parsed<'t> {
        let (count, projection) = match arguments.get(count..) {
            Some([kind, List(list)]) if is(kind, "null") => {
                (count, Projection::Null(self.events(list)?))
            }
            Some([kind, List(list)]) if is(kind, "image") => {
                (count, Projection::Image(self.events(list)?))
            }
            Some([Word(_)]) => (count + 1, Projection::ImageOfLast),
            _ => return Err(self.form()),
        };
        Ok((arguments[..count].iter().collect(), call(projection)))
    }

    fn vocalization(&self, triple: &Term) -> Result<Vocalization, Mistake> {
        let [source, event, output] = self.tuple(triple)?;
        let source = if is(source, "*") { None } else { Some(self.state(source)?) };
        Ok(Vocalization {
            source,
            event: self.event(event)?,
            output: super::events::output(self.word(output)?)?,
        })
    }

    fn force(&self, arguments: &[Term]) -> Result<Call, Mistake> {
        let [_, first, List(forcible), second, List(preemptible), third, timeout] = arguments
        else {
            return Err(self.form());
        };
        if !(is(first, "forcible") && is(second, "preemptible") && is(third, "timeout")) {
            return Err(self.form());
        }
        let timeout = match timeout {
            List(unlogged) if unlogged.is_empty() => Step::UNLOGGED_TIMEOUT.into(),
            _ => self.tuple(timeout).and_then(|[timeout]| self.event(timeout))?,
        };
        Ok(Call::Force {
            forcible: self.events(forcible)?,
            preemptible: self.events(preemptible)?,
            timeout,
        })
    }
}

/// TCT logs the partition that Supqc found as one more argument.
fn without_partition(arguments: &[Term]) -> &[Term] {
    match arguments {
        [proper @ .., kind, List(_)] if is(kind, "qc") || is(kind, "sqc") => proper,
        _ => arguments,
    }
}

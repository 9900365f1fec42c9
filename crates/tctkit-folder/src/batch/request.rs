//! `ctct.prm`: a code, and its names and numbers.

use super::lines::Lines;
use crate::call::{Call, Change, Edit, Procedure, Projection};
use crate::notation::events;
use crate::notation::{Name, Step};
use tctkit_files::Mistake;
use tctkit_synthesis::{NewOutputs, Numbering, Strength, Vocalization};

pub(super) enum Request {
    /// Steps on the folder's names. All but the last only prepare its operand.
    Run(Vec<Step>),
    /// Supreduce, with its lower bound reported.
    RunWithBound(Step),
    /// An operand, and the name of the file for its picture.
    Picture(Name, Name),
    Parameters(Name),
    /// An operand, and the name of the file for its printout.
    Print(Name, Name),
}

const PICTURE: u64 = 30;
const PARAMETERS: u64 = 31;
const PRINT_AUTOMATON: u64 = 33;
const PRINT_TABLE: u64 = 34;

fn code(procedure: Procedure) -> Option<u64> {
    Some(match procedure {
        Procedure::Create => 0,
        Procedure::Selfloop => 1,
        Procedure::Trim => 2,
        Procedure::Sync => 3,
        Procedure::Meet => 4,
        Procedure::Supcon => 5,
        Procedure::Mutex => 6,
        Procedure::Condat => 7,
        Procedure::Supreduce => 8,
        Procedure::Minstate => 9,
        Procedure::Complement => 10,
        Procedure::Localize => 11,
        Procedure::Force => 12,
        Procedure::Project => 13,
        Procedure::Relabel => 14,
        Procedure::Vocalize => 15,
        Procedure::Outconsis => 16,
        Procedure::Hiconsis => 17,
        Procedure::Higen => 18,
        Procedure::Allevents => 19,
        Procedure::Supnorm => 20,
        Procedure::Supscop => 21,
        Procedure::Supconrobs => 22,
        Procedure::Supqc | Procedure::Supsqc => 23,
        Procedure::Isomorph => 24,
        Procedure::Nonconflict => 25,
        Procedure::Obs | Procedure::Sobs => 26,
        Procedure::Natobs => 27,
        Procedure::Suprobs => 28,
        Procedure::Recode => 29,
        Procedure::Uncertmod => 32,
        Procedure::Edit | Procedure::ControlEqu => return None,
    })
}

impl Lines<'_> {
    fn null(&mut self) -> Result<Projection, Mistake> {
        self.events().map(Projection::Null)
    }

    fn strength(&mut self, procedure: Procedure) -> Result<Strength, Mistake> {
        match self.number()? {
            1 => Ok(Strength::Plain),
            2 => Ok(Strength::Strong),
            _ => Err(Mistake::Form { usage: procedure.usage() }),
        }
    }

    /// The commonest layout: `count` operands, the result, and what `call` reads.
    fn usual(
        &mut self,
        count: u64,
        call: impl FnOnce(&mut Self) -> Result<Call, Mistake>,
    ) -> Result<Step, Mistake> {
        let operands = self.names(count)?;
        let results = self.names(1)?;
        Ok(Step::new(results, operands, call(self)?))
    }

    pub fn request(&mut self) -> Result<Request, Mistake> {
        // The flags for debugging and minimizing change nothing.
        self.number()?;
        self.number()?;
        match self.number()? {
            PICTURE => Ok(Request::Picture(self.name()?, self.name()?)),
            PARAMETERS => Ok(Request::Parameters(Name {
                text: self.name()?.text,
                is_table: self.word()? != "0",
            })),
            // One set of scripts says first whether it is a DES (1) or a DAT (2).
            PRINT_AUTOMATON if self.lines.len() > 2 && ["1", "2"].contains(&self.lines[0].1) => {
                let is_table = self.word()? == "2";
                Ok(Request::Print(Name { is_table, ..self.name()? }, self.name()?))
            }
            PRINT_AUTOMATON => Ok(Request::Print(self.name()?, self.name()?)),
            PRINT_TABLE => Ok(Request::Print(self.table()?, self.name()?)),
            asked => {
                let procedure =
                    Procedure::ALL.iter().find(|&&procedure| code(procedure) == Some(asked));
                self.procedure(*procedure.ok_or(Mistake::Code(asked))?)
            }
        }
    }

    fn procedure(&mut self, procedure: Procedure) -> Result<Request, Mistake> {
        let form = Mistake::Form { usage: procedure.usage() };
        let step = match procedure {
            Procedure::Create => self.usual(0, Self::create)?,
            Procedure::Selfloop => self.usual(1, |rest| rest.events().map(Call::Selfloop))?,
            Procedure::Trim => self.usual(1, |_| Ok(Call::Trim))?,
            Procedure::Sync => Step::new(self.names(1)?, self.counted_names()?, Call::Sync),
            Procedure::Meet => Step::new(self.names(1)?, self.counted_names()?, Call::Meet),
            Procedure::Supcon => self.usual(2, |_| Ok(Call::Supcon(Numbering::Tct)))?,
            Procedure::Mutex => self.usual(2, |rest| {
                rest.list(|pair| Ok((pair.state()?, pair.state()?))).map(Call::Mutex)
            })?,
            Procedure::Condat => {
                let operands = self.names(2)?;
                Step::new(vec![self.table()?], operands, Call::Condat)
            }
            Procedure::Supreduce => {
                let operands = self.names(2)?;
                let control_data = Some(self.table()?);
                let step =
                    Step { results: self.names(1)?, operands, call: Call::Supreduce, control_data };
                if self.list(Self::number)?.get(1) == Some(&1) {
                    return Ok(Request::RunWithBound(step));
                }
                step
            }
            Procedure::Localize => {
                let operands = [self.names(2)?, self.counted_names()?].concat();
                let results = Some(self.counted_names()?)
                    .filter(|results| results.len() + 2 == operands.len());
                Step::new(results.ok_or(form)?, operands, Call::LocalizeSome)
            }
            Procedure::Minstate => self.usual(1, |_| Ok(Call::Minstate))?,
            Procedure::Complement => self.usual(1, |rest| rest.events().map(Call::Complement))?,
            Procedure::Project => self.usual(1, |rest| rest.null().map(Call::Project))?,
            Procedure::Relabel => self.usual(1, |rest| {
                rest.list(|pair| Ok((pair.event()?, pair.event()?))).map(Call::Relabel)
            })?,
            Procedure::Allevents => {
                // With a list of events, the first name may be anything.
                let operand = self.line("a name")?;
                let results = self.names(1)?;
                match self.number()? {
                    kind @ (1 | 2) => Step::new(
                        results,
                        vec![Name::new(operand, kind == 2)?],
                        Call::Allevents(Vec::new()),
                    ),
                    3 => Step::new(results, Vec::new(), Call::Allevents(self.events()?)),
                    _ => return Err(form),
                }
            }
            Procedure::Recode => self.usual(1, |_| Ok(Call::Recode))?,
            Procedure::Isomorph => Step::new(Vec::new(), self.names(2)?, Call::Isomorph),
            Procedure::Nonconflict => Step::new(Vec::new(), self.names(2)?, Call::Nonconflict),
            Procedure::Supnorm | Procedure::Supscop => {
                let call =
                    if procedure == Procedure::Supnorm { Call::Supnorm } else { Call::Supscop };
                let mut step = self.usual(2, |rest| rest.null().map(call))?;
                // These two take the specification first.
                step.operands.reverse();
                step
            }
            Procedure::Suprobs => self.usual(2, |rest| {
                if rest.number()? == 1 { rest.null().map(Call::Suprobs) } else { Err(form) }
            })?,
            Procedure::Supconrobs => self.usual(2, |rest| rest.null().map(Call::Supconrobs))?,
            Procedure::Obs | Procedure::Sobs => {
                let strength = self.strength(procedure)?;
                Step::new(Vec::new(), self.names(2)?, Call::ObservFailures(self.null()?, strength))
            }
            Procedure::Uncertmod => self.usual(1, |rest| rest.null().map(Call::Uncertmod))?,
            Procedure::Supqc | Procedure::Supsqc => {
                let strength = self.strength(procedure)?;
                self.usual(1, |rest| Ok(Call::Supqc(rest.null()?, strength)))?
            }
            Procedure::Natobs => {
                let operands = self.names(1)?;
                Step::new(self.names(2)?, operands, Call::Natobs(Projection::Image(self.events()?)))
            }
            Procedure::Vocalize => return self.vocalize().map(Request::Run),
            Procedure::Outconsis => self.usual(1, |_| Ok(Call::Outconsis))?,
            Procedure::Hiconsis => self.usual(1, |_| Ok(Call::Hiconsis(NewOutputs::Single)))?,
            Procedure::Higen => self.usual(1, |_| Ok(Call::Higen))?,
            Procedure::Force => self.usual(1, |rest| {
                Ok(Call::Force {
                    timeout: rest.event()?,
                    forcible: rest.events()?,
                    preemptible: rest.events()?,
                })
            })?,
            Procedure::Edit | Procedure::ControlEqu => return Err(form),
        };
        Ok(Request::Run(vec![step]))
    }

    /// TCT keeps a target outside the state set, and drops such a marker. Both are refused here.
    fn create(&mut self) -> Result<Call, Mistake> {
        let size = self.number()?;
        let state = |lines: &mut Self| match lines.number()? {
            value if value >= size => Err(Mistake::NoSuchState { state: value, size }),
            value => Ok(value),
        };
        let marker = |lines: &mut Self| match lines.lines.front() {
            Some((_, line)) if line.starts_with('*') => lines.word().map(|_| Change::AllMarkers),
            _ => state(lines).map(Change::Marker),
        };
        let markers = self.list(marker)?;
        let transitions = self.list(|lines| {
            Ok(Change::Transition([state(lines)?, lines.event()?.label().into(), state(lines)?]))
        })?;
        let changes = markers.into_iter().chain(transitions).map(|change| (change, true)).collect();
        Ok(Call::Create(Edit { changes, size: Some(size), reachable_only: false }))
    }

    /// Each transition is named with its target, and one that is absent is added first.
    fn vocalize(&mut self) -> Result<Vec<Step>, Mistake> {
        let operands = self.names(1)?;
        let results = self.names(1)?;
        let (changes, outputs) = self
            .list(|lines| {
                let (source, event, target) = (lines.state()?, lines.event()?, lines.number()?);
                let added = (
                    Change::Transition([source.index() as u64, event.label().into(), target]),
                    true,
                );
                Ok((
                    added,
                    Vocalization {
                        source: Some(source),
                        event,
                        output: events::output(lines.word()?)?,
                    },
                ))
            })?
            .into_iter()
            .unzip();
        let add =
            Step::new(results.clone(), operands, Call::Edit(Edit { changes, ..Edit::default() }));
        Ok(vec![add, Step::new(results.clone(), results, Call::Vocalize(outputs))])
    }
}

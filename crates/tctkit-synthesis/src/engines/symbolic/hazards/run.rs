//! From the suspects of each check to its verdict and a shortest witness.

use super::check::{Check, Hazard, Undecided};
use super::determinism::check_determinism;
use super::explorer::{Explorer, Failure, Judgement};
use super::pairs::Pair;
use super::program::Program;
use crate::engines::symbolic::Rules;
use crate::{Budget, Error};
use std::collections::VecDeque;
use tctkit_automata::Event;
use tctkit_diagrams::Set;
use tctkit_models::ClosedLoop;
use tctkit_models::internal::Schedule;

/// The work of one check, in about nanoseconds: to find its suspects, to judge them, and to find a witness.
const SUSPECTING: usize = 400_000_000;
const JUDGING: usize = 100_000_000;
const TRACING: usize = 250_000_000;

/// In the order in which they are checked. The second needs the verdict on the first.
const HAZARDS: [Hazard; 4] = [Hazard::Cycle, Hazard::Choice, Hazard::Blocking, Hazard::Order];

/// Checks `system`, from its first initial state, for each [`Hazard`]. The work is bounded, and a check
/// that reaches a bound has no verdict.
///
/// # Errors
///
/// An event has two targets in a reachable state, so that a program could not tell which was taken. Or
/// the work was interrupted.
pub fn check_hazards(
    system: &ClosedLoop,
    is_command: impl Fn(Event) -> bool,
    budget: &Budget,
) -> Result<Vec<Check>, Error> {
    check_determinism(system, budget)?;
    let checks =
        check_program(system, &Schedule::unbound(system.model().events(), is_command), budget);
    let interrupted = Some(Undecided::Limit(Error::Interrupted));
    if checks.iter().any(|check| check.undecided == interrupted) {
        Err(Error::Interrupted)
    } else {
        Ok(checks)
    }
}

/// Checks the program that runs `system` by `schedule`. It never fails: a check says why it gave up.
pub fn check_program(system: &ClosedLoop, schedule: &Schedule, budget: &Budget) -> Vec<Check> {
    let Some(start) = system.initial_state(0) else { return HAZARDS.map(Check::holding).into() };
    let program = Program::new(system, schedule);
    let rules = Rules::of_model(&program.model).starting_at(&start);
    let mut explorer = match Explorer::new(&program, &rules, budget) {
        Ok(explorer) => explorer,
        Err(reason) => {
            return HAZARDS.map(|hazard| Check::without_verdict(hazard, reason.clone())).into();
        }
    };
    let mut checks: Vec<Check> = Vec::new();
    for hazard in HAZARDS {
        let mut inquiry = Inquiry { hazard, suspects: VecDeque::new(), needs_rest: false };
        let mut check = inquiry.decide(&mut explorer, budget);
        let finite_response =
            checks.first().filter(|_| inquiry.needs_rest && check.holds == Some(true));
        if let Some(doubtful) = finite_response.filter(|one| one.holds != Some(true)) {
            let reason = doubtful.undecided.clone().filter(|_| doubtful.holds.is_none());
            check = Check::without_verdict(hazard, reason.unwrap_or(Undecided::NoRest));
        }
        checks.push(check);
    }
    checks
}

/// One check while it runs.
struct Inquiry {
    hazard: Hazard,
    /// The states in which it may still fail, with the pair of events if it is about pairs.
    suspects: VecDeque<(Set, Option<Pair>)>,
    /// Whether some suspect was cleared on the condition that no run of commands is endless.
    needs_rest: bool,
}

impl Inquiry {
    fn decide(&mut self, explorer: &mut Explorer, budget: &Budget) -> Check {
        let holding = Check::holding(self.hazard);
        let failing = |Failure { events, disables }| Check {
            holds: Some(false),
            events,
            disables,
            ..holding.clone()
        };
        let gathered = explorer.bounded(budget, SUSPECTING, |explorer| self.gather(explorer));
        let anywhere = explorer.bounded(budget, JUDGING, |explorer| {
            self.find(explorer, &explorer.encoding.forest.all())
        });
        if matches!(anywhere, Ok(None)) {
            return gathered
                .map_or_else(|reason| Check::without_verdict(self.hazard, reason), |()| holding);
        }
        match (explorer.bounded(budget, TRACING, |explorer| self.nearest(explorer)), gathered) {
            (Ok(Some((after, failure))), _) => Check { after, ..failing(failure) },
            (Ok(None), Ok(())) => holding,
            (Err(reason), _) | (_, Err(reason)) => match anywhere {
                Ok(Some((_, failure))) if explorer.knows_reachable => {
                    Check { undecided: Some(reason), ..failing(failure) }
                }
                _ => Check::without_verdict(self.hazard, reason),
            },
        }
    }

    fn gather(&mut self, explorer: &mut Explorer) -> Result<(), Error> {
        let pairs = match self.hazard {
            Hazard::Cycle => {
                return explorer.on_cycles().map(|states| self.suspects.push_back((states, None)));
            }
            Hazard::Blocking => {
                return explorer.blocked().map(|states| self.suspects.push_back((states, None)));
            }
            Hazard::Choice => explorer.command_pairs(),
            Hazard::Order => explorer.input_pairs(),
        };
        for pair in pairs {
            for states in explorer.conflicts(pair)? {
                let states = explorer.encoding.forest.intersection(&states, &explorer.within)?;
                self.suspects.extend((!states.is_empty()).then_some((states, Some(pair))));
            }
        }
        Ok(())
    }

    /// A state of `region` in which the check fails. The suspects that are cleared on the way are dropped.
    fn find(
        &mut self,
        explorer: &mut Explorer,
        region: &Set,
    ) -> Result<Option<(Vec<u32>, Failure)>, Error> {
        // The sets take turns, so that one with very many states hides no other.
        let mut open = VecDeque::from_iter(0..self.suspects.len());
        while let Some(at) = open.pop_front() {
            let (suspects, pair) = &mut self.suspects[at];
            let inside = explorer.encoding.forest.intersection(suspects, region)?;
            let Some(state) = explorer.pick(&inside) else { continue };
            let judgement = match (self.hazard, *pair) {
                (Hazard::Choice, Some(pair)) => {
                    explorer.judge_commands(&state, pair, &mut self.needs_rest)?
                }
                (_, Some(pair)) => explorer.judge_inputs(&state, pair)?,
                (Hazard::Cycle, None) => explorer.judge_cycle(&state, suspects)?,
                (_, None) => Judgement::Fails(Failure::default()),
            };
            match judgement {
                Judgement::Fails(failure) => return Ok(Some((state, failure))),
                Judgement::Cleared(cleared) => {
                    *suspects = explorer.encoding.forest.difference(suspects, &cleared)?
                }
            }
            open.push_back(at);
        }
        Ok(None)
    }

    /// A shortest string to a state in which the check fails, if one can be reached.
    fn nearest(&mut self, explorer: &mut Explorer) -> Result<Option<(Vec<Event>, Failure)>, Error> {
        let mut distance = 0;
        while let Some(ring) = explorer.ring(distance)? {
            if let Some((state, failure)) = self.find(explorer, &ring)? {
                return Ok(Some((explorer.string_to(state, distance)?, failure)));
            }
            distance += 1;
        }
        Ok(None)
    }
}

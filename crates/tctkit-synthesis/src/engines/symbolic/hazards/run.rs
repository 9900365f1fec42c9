//! From the candidates of each check to its verdict and a shortest witness.

use super::check::{Check, Hazard, Undecided};
use super::determinism::check_determinism;
use super::explorer::{Explorer, Failure, Outcome};
use super::pairs::Pair;
use super::program::Program;
use crate::engines::symbolic::Rules;
use crate::{Budget, Error};
use std::collections::VecDeque;
use tctkit_automata::Event;
use tctkit_diagrams::Set;
use tctkit_models::ClosedLoop;
use tctkit_models::internal::Schedule;

/// The work of one check, in about nanoseconds: to find its candidates, to examine them, and to find a witness.
const GATHERING: usize = 400_000_000;
const EXAMINING: usize = 100_000_000;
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
    let rules = Rules::of_model(&program.model, Default::default()).starting_at(&start);
    let mut explorer = match Explorer::new(&program, &rules, budget) {
        Ok(explorer) => explorer,
        Err(reason) => {
            return HAZARDS.map(|hazard| Check::without_verdict(hazard, reason.clone())).into();
        }
    };
    let mut checks: Vec<Check> = Vec::new();
    for hazard in HAZARDS {
        let mut running = RunningCheck { hazard, candidates: Vec::new(), needs_rest: false };
        let mut check = running.decide(&mut explorer, budget);
        let finite_response =
            checks.first().filter(|_| running.needs_rest && check.holds == Some(true));
        if let Some(doubtful) = finite_response.filter(|one| one.holds != Some(true)) {
            let reason = doubtful.undecided.clone().filter(|_| doubtful.holds.is_none());
            check = Check::without_verdict(hazard, reason.unwrap_or(Undecided::NoRest));
        }
        checks.push(check);
    }
    checks
}

/// One check while it runs.
struct RunningCheck {
    hazard: Hazard,
    /// The states in which it may still fail, with the pair of events if it is about pairs.
    candidates: Vec<(Set, Option<Pair>)>,
    /// Whether some candidate passed on the condition that no run of commands is endless.
    needs_rest: bool,
}

impl RunningCheck {
    fn decide(&mut self, explorer: &mut Explorer, budget: &Budget) -> Check {
        let holding = Check::holding(self.hazard);
        let failing = |Failure { events, disables }| Check {
            holds: Some(false),
            events,
            disables,
            ..holding.clone()
        };
        let gathered = explorer.bounded(budget, GATHERING, |explorer| self.gather(explorer));
        let anywhere = explorer.bounded(budget, EXAMINING, |explorer| {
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
                return explorer.on_cycles().map(|states| self.candidates.push((states, None)));
            }
            Hazard::Blocking => {
                return explorer.blocked().map(|states| self.candidates.push((states, None)));
            }
            Hazard::Choice => explorer.command_pairs(),
            Hazard::Order => explorer.input_pairs(),
        };
        for pair in pairs {
            for states in explorer.conflicts(pair)? {
                let states = explorer.encoding.forest.intersection(&states, &explorer.within)?;
                self.candidates.extend((!states.is_empty()).then_some((states, Some(pair))));
            }
        }
        Ok(())
    }

    /// A state of `region` in which the check fails. The candidates that are found to pass are dropped.
    fn find(
        &mut self,
        explorer: &mut Explorer,
        region: &Set,
    ) -> Result<Option<(Vec<u32>, Failure)>, Error> {
        // The sets take turns, so that one with very many states hides no other.
        let mut open = VecDeque::from_iter(0..self.candidates.len());
        while let Some(at) = open.pop_front() {
            let (candidates, pair) = &mut self.candidates[at];
            let inside = explorer.encoding.forest.intersection(candidates, region)?;
            let Some(state) = explorer.pick(&inside) else { continue };
            let outcome = match (self.hazard, *pair) {
                (Hazard::Choice, Some(pair)) => {
                    explorer.examine_commands(&state, pair, &mut self.needs_rest)?
                }
                (_, Some(pair)) => explorer.examine_inputs(&state, pair)?,
                (Hazard::Cycle, None) => explorer.examine_cycle(&state, candidates)?,
                (_, None) => Outcome::Fails(Failure::default()),
            };
            match outcome {
                Outcome::Fails(failure) => return Ok(Some((state, failure))),
                Outcome::Passes(passing) => {
                    *candidates = explorer.encoding.forest.difference(candidates, &passing)?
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

//! From a supervisor's states to a small condition for each controllable event.

use super::guard_finder::GuardFinder;
use super::integers::conditions::{Integers, Question, Tests};
use super::integers::digits::Digit;
use super::{Encoding, Rules};
use crate::budgets::parallel;
use crate::{Budget, Error};
use indexmap::IndexSet;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use tctkit_automata::{Comparison, Event, Guard, GuardNode, Guards};
use tctkit_diagrams::{Decision, Forest, Set};

/// With more nodes times events, half of the guards are found in a copy of the forest.
const WORTH_TWO_CORES: usize = 10_000;

/// Which tests the guards may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum GuardForm {
    /// Only tables with an entry for each state of a component. For wide integers they can be huge.
    Tables,
    /// Also comparisons of sums, where tables would be large.
    Compact,
}

/// The nodes of some guards, and the comparisons that they test.
#[derive(Default)]
struct Collected {
    nodes: Vec<GuardNode>,
    comparisons: IndexSet<Comparison>,
}

/// The guards of a supervisor that is the product of `pieces`. A guard matters only where the
/// supervisor is and every component can do the event.
pub(crate) fn guards(
    rules: &Rules,
    pieces: &mut [(Encoding, Set)],
    form: GuardForm,
    budget: &Budget,
) -> Result<Guards, Error> {
    // One that is in no piece changes nothing, or never occurs because no plant has it.
    let controllable = rules.events.iter().filter(|(event, _)| event.is_controllable());
    let mut guards: BTreeMap<Event, Guard> =
        controllable.map(|(&event, rule)| (event, Guard::Constant(rule.in_plant))).collect();
    let (mut collected, mut initial) = (Collected::default(), Guard::Constant(true));
    let widest_table = if form == GuardForm::Tables { usize::MAX } else { rules.widths.table };
    let sums = rules.sums();
    let (done, total) = (AtomicUsize::new(0), guards.len());
    for (encoding, states) in pieces {
        let Encoding {
            forest,
            scope,
            digits,
            backward,
            overflows,
            initial: starts,
            budget: own,
            ..
        } = encoding;
        let integers = Integers::new(rules, digits, &sums, widest_table);
        let finder =
            GuardFinder::new(integers, scope.supports(rules), forest, backward, overflows, states);
        let steps = Vec::from_iter(
            (0..scope.events.len()).filter(|&step| scope.events[step].is_controllable()),
        );
        let work = |forest: &mut Forest, steps: &[usize]| {
            let mut decisions = Tests::default();
            let found = steps.iter().map(|&step| {
                budget.report_share(
                    "the guards",
                    "events",
                    done.fetch_add(1, Ordering::Relaxed),
                    total,
                )?;
                Ok((scope.events[step], finder.guard(forest, step, &mut decisions)?))
            });
            Ok((found.collect::<Result<Vec<_>, Error>>()?, decisions))
        };
        let shares: Vec<Result<_, Error>> =
            if steps.len() > 1 && forest.node_count([&*states]) * steps.len() > WORTH_TWO_CORES {
                let (mut second, halves) = (forest.fork(), steps.split_at(steps.len() / 2));
                own.watch(&mut second);
                let (mut own_share, mut other_share) = (None, None);
                parallel::both(
                    || other_share = Some(work(&mut second, halves.1)),
                    || own_share = Some(work(forest, halves.0)),
                );
                own_share.into_iter().chain(other_share).collect()
            } else {
                vec![work(forest, &steps)]
            };
        for share in shares {
            let (found, decisions) = share?;
            let guard = collected.append(&decisions, digits, Guard::Constant(true));
            guards.extend(found.into_iter().map(|(event, decision)| (event, guard(decision))));
        }

        // Each piece's test of the initial states goes on to that of the piece before.
        let mut decisions = Tests::default();
        let (kept, dropped) =
            (forest.intersection(starts, states)?, forest.difference(starts, states)?);
        let kept = finder.integers.separate(
            forest,
            [kept, dropped],
            &Vec::from_iter(0..digits.len()),
            &mut decisions,
        )?;
        initial = collected.append(&decisions, digits, initial)(kept);
    }
    let guards = Guards::new(Vec::from_iter(guards), collected.nodes)
        .and_then(|guards| guards.with_comparisons(Vec::from_iter(collected.comparisons)))
        .and_then(|guards| guards.starting_where(initial));
    Ok(guards.expect("a test comes after those that it uses"))
}

impl Collected {
    /// Adds `tests`, with `if_true` in place of that answer. Returns what each decision has become.
    fn append(
        &mut self,
        tests: &Tests,
        digits: &[Digit],
        if_true: Guard,
    ) -> impl Fn(Decision) -> Guard + use<> {
        let first = self.nodes.len();
        let guard = move |decision| match decision {
            Decision::Final(true) => if_true,
            Decision::Final(false) => Guard::Constant(false),
            Decision::Test(at) => Guard::Node(first + at),
        };
        for (level, next) in tests.decisions.tests() {
            let next = Vec::from_iter(next.iter().copied().map(guard));
            let question = level.checked_sub(digits.len()).map(|at| &tests.questions[at]);
            self.nodes.push(match question {
                None => GuardNode { component: digits[*level].slot, next },
                Some(&Question::Index(component)) => GuardNode { component, next },
                Some(Question::Holds(comparison)) => GuardNode::comparing(
                    self.comparisons.insert_full(comparison.clone()).0,
                    [next[0], next[1]],
                ),
            });
        }
        guard
    }
}

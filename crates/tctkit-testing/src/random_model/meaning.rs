//! What a random model means, by the definitions.

use super::syntax::{Edge, Part, RandomModel, Term};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

/// The location of each automaton, and then the value of each variable.
pub type State = Vec<i64>;

/// What the plant can do with one event in one state.
#[derive(Clone, Debug, Default)]
pub struct Step {
    pub is_controllable: bool,
    pub is_refused: bool,
    pub overflows: bool,
    pub targets: BTreeSet<State>,
}

#[derive(Debug, Default)]
pub struct Answer {
    /// A controllable event has two targets somewhere.
    pub has_choice: bool,
    pub initial: BTreeSet<State>,
    /// The states from which a supervisor can go on, reachable or not.
    pub winning: BTreeSet<State>,
    /// The supervisor, from its initial states.
    pub supervisor: BTreeMap<State, BTreeMap<String, BTreeSet<State>>>,
}

impl Answer {
    pub fn transition_count(&self) -> usize {
        self.supervisor.values().flat_map(BTreeMap::values).map(BTreeSet::len).sum()
    }
}

impl RandomModel {
    /// The value of each automaton and variable, by name.
    pub fn spell(&self, state: &State) -> BTreeMap<String, String> {
        let (locations, values) = state.split_at(self.automata.len());
        let locations = locations
            .iter()
            .enumerate()
            .map(|(at, location)| (format!("A{at}"), format!("l{location}")));
        let values = values
            .iter()
            .enumerate()
            .map(|(at, &value)| (self.variable_name(at), self.variables[at].of.spell(value)));
        locations.chain(values).collect()
    }

    pub fn states(&self) -> Vec<State> {
        let locations = self.automata.iter().map(|one| 0..=one.locations.len() as i64 - 1);
        let ranges = locations.chain(self.variables.iter().map(|one| one.of.values()));
        ranges.fold(vec![Vec::new()], |states, range| {
            states
                .iter()
                .flat_map(|state: &State| {
                    range.clone().map(move |value| [&state[..], &[value]].concat())
                })
                .collect()
        })
    }

    fn value(&self, term: &Term, state: &State, received: i64) -> i64 {
        let of = |term| self.value(term, state, received);
        match term {
            Term::Number(value) | Term::Literal(value) => *value,
            Term::Truth(value) => (*value).into(),
            Term::Variable(at) => state[self.automata.len() + at],
            Term::At(automaton, location) => (state[*automaton] == *location as i64).into(),
            Term::Alg(at) => of(&self.algs[*at]),
            Term::Received => received,
            Term::Not(operand) => 1 - of(operand),
            Term::If(operands) => of(&operands[if of(&operands[0]) == 1 { 1 } else { 2 }]),
            Term::Binary(sign, operands) => {
                let (a, b) = (of(&operands[0]), of(&operands[1]));
                match *sign {
                    "+" => a + b,
                    "-" => a - b,
                    "*" => a * b,
                    "div" => a / b,
                    "mod" => a % b,
                    "min" | "and" => a.min(b),
                    "max" | "or" => a.max(b),
                    "=" | "<=>" => (a == b).into(),
                    "!=" => (a != b).into(),
                    "<" => (a < b).into(),
                    "<=" | "=>" => (a <= b).into(),
                    ">" => (a > b).into(),
                    ">=" => (a >= b).into(),
                    other => panic!("no operator {other}"),
                }
            }
        }
    }

    pub fn holds(&self, term: &Term, state: &State) -> bool {
        self.value(term, state, 0) == 1
    }

    fn keeps(&self, of_plant: bool, event: Option<usize>, state: &State) -> bool {
        let mut own =
            self.invariants.iter().filter(|one| one.is_plant == of_plant && one.event == event);
        own.all(|one| self.holds(&one.holds, state))
    }

    pub fn is_initial(&self, state: &State) -> bool {
        let values = &state[self.automata.len()..];
        self.automata
            .iter()
            .zip(state)
            .all(|(one, &at)| self.holds(&one.locations[at as usize][0], state))
            && self
                .variables
                .iter()
                .zip(values)
                .all(|(one, &value)| one.initial.is_none_or(|own| own == value))
            && self.initial.iter().all(|term| self.holds(term, state))
            && self.keeps(true, None, state)
    }

    pub fn is_marked(&self, state: &State) -> bool {
        self.automata
            .iter()
            .zip(state)
            .all(|(one, &at)| self.holds(&one.locations[at as usize][1], state))
            && self.marked.iter().all(|term| self.holds(term, state))
    }

    pub fn is_forbidden(&self, state: &State) -> bool {
        !self.keeps(false, None, state)
    }

    fn enabled<'a>(
        &'a self,
        at: usize,
        event: usize,
        state: &'a State,
    ) -> impl Iterator<Item = &'a Edge> {
        let edges = self.automata[at].edges.iter();
        edges.filter(move |edge| {
            edge.event == event && edge.source as i64 == state[at] && self.holds(&edge.guard, state)
        })
    }

    /// `next` after automaton `at` has taken `edge` from `state`.
    fn taking(
        &self,
        at: usize,
        edge: &Edge,
        received: i64,
        state: &State,
        mut next: State,
    ) -> State {
        next[at] = edge.target as i64;
        for (variable, value, test) in &edge.updates {
            if test.as_ref().is_none_or(|test| self.holds(test, state)) {
                next[self.automata.len() + variable] = self.value(value, state, received);
            }
        }
        next
    }

    /// Where the plants or the requirements take each of `ways`.
    fn moved(&self, plants: bool, event: usize, state: &State, mut ways: Vec<State>) -> Vec<State> {
        for (at, automaton) in self.automata.iter().enumerate() {
            let edges: Vec<&Edge> = self.enabled(at, event, state).collect();
            if automaton.is_plant == plants
                && automaton.alphabet.contains(&event)
                && !(automaton.is_monitor && edges.is_empty())
            {
                ways = ways
                    .iter()
                    .flat_map(|way| {
                        edges.iter().map(|edge| self.taking(at, edge, 0, state, way.clone()))
                    })
                    .collect();
            }
        }
        ways.retain(|_| self.keeps(plants, Some(event), state));
        ways
    }

    /// What the plant can do in `state`, by the event's name.
    pub fn steps(&self, state: &State) -> BTreeMap<String, Step> {
        let mut steps = BTreeMap::new();
        let exists = |next: &State| self.keeps(true, None, next);
        for (event, &is_controllable) in self.events.iter().enumerate() {
            let mut ways = vec![state.clone()];
            if self.channel == Some(event) {
                ways.clear();
                for sending in self.enabled(0, event, state) {
                    let Part::Send(value) = &sending.part else { continue };
                    for at in 1..self.automata.len() {
                        for receiving in self
                            .enabled(at, event, state)
                            .filter(|edge| matches!(edge.part, Part::Receive))
                        {
                            let sent = self.taking(0, sending, 0, state, state.clone());
                            ways.push(self.taking(
                                at,
                                receiving,
                                self.value(value, state, 0),
                                state,
                                sent,
                            ));
                        }
                    }
                }
            } else if !self.automata.iter().any(|one| one.alphabet.contains(&event)) {
                continue;
            }
            let of_plant = self.moved(true, event, state, ways);
            let of_all = self.moved(false, event, state, of_plant.clone());
            let is_refused = of_all.is_empty();
            let ways: Vec<State> =
                if is_refused { of_plant } else { of_all }.into_iter().filter(exists).collect();
            let fits = |next: &State| {
                self.variables
                    .iter()
                    .zip(&next[self.automata.len()..])
                    .all(|(one, value)| one.of.values().contains(value))
            };
            if !ways.is_empty() {
                let targets =
                    ways.iter().filter(|next| fits(next) && !is_refused).cloned().collect();
                steps.insert(
                    self.event_name(event),
                    Step {
                        is_controllable,
                        is_refused,
                        overflows: !ways.iter().all(fits),
                        targets,
                    },
                );
            }
        }
        for (at, input) in self.variables.iter().enumerate().filter(|(_, one)| one.owner.is_none())
        {
            for value in input.of.values() {
                let mut next = state.clone();
                next[self.automata.len() + at] = value;
                if next != *state && exists(&next) {
                    steps.insert(
                        format!("i{at}={}", input.of.spell(value)),
                        Step { targets: [next].into(), ..Step::default() },
                    );
                }
            }
        }
        steps
    }

    pub fn solve(&self) -> Answer {
        let states = self.states().into_iter().filter(|state| self.keeps(true, None, state));
        let steps: BTreeMap<State, BTreeMap<String, Step>> =
            states.map(|state| (state.clone(), self.steps(&state))).collect();
        let mut winning: BTreeSet<State> =
            steps.keys().filter(|state| !self.is_forbidden(state)).cloned().collect();
        loop {
            let is_safe = |step: &Step| {
                step.is_controllable
                    || !step.is_refused && !step.overflows && step.targets.is_subset(&winning)
            };
            let safe: Vec<&State> =
                winning.iter().filter(|state| steps[*state].values().all(is_safe)).collect();
            let reaching = |is_aim: &dyn Fn(&State) -> bool| {
                let (mut alive, mut rest): (BTreeSet<&State>, BTreeSet<&State>) =
                    safe.iter().partition(|state| is_aim(state));
                loop {
                    let leads_there = |state: &&State| {
                        let mut targets = steps[*state].values().flat_map(|step| &step.targets);
                        targets.any(|next| alive.contains(next))
                    };
                    let more: Vec<&State> = rest.iter().copied().filter(leads_there).collect();
                    if more.is_empty() {
                        return alive;
                    }
                    more.iter().for_each(|state| _ = rest.remove(state));
                    alive.extend(more);
                }
            };
            let mut alive = reaching(&|state| self.is_marked(state));
            for goal in &self.goals {
                alive = &alive & &reaching(&|state| self.holds(goal, state));
            }
            if alive.len() == winning.len() {
                break;
            }
            winning = alive.into_iter().cloned().collect();
        }

        let initial: BTreeSet<State> =
            steps.keys().filter(|state| self.is_initial(state)).cloned().collect();
        let (mut supervisor, mut work) = (BTreeMap::new(), Vec::from_iter(&initial & &winning));
        while let Some(state) = work.pop() {
            if let Entry::Vacant(entry) = supervisor.entry(state) {
                let kept = steps[entry.key()]
                    .iter()
                    .map(|(event, step)| (event.clone(), &step.targets & &winning));
                let kept: BTreeMap<String, BTreeSet<State>> =
                    kept.filter(|(_, targets)| !targets.is_empty()).collect();
                work.extend(kept.values().flatten().cloned());
                entry.insert(kept);
            }
        }
        let has_choice = steps
            .values()
            .flat_map(BTreeMap::values)
            .any(|step| step.is_controllable && step.targets.len() > 1);
        Answer { has_choice, initial, winning, supervisor }
    }
}

//! A finite transition system over named actions.

/// A target, behavior, environment or constraint. State 0 is initial.
#[derive(Clone, Debug)]
pub struct System {
    pub(crate) name: String,
    pub(crate) states: Vec<String>,
    /// For each state whether it is final, if the file lists final states.
    pub(crate) finals: Option<Vec<bool>>,
    /// In file order.
    pub(crate) transitions: Vec<Transition>,
    pub(crate) forbidden: Vec<String>,
    /// For each state, the positions of its transitions, by action and then target.
    outgoing: Vec<Vec<u32>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub from: u32,
    /// The number of the action or, in a constraint, of the label.
    pub action: u32,
    pub to: u32,
    /// The environment states in which it exists; `None` for all.
    pub guard: Option<Vec<u32>>,
    /// The action and the guard, as in the file.
    pub label: String,
    pub guard_names: Option<Vec<String>>,
    /// The cost and the chance, if the file gives them.
    pub cost: Option<f64>,
    pub chance: Option<f64>,
}

impl Transition {
    /// Its share of the chances is in proportion to this.
    pub fn weight(&self) -> f64 {
        self.chance.unwrap_or(1.0)
    }

    fn exists_in(&self, environment: u32) -> bool {
        self.guard.as_ref().is_none_or(|guard| guard.contains(&environment))
    }
}

impl System {
    pub(crate) fn new(
        name: String,
        states: Vec<String>,
        finals: Option<Vec<bool>>,
        transitions: Vec<Transition>,
    ) -> System {
        let mut order: Vec<u32> = (0..transitions.len() as u32).collect();
        order.sort_by_key(|&at| (transitions[at as usize].action, transitions[at as usize].to));
        let mut outgoing = vec![Vec::new(); states.len()];
        order.into_iter().for_each(|at| outgoing[transitions[at as usize].from as usize].push(at));
        System { name, states, finals, transitions, forbidden: Vec::new(), outgoing }
    }

    pub(crate) fn renamed(&self, name: String) -> System {
        System { name, ..self.clone() }
    }

    /// Whether the file gives a cost or a chance for some of its transitions.
    pub fn has_costs(&self) -> bool {
        self.transitions.iter().any(|t| t.cost.is_some() || t.chance.is_some())
    }

    /// Marks `state` and those that it leads to, whatever the guards. It stops at those that are marked.
    pub(crate) fn mark_reachable(&self, state: u32, is_marked: &mut [bool]) {
        let mut work = vec![state as usize];
        while let Some(state) = work.pop() {
            if !std::mem::replace(&mut is_marked[state], true) {
                let leaving = self.outgoing[state].iter();
                work.extend(leaving.map(|&at| self.transitions[at as usize].to as usize));
            }
        }
    }

    /// Its name: `target`, `environment`, or the one in the file. An unnamed constraint's is empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of its states: the initial one, then the others by first appearance.
    pub fn states(&self) -> &[String] {
        &self.states
    }

    /// Whether the file lists `state` as final.
    pub fn is_final(&self, state: usize) -> bool {
        self.finals.as_ref().is_some_and(|finals| finals.get(state) == Some(&true))
    }

    /// Its transitions in file order: source, action, target and guard.
    pub fn transitions(
        &self,
    ) -> impl ExactSizeIterator<Item = (usize, &str, usize, Option<&[String]>)> {
        self.transitions
            .iter()
            .map(|t| (t.from as usize, t.label.as_str(), t.to as usize, t.guard_names.as_deref()))
    }

    /// The labels that a constraint lists under `forbid`.
    pub fn forbidden(&self) -> &[String] {
        &self.forbidden
    }

    /// Whether `state` is final, or the system lists no final states.
    pub(crate) fn may_rest(&self, state: u32) -> bool {
        self.finals.as_ref().is_none_or(|finals| finals[state as usize])
    }

    pub(crate) fn state_name(&self, state: u32) -> &str {
        &self.states[state as usize]
    }

    fn enabled(&self, positions: &[u32], environment: u32) -> impl Iterator<Item = (u32, u32)> {
        let mut last = None;
        let transitions = positions.iter().map(|&at| &self.transitions[at as usize]);
        transitions
            .filter(move |t| t.exists_in(environment))
            .map(|t| (t.action, t.to))
            .filter(move |&step| last.replace(step) != Some(step))
    }

    /// The distinct (action, target) pairs of `state` in this state of the environment, ascending.
    pub(crate) fn moves(&self, state: u32, environment: u32) -> impl Iterator<Item = (u32, u32)> {
        self.enabled(&self.outgoing[state as usize], environment)
    }

    /// The distinct states that `action` can lead to, ascending.
    pub(crate) fn successors(
        &self,
        state: u32,
        action: u32,
        environment: u32,
    ) -> impl Iterator<Item = u32> {
        self.enabled(self.positions(state, action), environment).map(|(_, to)| to)
    }

    /// The transitions behind [`System::successors`], in the same order. Several may have one target.
    pub(crate) fn alternatives(
        &self,
        state: u32,
        action: u32,
        environment: u32,
    ) -> impl Iterator<Item = &Transition> + Clone {
        let all = self.positions(state, action).iter().map(|&at| &self.transitions[at as usize]);
        all.filter(move |t| t.exists_in(environment))
    }

    fn positions(&self, state: u32, action: u32) -> &[u32] {
        let row = &self.outgoing[state as usize];
        let below =
            |limit: u32| row.partition_point(|&at| self.transitions[at as usize].action < limit);
        &row[below(action)..below(action + 1)]
    }

    /// The actions that have two targets at some state, whatever the guards. They may repeat.
    pub(crate) fn nondeterministic_actions(&self) -> impl Iterator<Item = u32> {
        self.outgoing.iter().flat_map(|row| row.windows(2)).filter_map(|pair| {
            let [a, b] = [pair[0], pair[1]].map(|at| &self.transitions[at as usize]);
            (a.action == b.action && a.to != b.to).then_some(a.action)
        })
    }
}

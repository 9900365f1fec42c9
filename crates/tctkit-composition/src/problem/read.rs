//! Resolves the names in a problem file.

use super::look_alike::Spellings;
use super::tree::{Located, Node};
use super::{Diagnostic, Mistake, Problem, System, Transition, nearest, read_constraint};
use crate::Numbered;

pub(super) fn problem(text: &str, root: &Node) -> Result<Problem, Diagnostic> {
    let mut reader = Reader::default();
    let mut problem = reader.problem(root).map_err(|(offset, mistake)| mistake.at(text, offset))?;
    // Finding a line takes a pass over the text, and nobody reads further.
    reader.warnings.truncate(50);
    problem.warnings =
        reader.warnings.into_iter().map(|(offset, mistake)| mistake.at(text, offset)).collect();
    Ok(problem)
}

#[derive(Default)]
pub(super) struct Reader {
    pub actions: Numbered<String>,
    pub behaviors: Numbered<String>,
    environment_states: Option<Numbered<String>>,
    action_spellings: Spellings,
    warnings: Vec<Located>,
}

/// The keys that all transition systems share.
pub(super) struct Parts<'a> {
    pub initial: &'a Node,
    pub transitions: &'a [Node],
    pub finals: Option<&'a Node>,
}

const TRANSITION: &str =
    "a transition [from, action, to], to which a target or behavior may add a guard";

impl<'a> Parts<'a> {
    pub fn new(
        table: &Node,
        [initial, transitions, finals]: [Option<&'a Node>; 3],
    ) -> Result<Parts<'a>, Located> {
        let transitions =
            transitions.map_or(Ok(&[][..]), |node| node.list("a list of transitions"))?;
        Ok(Parts { initial: table.require("initial", initial)?, transitions, finals })
    }

    fn with_transitions(table: &Node, fields: [Option<&'a Node>; 3]) -> Result<Parts<'a>, Located> {
        table.require("transitions", fields[1])?;
        Parts::new(table, fields)
    }

    /// The states, numbered: the initial one, then by first appearance.
    fn states(&self) -> Result<Numbered<String>, Located> {
        let mut states = Numbered::default();
        states.insert(self.initial.text()?.to_owned());
        for node in self.transitions {
            let ([from, _, to] | [from, _, to, _]) = node.list(TRANSITION)? else {
                return Err((node.offset, Mistake::Expected(TRANSITION)));
            };
            states.extend([from.text()?.to_owned(), to.text()?.to_owned()]);
        }
        Ok(states)
    }

    /// The mistake, if the initial state is on no transition although there are some.
    fn isolated_initial(&self, system: &System) -> Option<Located> {
        let used = system.transitions.iter().any(|t| t.from == 0 || t.to == 0);
        let (name, others) =
            system.states.split_first().filter(|_| !used && !system.transitions.is_empty())?;
        Some((
            self.initial.offset,
            Mistake::IsolatedInitial { name: name.clone(), nearest: nearest(name, others) },
        ))
    }
}

fn look_up(what: &'static str, node: &Node, known: &Numbered<String>) -> Result<u32, Located> {
    let name = node.text()?;
    let found = known
        .get_index_of(name)
        .ok_or_else(|| (node.offset, Mistake::unknown(what, name, known)))?;
    Ok(found as u32)
}

impl Reader {
    fn problem(&mut self, root: &Node) -> Result<Problem, Located> {
        let [target, behaviors, environment, constraints] =
            root.fields(["target", "behavior", "environment", "constraint"])?;
        let environment = environment.map(|table| {
            let [initial, transitions] = table.fields(["initial", "transitions"])?;
            Parts::with_transitions(table, [initial, transitions, None])
        });
        let environment = environment.transpose()?;
        self.environment_states = environment.as_ref().map(Parts::states).transpose()?;

        let table = root.require("target", target)?;
        let target_parts =
            Parts::with_transitions(table, table.fields(["initial", "transitions", "final"])?)?;
        let target = self.actor("target", &target_parts, true)?;
        target_parts.isolated_initial(&target).map_or(Ok(()), Err)?;
        let behaviors =
            root.require("behavior", behaviors)?.list("a list of behaviors: write [[behavior]]")?;
        let behaviors =
            behaviors.iter().map(|table| self.behavior(table)).collect::<Result<Vec<_>, _>>()?;
        let environment = environment.map(|parts| {
            let system = self.actor("environment", &parts, false)?;
            parts.isolated_initial(&system).map_or(Ok(system), Err)
        });
        let environment = environment.transpose()?;
        let constraints = read_constraint::all(self, constraints)?;

        let actions = self.actions.iter().cloned().collect();
        let problem =
            Problem { actions, target, behaviors, environment, constraints, warnings: Vec::new() };
        self.warn_of_lonely_actions(&problem, &target_parts);
        Ok(problem)
    }

    fn behavior(&mut self, table: &Node) -> Result<System, Located> {
        let [name, shared @ ..] = table.fields(["name", "initial", "transitions", "final"])?;
        let node = table.require("name", name)?;
        let name = node.text()?;
        if !self.behaviors.insert(name.into()) {
            return Err((node.offset, Mistake::Duplicate { what: "behavior", name: name.into() }));
        }
        let parts = Parts::with_transitions(table, shared)?;
        let system = self.actor(name, &parts, true)?;
        // A behavior that can do nothing leaves the problem meaningful, so this only warns.
        self.warn_if_isolated(&parts, &system);
        Ok(system)
    }

    pub fn warn_if_isolated(&mut self, parts: &Parts, system: &System) {
        self.warnings.extend(parts.isolated_initial(system));
    }

    /// A system whose transitions carry actions.
    fn actor(&mut self, name: &str, parts: &Parts, guarded: bool) -> Result<System, Located> {
        let mut states = Spellings::default();
        states.note(parts.initial);
        for node in parts.transitions {
            if let [from, action, to, ..] = node.list(TRANSITION)? {
                let found =
                    [states.note(from), self.action_spellings.note(action), states.note(to)];
                self.warnings.extend(found.into_iter().flatten());
            }
        }
        let (actions, environment) = (&mut self.actions, &self.environment_states);
        let action = |node: &Node| Ok(actions.insert_full(node.text()?.into()).0 as u32);
        system(name, parts, guarded.then_some(environment), action)
    }

    fn warn_of_lonely_actions(&mut self, problem: &Problem, target: &Parts) {
        let actions_of = |systems: &[System]| -> Numbered<u32> {
            systems.iter().flat_map(|system| &system.transitions).map(|t| t.action).collect()
        };
        let (served, possible) =
            (actions_of(&problem.behaviors), actions_of(problem.environment.as_slice()));
        let mut seen = Numbered::default();
        for (transition, node) in problem.target.transitions.iter().zip(target.transitions) {
            let (action, name) = (transition.action, transition.label.clone());
            if !seen.insert(action) || self.warnings.len() > 50 {
                continue;
            }
            if !served.contains(&action) {
                let nearest =
                    nearest(&name, served.iter().map(|&action| &problem.actions[action as usize]));
                self.warnings.push((node.offset, Mistake::Unserved { name, nearest }));
            } else if problem.environment.is_some() && !possible.contains(&action) {
                self.warnings.push((node.offset, Mistake::NeverRequested(name)));
            }
        }
    }
}

/// Builds a system. `guards` is `None` where guards are not allowed, and else the environment's
/// states if there is one. `action` numbers the middle element of a transition.
pub(super) fn system(
    name: &str,
    parts: &Parts,
    guards: Option<&Option<Numbered<String>>>,
    mut action: impl FnMut(&Node) -> Result<u32, Located>,
) -> Result<System, Located> {
    let states = parts.states()?;
    let mut transitions = Vec::new();
    for node in parts.transitions {
        let items = node.list(TRANSITION)?;
        let (guard, guard_names) = match (items.get(3), guards) {
            (None, _) => (None, None),
            (Some(guard), None) => return Err((guard.offset, Mistake::Expected(TRANSITION))),
            (Some(guard), Some(None)) => {
                return Err((guard.offset, Mistake::GuardWithoutEnvironment));
            }
            (Some(guard), Some(Some(known))) => {
                let listed = guard.list("a guard: a list of environment states")?.iter();
                let guard: Vec<u32> = listed
                    .map(|node| look_up("environment state", node, known))
                    .collect::<Result<_, _>>()?;
                let names = guard.iter().map(|&state| known[state as usize].clone()).collect();
                (Some(guard), Some(names))
            }
        };
        let (from, to) =
            (look_up("state", &items[0], &states)?, look_up("state", &items[2], &states)?);
        let (action, label) = (action(&items[1])?, items[1].text()?.into());
        transitions.push(Transition { from, action, to, guard, label, guard_names });
    }
    let mut finals = None;
    if let Some(listed) = parts.finals {
        let finals = finals.insert(vec![false; states.len()]);
        for node in listed.list("a list of final states")? {
            finals[look_up("state", node, &states)? as usize] = true;
        }
    }
    Ok(System::new(name.into(), states.into_iter().collect(), finals, transitions))
}

//! Resolves the states and transitions of one table of a problem file.

use super::diagnostic::{Mistake, nearest};
use super::system::{System, Transition};
use super::tree::{Located, Node};
use crate::Numbered;

/// The keys that all transition systems share.
pub(super) struct Parts<'a> {
    pub initial: &'a Node,
    pub transitions: &'a [Node],
    pub finals: Option<&'a Node>,
}

pub(super) const TRANSITION: &str =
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

    pub fn with_transitions(
        table: &Node,
        fields: [Option<&'a Node>; 3],
    ) -> Result<Parts<'a>, Located> {
        table.require("transitions", fields[1])?;
        Parts::new(table, fields)
    }

    /// The states, numbered: the initial one, then by first appearance.
    pub fn states(&self) -> Result<Numbered<String>, Located> {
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
    pub fn isolated_initial(&self, system: &System) -> Option<Located> {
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

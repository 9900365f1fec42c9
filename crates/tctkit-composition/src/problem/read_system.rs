//! Resolves the states and transitions of one table of a problem file.

use super::diagnostic::{Mistake, nearest};
use super::row::{Role, Row};
use super::system::{System, Transition};
use super::tree::{Located, Node};
use crate::Numbered;

/// The keys that all transition systems share.
pub(super) struct Parts<'a> {
    pub initial: &'a Node,
    pub transitions: Vec<Row<'a>>,
    pub finals: Option<&'a Node>,
}

impl<'a> Parts<'a> {
    pub fn new(
        table: &Node,
        role: Role,
        [initial, transitions, finals]: [Option<&'a Node>; 3],
    ) -> Result<Parts<'a>, Located> {
        if role != Role::Constraint {
            table.require("transitions", transitions)?;
        }
        let rows = transitions.map_or(Ok(&[][..]), |node| node.list("a list of transitions"))?;
        let initial = table.require("initial", initial)?;
        let transitions = rows.iter().map(|row| Row::new(row, role)).collect::<Result<_, _>>()?;
        Ok(Parts { initial, transitions, finals })
    }

    /// The states, numbered: the initial one, then by first appearance.
    pub fn states(&self) -> Result<Numbered<String>, Located> {
        let mut states = Numbered::default();
        states.insert(self.initial.text()?.to_owned());
        for row in &self.transitions {
            states.extend([row.from.text()?.to_owned(), row.to.text()?.to_owned()]);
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

/// Builds a system. A guard may name the states of the `environment`, if there is one. `action` numbers
/// the action of a transition.
pub(super) fn system(
    name: &str,
    parts: &Parts,
    environment: Option<&Numbered<String>>,
    mut action: impl FnMut(&Node) -> Result<u32, Located>,
) -> Result<System, Located> {
    let states = parts.states()?;
    let mut transitions = Vec::new();
    for row in &parts.transitions {
        let (guard, guard_names) = match (row.guard, environment) {
            (None, _) => (None, None),
            (Some(guard), None) => return Err((guard.offset, Mistake::GuardWithoutEnvironment)),
            (Some(guard), Some(known)) => {
                let listed = guard.list("a guard: a list of environment states")?.iter();
                let guard: Vec<u32> = listed
                    .map(|node| look_up("environment state", node, known))
                    .collect::<Result<_, _>>()?;
                let names = guard.iter().map(|&state| known[state as usize].clone()).collect();
                (Some(guard), Some(names))
            }
        };
        transitions.push(Transition {
            from: look_up("state", row.from, &states)?,
            to: look_up("state", row.to, &states)?,
            action: action(row.action)?,
            label: row.action.text()?.into(),
            guard,
            guard_names,
            cost: row.cost,
            chance: row.chance,
        });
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

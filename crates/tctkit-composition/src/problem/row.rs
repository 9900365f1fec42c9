//! One transition as a problem file has it: a list, or a table with further keys.

use super::Mistake;
use super::tree::{Located, Node, Value};

pub(super) const TRANSITION: &str =
    "a transition [from, action, to], to which a target or behavior may add a guard";

/// In the environment, this stands for each action that the state does not list.
pub(super) const ANY_ACTION: &str = "*";

/// Sums of costs and of chances stay far from overflow below this.
const LARGEST_NUMBER: f64 = 1e15;

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub offset: usize,
    pub from: &'a Node,
    pub action: &'a Node,
    pub to: &'a Node,
    pub guard: Option<&'a Node>,
    pub cost: Option<f64>,
    pub chance: Option<f64>,
}

/// What a table describes, which decides the keys that its transitions may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Target,
    Behavior,
    Environment,
    Constraint,
}

impl<'a> Row<'a> {
    pub fn new(node: &'a Node, role: Role) -> Result<Row<'a>, Located> {
        let [from, action, to, guard, cost, chance] = match &node.value {
            Value::Table(_) => node.fields(["from", "action", "to", "guard", "cost", "chance"])?,
            Value::List(items) if (3..=4).contains(&items.len()) => {
                std::array::from_fn(|at| items.get(at))
            }
            _ => return Err((node.offset, Mistake::Expected(TRANSITION))),
        };
        let misplaced = [
            (guard, matches!(role, Role::Environment | Role::Constraint), TRANSITION),
            (cost, role != Role::Behavior, "no `cost` here: only a behavior has costs"),
            (chance, role == Role::Constraint, "no `chance` here: nothing is left to chance"),
        ];
        for (key, is_refused, expected) in misplaced {
            if let Some(key) = key.filter(|_| is_refused) {
                return Err((key.offset, Mistake::Expected(expected)));
            }
        }
        let is_cost = |cost| (0.0..=LARGEST_NUMBER).contains(&cost);
        let is_chance = |chance| 0.0 < chance && chance <= LARGEST_NUMBER;
        let cost = cost.map(|node| node.number("a cost: a number from 0 to 1e15", is_cost));
        let chance =
            chance.map(|node| node.number("a chance: a number above 0, up to 1e15", is_chance));
        Ok(Row {
            offset: node.offset,
            from: node.require("from", from)?,
            action: node.require("action", action)?,
            to: node.require("to", to)?,
            guard,
            cost: cost.transpose()?,
            chance: chance.transpose()?,
        })
    }
}

/// The `environment`'s rows, with one for each of the target's actions in place of each [`ANY_ACTION`].
pub(super) fn spell_out<'a>(environment: &[Row<'a>], target: &[Row<'a>]) -> Vec<Row<'a>> {
    let name = |node: &'a Node| node.text().ok();
    let actions: indexmap::IndexMap<_, _> =
        target.iter().map(|row| (name(row.action), row.action)).collect();
    let listed: crate::Numbered<_> =
        environment.iter().map(|row| (name(row.from), name(row.action))).collect();
    let mut rows = Vec::new();
    for row in environment {
        let before = rows.len();
        if name(row.action) == Some(ANY_ACTION) {
            let others =
                actions.iter().filter(|(own, _)| !listed.contains(&(name(row.from), **own)));
            rows.extend(others.map(|(_, &action)| Row { action, ..*row }));
        }
        // A star that stands for nothing stays, since a guard may name the states that it declares.
        if rows.len() == before {
            rows.push(*row);
        }
    }
    rows
}

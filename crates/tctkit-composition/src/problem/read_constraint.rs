//! Resolves the constraints and preferences of a problem file.

use super::Mistake;
use super::constraint::{Constraint, Label};
use super::read_system::{Parts, system};
use super::row::Role;
use super::tree::{Located, Node};
use crate::Numbered;
use std::collections::HashMap;

pub(super) struct ConstraintReader<'a> {
    actions: &'a Numbered<String>,
    behaviors: &'a Numbered<String>,
    warnings: &'a mut Vec<Located>,
    /// Constraints and preferences share one set of names.
    names: Numbered<String>,
}

impl<'a> ConstraintReader<'a> {
    pub fn new(
        actions: &'a Numbered<String>,
        behaviors: &'a Numbered<String>,
        warnings: &'a mut Vec<Located>,
    ) -> Self {
        ConstraintReader { actions, behaviors, warnings, names: Numbered::default() }
    }

    pub fn constraints(&mut self, list: Option<&Node>) -> Result<Vec<Constraint>, Located> {
        let tables = list
            .map_or(Ok(&[][..]), |node| node.list("a list of constraints: write [[constraint]]"))?;
        tables.iter().map(|table| constraint(self, table, false)).collect()
    }

    pub fn preferences(&mut self, list: Option<&Node>) -> Result<Vec<Constraint>, Located> {
        let tables = list
            .map_or(Ok(&[][..]), |node| node.list("a list of preferences: write [[preference]]"))?;
        tables.iter().map(|table| constraint(self, table, true)).collect()
    }
}

fn constraint(
    reader: &mut ConstraintReader,
    table: &Node,
    is_preference: bool,
) -> Result<Constraint, Located> {
    let [name, forbidden, shared @ ..] =
        table.fields(["name", "forbid", "initial", "transitions", "final"])?;
    let title = name.map_or(Ok(""), Node::text)?;
    if is_preference && title.is_empty() {
        return Err((table.offset, Mistake::Missing("name")));
    }
    if let Some(node) = name.filter(|_| !title.is_empty() && !reader.names.insert(title.into())) {
        return Err((
            node.offset,
            Mistake::Duplicate {
                what: if is_preference { "preference" } else { "constraint" },
                name: title.into(),
            },
        ));
    }
    let parts = Parts::new(table, Role::Constraint, shared)?;
    let mut labels = Numbered::default();
    let system =
        system(title, &parts, None, |node| Ok(labels.insert_full(label(reader, node)?).0 as u32))?;
    let mut targets = HashMap::new();
    for (transition, node) in system.transitions.iter().zip(&parts.transitions) {
        if *targets.entry((transition.from, transition.action)).or_insert(transition.to)
            != transition.to
        {
            let (state, label) =
                (system.state_name(transition.from).into(), transition.label.clone());
            return Err((node.offset, Mistake::NondeterministicConstraint { state, label }));
        }
    }
    reader.warnings.extend(parts.isolated_initial(&system));
    let forbidden = forbidden.map_or(Ok(&[][..]), |node| node.list("a list of labels"))?;
    let forbid: Vec<(Label, String)> = forbidden
        .iter()
        .map(|node| Ok((label(reader, node)?, node.text()?.into())))
        .collect::<Result<_, _>>()?;
    let mut system = system;
    system.forbidden = forbid.iter().map(|(_, text)| text.clone()).collect();
    Ok(Constraint { system, labels, forbid, is_preference })
}

/// Names may hold `@` themselves, so every way to cut the text is tried.
fn label(reader: &ConstraintReader, node: &Node) -> Result<Label, Located> {
    let text = node.text()?;
    let action = |name: &str| reader.actions.get_index_of(name).map(|at| Some(at as u32));
    let any_action = |name: &str| if name == "*" { Some(None) } else { action(name) };
    let cuts = text.match_indices('@').take(64).filter_map(|(at, _)| {
        let behavior = reader.behaviors.get_index_of(&text[at + 1..])?;
        Some(Label { action: any_action(&text[..at])?, behavior: Some(behavior as u32) })
    });
    let mut readings =
        action(text).map(|action| Label { action, behavior: None }).into_iter().chain(cuts);
    let mistake = match (readings.next(), readings.next(), text.split_once('@')) {
        (Some(label), None, _) => return Ok(label),
        (Some(_), Some(_), _) => Mistake::AmbiguousLabel(text.into()),
        (None, _, Some((name, behavior))) if any_action(name).is_some() => {
            Mistake::unknown("behavior", behavior, reader.behaviors)
        }
        (None, _, cut) => {
            Mistake::unknown("action", cut.map_or(text, |(name, _)| name), reader.actions)
        }
    };
    Err((node.offset, mistake))
}

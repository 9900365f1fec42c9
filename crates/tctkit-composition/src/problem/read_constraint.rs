//! Resolves the constraints of a problem file.

use super::Mistake;
use super::constraint::{Constraint, Label};
use super::read::{Parts, Reader, system};
use super::tree::{Located, Node};
use crate::Numbered;
use std::collections::HashMap;

pub(super) fn all(reader: &mut Reader, list: Option<&Node>) -> Result<Vec<Constraint>, Located> {
    let tables =
        list.map_or(Ok(&[][..]), |node| node.list("a list of constraints: write [[constraint]]"))?;
    let mut names = Numbered::default();
    tables.iter().map(|table| constraint(reader, table, &mut names)).collect()
}

fn constraint(
    reader: &mut Reader,
    table: &Node,
    names: &mut Numbered<String>,
) -> Result<Constraint, Located> {
    let [name, forbidden, shared @ ..] =
        table.fields(["name", "forbid", "initial", "transitions", "final"])?;
    let title = name.map_or(Ok(""), Node::text)?;
    if let Some(node) = name.filter(|_| !title.is_empty() && !names.insert(title.into())) {
        return Err((node.offset, Mistake::Duplicate { what: "constraint", name: title.into() }));
    }
    let parts = Parts::new(table, shared)?;
    let mut labels = Numbered::default();
    let system =
        system(title, &parts, None, |node| Ok(labels.insert_full(label(reader, node)?).0 as u32))?;
    let mut targets = HashMap::new();
    for (transition, node) in system.transitions.iter().zip(parts.transitions) {
        if *targets.entry((transition.from, transition.action)).or_insert(transition.to)
            != transition.to
        {
            let (state, label) =
                (system.state_name(transition.from).into(), transition.label.clone());
            return Err((node.offset, Mistake::NondeterministicConstraint { state, label }));
        }
    }
    reader.warn_if_isolated(&parts, &system);
    let forbidden = forbidden.map_or(Ok(&[][..]), |node| node.list("a list of labels"))?;
    let forbid = forbidden
        .iter()
        .map(|node| Ok((label(reader, node)?, node.text()?.into())))
        .collect::<Result<_, _>>()?;
    Ok(Constraint { system, labels, forbid })
}

/// Names may hold `@` themselves, so every way to cut the text is tried.
fn label(reader: &Reader, node: &Node) -> Result<Label, Located> {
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
            Mistake::unknown("behavior", behavior, &reader.behaviors)
        }
        (None, _, cut) => {
            Mistake::unknown("action", cut.map_or(text, |(name, _)| name), &reader.actions)
        }
    };
    Err((node.offset, mistake))
}

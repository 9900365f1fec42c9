//! A supervisor enables an event, and cannot choose among its targets. So a controllable event must
//! have one in every state, reachable or not.

use super::joint::Joint;
use super::rules::Rules;
use crate::{Budget, Error};
use std::slice::from_ref;
use tctkit_automata::Event;
use tctkit_diagrams::Set;
use tctkit_models::Model;
use tctkit_models::internal::{Action, Party};

/// Refuses the first of the `wanted` events that has two targets in some state.
pub(crate) fn refuse_choices(
    model: &Model,
    rules: &Rules,
    wanted: fn(Event) -> bool,
    budget: &Budget,
) -> Result<(), Error> {
    refuse_choices_where(model, rules, wanted, |variable| variable, budget, |_, _| Ok(true))
}

/// The same, but only if the states with the two targets `matter`. Those lie in the event's own forest,
/// whose variables are ordered by their `level`.
pub(super) fn refuse_choices_where(
    model: &Model,
    rules: &Rules,
    wanted: fn(Event) -> bool,
    level: impl Fn(usize) -> usize,
    budget: &Budget,
    mut matter: impl FnMut(&Joint, &Set) -> Result<bool, Error>,
) -> Result<(), Error> {
    let has_twins =
        |party: &&Party| party.actions.windows(2).any(|pair| pair[0].source == pair[1].source);
    for (&event, rule) in
        rules.events.iter().filter(|(event, rule)| wanted(**event) && rule.in_plant)
    {
        for party in rule.joint.iter().filter(has_twins) {
            let mut support = rules.support(rule);
            support.sort_by_key(|&variable| level(variable));
            let mut joint = Joint::new(rules, rule, &support, budget)?;
            let Some(action) = second_way(&mut joint, party, &mut matter)? else { continue };
            let parts = model.parts();
            let owners: Vec<&str> =
                party.members.iter().map(|&slot| parts.slot_name(slot)).collect();
            let is_one_edge =
                party.actions.iter().filter(|other| other.place == action.place).count() > 1;
            let open =
                parts.open_updates.iter().find(|(place, _)| is_one_edge && *place == action.place);
            let reason = match open {
                Some((_, primed)) => format!("the guard on {primed} allows several next values"),
                None => format!("two edges of {} can be enabled at once", owners.join(", ")),
            };
            let cause = format!(
                "{}the {}controllable event {} is nondeterministic: {reason}",
                parts.locate(action.place),
                if event.is_controllable() { "" } else { "un" },
                parts.event_name(event),
            );
            return Err(Error::Unfit { cause });
        }
    }
    Ok(())
}

/// An action that leads elsewhere than an earlier one does, in some states that `matter`.
fn second_way<'a>(
    joint: &mut Joint,
    party: &'a Party,
    matter: &mut impl FnMut(&Joint, &Set) -> Result<bool, Error>,
) -> Result<Option<&'a Action>, Error> {
    let mut steps = None;
    for alike in party.actions.chunk_by(|a, b| a.source == b.source) {
        let mut earlier_guards = joint.encoder.forest.none();
        for (at, action) in alike.iter().enumerate() {
            let guard = joint.encoder.truth(action.guard, super::encoder::When::Before)?;
            let overlaps = joint.encoder.forest.meet(&guard, &earlier_guards)?;
            earlier_guards = joint.encoder.forest.union(&earlier_guards, &guard)?;
            if !overlaps {
                continue;
            }
            // The other parties or an overflow may still keep the two apart.
            let steps = match &steps {
                Some(steps) => steps,
                None => &*steps.insert(joint.effect()?.steps),
            };
            let own = joint.by_any(party, from_ref(action))?;
            let earlier = joint.by_any(party, &alike[..at])?;
            let forest = &mut joint.encoder.forest;
            let (own, earlier) =
                (forest.intersection(&own, steps)?, forest.intersection(&earlier, steps)?);
            // As in CIF, two pairs of a channel are a choice even if they end alike.
            let elsewhere =
                if party.owner.is_none() { earlier } else { forest.difference(&earlier, &own)? };
            let (own, elsewhere) = (joint.sources(&own)?, joint.sources(&elsewhere)?);
            let states = vec![own, elsewhere, joint.states()?];
            let states = joint.encoder.forest.intersection_of(states)?;
            if !states.is_empty() && matter(joint, &states)? {
                return Ok(Some(action));
            }
        }
    }
    Ok(None)
}

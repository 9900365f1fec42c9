//! The step of one event, and the test of a condition, as lines of code.

use crate::expressions::{Language, Temporary, Writer};
use crate::spelling::{c_string, comment};
use serde::Serialize;
use std::collections::BTreeSet;
use tctkit_models::Model;
use tctkit_models::internal::{Action, Draft, Expr, Exprs, Party, Predicate, Rule};

/// A component with more plain edges on one event gets a table.
const MOST_TESTS: usize = 4;

/// One edge, or one pair of a channel.
#[derive(Serialize)]
struct Way {
    condition: String,
    assignments: Vec<(String, String)>,
}

/// A party that changes something: by one of its `ways`, or else its owner by its `pairs`.
#[derive(Serialize)]
struct Mover {
    comment: String,
    ways: Vec<Way>,
    owner: String,
    pairs: Vec<[u32; 2]>,
}

#[derive(Default, Serialize)]
pub(crate) struct Step {
    identifier: String,
    comment: String,
    string: String,
    is_controllable: bool,
    read: Vec<String>,
    written: Vec<String>,
    /// What was read or worked out for a comparison that turned out constant.
    unused: Vec<String>,
    /// What `needs` and the movers use, and what `kept` uses.
    pub before: Vec<Temporary>,
    pub after: Vec<Temporary>,
    needs: Vec<String>,
    movers: Vec<Mover>,
    kept: Vec<String>,
}

impl Step {
    /// The numbers in its tables.
    pub(super) fn cells(&self) -> impl Iterator<Item = u32> {
        self.movers.iter().flat_map(|mover| mover.pairs.as_flattened()).copied()
    }
}

pub(super) struct Builder<'a> {
    language: Language,
    parts: &'a Draft,
    exprs: Exprs,
    /// For each slot. A component of one state has none.
    identifiers: &'a [Option<String>],
    /// No value in a slot, or in what has been built so far, is further from zero.
    pub magnitude: i64,
}

fn is_tabled(party: &Party) -> bool {
    let sources = party.actions.chunk_by(|a, b| a.source == b.source).count();
    sources > MOST_TESTS
        && party.actions.iter().all(|one| one.guard == Expr::TRUE && one.updates.is_empty())
}

impl<'a> Builder<'a> {
    pub fn new(model: &'a Model, identifiers: &'a [Option<String>], language: Language) -> Self {
        let (parts, exprs) = (model.parts(), model.rules().exprs.clone());
        let bounds = (0..parts.slot_count()).flat_map(|slot| parts.bounds(slot));
        let magnitude = bounds.map(i64::abs).max().unwrap_or(0);
        Builder { language, parts, exprs, identifiers, magnitude }
    }

    /// The step of the event of `rule`, which the code calls `identifier`.
    pub fn event(&mut self, rule: &Rule, identifier: String) -> Step {
        let name = self.parts.event_name(rule.event);
        Step {
            identifier,
            comment: comment(&name),
            string: c_string(&name),
            is_controllable: rule.event.is_controllable(),
            ..self.step(rule)
        }
    }

    /// The test of `predicate`: its `needs` hold where that does.
    pub fn test(&mut self, predicate: &Predicate) -> Step {
        let root = self.exprs.import(&predicate.exprs, predicate.root);
        self.written_out(vec![root], &[], &[])
    }

    fn named(&self, prefix: &str, slot: usize) -> Option<String> {
        self.identifiers[slot].as_ref().map(|identifier| format!("{prefix}_{identifier}"))
    }

    fn writer<'w>(
        &'w self,
        roots: &[Expr],
        prefix: &'w str,
        holder: &'w dyn Fn(usize) -> Option<String>,
    ) -> Writer<'w> {
        let Builder { language, parts, exprs, .. } = self;
        Writer {
            language: *language,
            parts,
            exprs,
            holder,
            prefix,
            uses: exprs.uses(roots),
            temporaries: Vec::new(),
            spared: Vec::new(),
            known: Default::default(),
        }
    }

    pub fn marking(&mut self) -> Step {
        let mut needs = self.parts.marked.clone();
        for (slot, component) in self.parts.components.iter().enumerate() {
            let marked = Vec::from_iter(
                component.automaton().marked_states().map(|state| state.index() as i64),
            );
            let own = self.exprs.slot(slot, self.parts.bounds(slot));
            let runs = Vec::from_iter(
                marked
                    .chunk_by(|a, b| a + 1 == *b)
                    .map(|run| self.exprs.between(own, [run[0], run[run.len() - 1]])),
            );
            needs.extend([self.exprs.or(runs), component.marker_condition()]);
        }
        self.written_out(needs, &[], &[])
    }

    fn step(&mut self, rule: &Rule) -> Step {
        let mut needs =
            Vec::from_iter(rule.needs.iter().map(|&at| self.parts.invariants[at].holds));
        let mut movers = Vec::new();
        for party in &rule.parties {
            let is_total = |owner| {
                party.actions.chunk_by(|a, b| a.source == b.source).count()
                    == self.parts.size(owner)
            };
            if is_tabled(party) && party.written.is_empty() && party.owner.is_some_and(is_total) {
                continue;
            }
            let tested = party.actions.iter().filter(|_| !is_tabled(party));
            let conditions = Vec::from_iter(
                tested.map(|action| self.parts.can_take(&mut self.exprs, party, action)),
            );
            if party.written.is_empty() && !is_tabled(party) {
                needs.push(self.exprs.or(conditions));
            } else {
                movers.push((party, conditions));
            }
        }
        self.written_out(needs, &movers, &Vec::from_iter(rule.kept.iter().map(|&(_, part)| part)))
    }

    fn written_out(
        &mut self,
        mut needs: Vec<Expr>,
        movers: &[(&Party, Vec<Expr>)],
        kept: &[Expr],
    ) -> Step {
        needs.retain(|&need| need != Expr::TRUE);
        let values = movers
            .iter()
            .flat_map(|(party, _)| &party.actions)
            .flat_map(|action| &action.updates)
            .map(|&(_, value)| value);
        let roots = Vec::from_iter(
            needs
                .iter()
                .chain(movers.iter().flat_map(|(_, conditions)| conditions))
                .copied()
                .chain(values),
        );
        let all = self.exprs.below(roots.iter().chain(kept).copied());
        self.magnitude = all
            .iter()
            .flat_map(|&one| self.exprs.facts(one).bounds)
            .map(i64::abs)
            .fold(self.magnitude, i64::max);
        let changed = |(party, _): &(&Party, _)| {
            party
                .written
                .iter()
                .copied()
                .chain(party.owner.filter(|_| is_tabled(party)))
                .collect::<Vec<_>>()
        };
        let written = BTreeSet::from_iter(movers.iter().flat_map(changed));
        let read = BTreeSet::from_iter(
            self.exprs
                .slots(roots.iter().chain(kept).copied())
                .into_iter()
                .chain(written.iter().copied()),
        );
        let identifiers = |slots: &BTreeSet<usize>| {
            slots.iter().filter_map(|&slot| self.identifiers[slot].clone()).collect()
        };

        let now = |slot| self.named("s", slot);
        let mut writer = self.writer(&roots, "", &now);
        let needs = needs.iter().map(|&need| writer.text(need, true)).collect();
        let movers = movers
            .iter()
            .map(|(party, conditions)| self.mover(&mut writer, party, conditions))
            .collect();
        let next = |slot| self.named(if written.contains(&slot) { "n" } else { "s" }, slot);
        let mut later = self.writer(kept, "next_", &next);
        let kept = kept.iter().map(|&part| later.text(part, true)).collect();
        let mut unused = std::mem::take(&mut writer.spared);
        unused.extend(
            std::mem::take(&mut later.spared).into_iter().filter(|name| name.starts_with("s_")),
        );
        Step {
            unused,
            read: identifiers(&read),
            written: identifiers(&written),
            needs,
            movers,
            kept,
            before: writer.temporaries,
            after: later.temporaries,
            ..Step::default()
        }
    }

    fn mover(&self, writer: &mut Writer, party: &Party, conditions: &[Expr]) -> Mover {
        let way = |(action, &condition): (&Action, &Expr)| {
            let moved = party.owner.filter(|owner| party.written.contains(owner));
            let mut assignments = Vec::from_iter(moved.map(|owner| {
                (owner, format!("{}{}", action.target, writer.remark(owner, action.target.into())))
            }));
            assignments.extend(
                action
                    .updates
                    .iter()
                    .map(|&(slot, value)| (slot as usize, writer.text(value, false))),
            );
            // Structured Text has no empty branch.
            if assignments.is_empty() {
                assignments
                    .extend(self.named("s", party.written[0]).map(|same| (party.written[0], same)));
            }
            let assignments = assignments
                .into_iter()
                .filter_map(|(slot, value)| Some((self.named("n", slot)?, value)))
                .collect();
            Way { condition: writer.text(condition, true), assignments }
        };
        let pairs = party
            .actions
            .iter()
            .filter(|_| is_tabled(party))
            .map(|action| [action.source, action.target]);
        Mover {
            comment: comment(
                &Vec::from_iter(party.members.iter().map(|&slot| self.parts.slot_name(slot)))
                    .join(", "),
            ),
            ways: party.actions.iter().zip(conditions).map(way).collect(),
            owner: party
                .owner
                .and_then(|owner| self.identifiers[owner].clone())
                .unwrap_or_default(),
            pairs: Vec::from_iter(BTreeSet::from_iter(pairs)),
        }
    }
}

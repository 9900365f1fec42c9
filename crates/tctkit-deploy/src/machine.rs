//! The state of a system and the step of each event, as the templates need them.

use crate::Error;
use crate::expressions::{Language, Temporary, Writer, uses};
use crate::spelling::{Identifiers, c_string, comment};
use serde::Serialize;
use std::collections::BTreeSet;
use tctkit_models::System;
use tctkit_models::internal::{Action, Domain, Draft, Expr, Exprs, Op, Party, Rule};

/// A component with more plain edges on one event gets a table.
const MOST_TESTS: usize = 4;

/// A component or a variable. Its code name is `s_` and its identifier, and `n_` for its next value.
#[derive(Serialize)]
pub(crate) struct Field {
    pub identifier: String,
    pub comment: String,
    c_type: &'static str,
    pub initial: i64,
}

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

#[derive(Serialize)]
pub(crate) struct Machine {
    pub fields: Vec<Field>,
    pub steps: Vec<Step>,
    /// Its `needs` hold in a marker state.
    pub marking: Step,
    pub starts_marked: bool,
    /// The bits of the type in which all is computed, and of that of the tables if there are any.
    pub bits: u32,
    table_bits: Option<u32>,
    longest_name: usize,
}

struct Builder<'a> {
    language: Language,
    parts: &'a Draft,
    exprs: Exprs,
    /// For each slot. A component of one state has none.
    identifiers: Vec<Option<String>>,
    magnitude: i64,
}

fn c_type([least, greatest]: [i64; 2]) -> &'static str {
    let types = [
        ("uint8_t", 0, 0xFF),
        ("int8_t", -0x80, 0x7F),
        ("uint16_t", 0, 0xFFFF),
        ("int16_t", -0x8000, 0x7FFF),
        ("int32_t", -0x7FFF_FFFF, 0x7FFF_FFFF),
    ];
    types
        .into_iter()
        .find(|&(_, low, high)| low <= least && greatest <= high)
        .map_or("int64_t", |(name, ..)| name)
}

impl Machine {
    pub fn new(system: &System, language: Language) -> Result<Machine, Error> {
        let (model, start) = (system.running(), system.initial_state(0).ok_or(Error::NoStart)?);
        let (parts, mut names) = (model.parts(), Identifiers::default());
        let is_held = |slot: usize| parts.size(slot) > 1 || parts.variable(slot).is_some();
        let identifiers = Vec::from_iter(
            (0..parts.slot_count())
                .map(|slot| is_held(slot).then(|| names.of(parts.slot_name(slot)))),
        );
        let field = |(slot, identifier): (usize, &Option<String>)| {
            let (bounds, identifier) = (parts.bounds(slot), identifier.clone()?);
            Some(Field {
                identifier,
                comment: legend(parts, slot),
                c_type: c_type(bounds),
                initial: bounds[0] + i64::from(start[slot]),
            })
        };
        let fields = identifiers.iter().enumerate().filter_map(field).collect();
        let magnitude = (0..parts.slot_count())
            .flat_map(|slot| parts.bounds(slot))
            .map(i64::abs)
            .max()
            .unwrap_or(0);
        let mut builder =
            Builder { language, parts, exprs: model.rules().exprs.clone(), identifiers, magnitude };

        let mut names = Identifiers::default();
        let step = |rule: &Rule| {
            let name = parts.event_name(rule.event);
            let (identifier, is_controllable) =
                (names.of(&name).to_uppercase(), rule.event.is_controllable());
            Step {
                identifier,
                comment: comment(&name),
                string: c_string(&name),
                is_controllable,
                ..builder.step(rule)
            }
        };
        let steps: Vec<Step> = model.rules().all.iter().map(step).collect();
        let marking = builder.marking();
        let largest = steps
            .iter()
            .flat_map(|step| &step.movers)
            .flat_map(|mover| mover.pairs.as_flattened())
            .max();
        Ok(Machine {
            // The search in a table doubles a position.
            bits: [16, 32]
                .into_iter()
                .find(|bits| 2 * builder.magnitude.max(steps.len() as i64) < (1 << (bits - 1)) - 4)
                .unwrap_or(64),
            table_bits: largest
                .map(|&largest| [8, 16].into_iter().find(|bits| largest < 1 << bits).unwrap_or(32)),
            longest_name: model
                .events()
                .into_iter()
                .map(|event| parts.event_name(event).len())
                .max()
                .unwrap_or(0),
            starts_marked: model.is_marked(&start),
            fields,
            steps,
            marking,
        })
    }
}

/// The name of a slot, and what its first values stand for.
fn legend(parts: &Draft, slot: usize) -> String {
    const SHOWN: u32 = 12;
    let ([least, greatest], name) = (parts.bounds(slot), comment(parts.slot_name(slot)));
    let is_number = parts.variable(slot).map_or(
        parts.components.get(slot).is_some_and(|one| one.automaton().state_names().is_none()),
        |one| matches!(one.domain(), Domain::Int(_)),
    );
    if is_number {
        return format!("{name}: {least} to {greatest}");
    }
    let values = Vec::from_iter(
        (0..SHOWN.min(greatest as u32 + 1))
            .map(|index| format!("{index} {}", comment(&parts.value_name(slot, index)))),
    );
    format!("{name}: {}{}", values.join(", "), if greatest >= SHOWN.into() { ", ..." } else { "" })
}

fn is_tabled(party: &Party) -> bool {
    let sources = party.actions.chunk_by(|a, b| a.source == b.source).count();
    sources > MOST_TESTS
        && party.actions.iter().all(|one| one.guard == Expr::TRUE && one.updates.is_empty())
}

impl Builder<'_> {
    fn between(&mut self, value: Expr, [least, greatest]: [i64; 2]) -> Expr {
        let ([low, high], bounds) = (
            self.exprs.facts(value).bounds,
            [least, greatest].map(|bound| self.exprs.constant(bound)),
        );
        if least == greatest && low < high {
            return self.exprs.binary(Op::Eq, value, bounds[0]);
        }
        let above =
            if low < least { self.exprs.binary(Op::Le, bounds[0], value) } else { Expr::TRUE };
        let below =
            if high > greatest { self.exprs.binary(Op::Le, value, bounds[1]) } else { Expr::TRUE };
        self.exprs.and([above, below])
    }

    /// That `action` is enabled, and keeps its variables in range.
    fn condition(&mut self, party: &Party, action: &Action) -> Expr {
        let mut all = Vec::from_iter(
            party.owner.map(|owner| self.exprs.is_at(owner, self.parts.size(owner), action.source)),
        );
        all.push(action.guard);
        all.extend(
            action
                .updates
                .iter()
                .map(|&(slot, value)| self.between(value, self.parts.bounds(slot as usize)))
                .collect::<Vec<_>>(),
        );
        self.exprs.and(all)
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
            uses: uses(exprs, roots),
            temporaries: Vec::new(),
            spared: Vec::new(),
            known: Default::default(),
        }
    }

    fn marking(&mut self) -> Step {
        let mut needs = self.parts.marked.clone();
        for (slot, component) in self.parts.components.iter().enumerate() {
            let marked = Vec::from_iter(
                component.automaton().marked_states().map(|state| state.index() as i64),
            );
            let own = self.exprs.slot(slot, self.parts.bounds(slot));
            let runs = Vec::from_iter(
                marked
                    .chunk_by(|a, b| a + 1 == *b)
                    .map(|run| self.between(own, [run[0], run[run.len() - 1]])),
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
            let conditions = Vec::from_iter(tested.map(|action| self.condition(party, action)));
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

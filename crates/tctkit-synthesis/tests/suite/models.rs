//! Models with variables against a naive interpreter.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use tctkit_models::Model;
use tctkit_models::internal::Outcome;
use tctkit_synthesis::{
    Counterexample, Engine, Error, Plan, Widths, nonblocking_model, synthesize_model,
};
use tctkit_testing::budget;
use tctkit_testing::random_model::{Answer, RandomModel, Shape, random_model};

pub type Spelled = BTreeMap<String, String>;
type Graph = BTreeMap<Spelled, BTreeMap<String, BTreeSet<Spelled>>>;

pub fn spell(model: &Model, state: &[u32]) -> Spelled {
    let parts = model.parts();
    state
        .iter()
        .enumerate()
        .map(|(slot, &index)| (parts.slot_name(slot).into(), parts.value_name(slot, index)))
        .collect()
}

pub type Case = (RandomModel, Model, Answer);

/// The seeded models that have a supervisor, empty or not.
pub fn cases(shape: Shape, count: u64) -> impl Iterator<Item = Case> {
    solved((0..count).map(move |seed| random_model(seed, shape)))
}

/// The same, each with one or two reachability requirements.
pub fn cases_with_goals(shape: Shape, count: u64) -> impl Iterator<Item = Case> {
    solved((0..count).map(move |seed| {
        let random = random_model(seed, shape);
        RandomModel { goals: random.spare[seed as usize % 2..].to_vec(), ..random }
    }))
}

pub fn solved(models: impl Iterator<Item = RandomModel>) -> impl Iterator<Item = Case> {
    models.filter_map(move |random| {
        let model = tctkit_cif::parse(&random.text())
            .unwrap_or_else(|error| panic!("{error}\n{}", random.text()));
        let answer = random.solve();
        let refusal = synthesize_model(&model, Engine::Explicit, &budget()).err();
        assert!(refusal.is_some() || !answer.has_choice, "{}", random.text());
        // The naive one sees no choice where a plant's invariant is broken, or two receivers end alike.
        let has_holes = random.invariants.iter().any(|one| one.is_plant && one.event.is_none())
            || random.channel.is_some_and(|event| random.events[event]);
        assert!(
            refusal.is_none() || answer.has_choice || has_holes,
            "{refusal:?}\n{}",
            random.text()
        );
        refusal.is_none().then_some((random, model, answer))
    })
}

/// All that `closed` does, which must never refuse an uncontrollable event or overflow.
fn behavior(closed: &Model) -> Graph {
    let mut work = Vec::new();
    let _ = closed.each_initial_state(|state| {
        work.extend(state.map(<[u32]>::to_vec));
        ControlFlow::<()>::Continue(())
    });
    let mut graph = Graph::new();
    while let Some(state) = work.pop() {
        if graph.contains_key(&spell(closed, &state)) {
            continue;
        }
        let row = graph.entry(spell(closed, &state)).or_default();
        for rule in &closed.rules().all {
            let mut targets = Vec::new();
            let outcome = closed.step(rule, &state, &mut targets);
            assert!(
                !matches!(outcome, Outcome::Overflow(_))
                    && (outcome != Outcome::Refused || rule.event.is_controllable())
            );
            for target in targets.chunks(state.len()) {
                row.entry(closed.parts().event_name(rule.event))
                    .or_default()
                    .insert(spell(closed, target));
                work.push(target.to_vec());
            }
        }
    }
    graph
}

fn spelled_supervisor(random: &RandomModel, answer: &Answer) -> Graph {
    let all = |states: &BTreeSet<_>| states.iter().map(|state| random.spell(state)).collect();
    let row = |row: &BTreeMap<String, _>| {
        row.iter().map(|(event, targets)| (event.clone(), all(targets))).collect()
    };
    answer.supervisor.iter().map(|(state, own)| (random.spell(state), row(own))).collect()
}

fn plans() -> [Plan; 10] {
    let reducing = |engine| Plan { reduces_above: 0, ..Plan::new(engine) };
    let uncounted = Plan { counts: false, ..reducing(Engine::Symbolic) };
    // These take even three values for wide, and give them digits and comparisons.
    let in_digits = |plan| Plan { widths: Widths { level: 2, table: 0 }, ..plan };
    [
        in_digits(Plan::new(Engine::Symbolic)),
        in_digits(Plan::new(Engine::Explicit)),
        in_digits(uncounted),
        Plan { widths: Widths { level: 3, table: 8 }, ..reducing(Engine::Symbolic) },
        Plan::new(Engine::Explicit),
        Plan::new(Engine::Symbolic),
        reducing(Engine::Explicit),
        reducing(Engine::Symbolic),
        uncounted,
        Plan { as_game: true, ..reducing(Engine::Symbolic) },
    ]
}

fn check_all_plans(cases: impl Iterator<Item = Case>) {
    let (mut count, mut empty, mut restricted, mut several) = (0, 0, 0, 0);
    for (random, model, answer) in cases {
        count += 1;
        let (text, expected) = (random.text(), spelled_supervisor(&random, &answer));
        let starts = (&answer.initial & &answer.winning).len();
        let mut listed = Vec::new();
        for plan in plans() {
            let mut found = plan.synthesize(&model, &budget()).unwrap();
            assert_eq!(found.trouble().is_some(), expected.is_empty(), "{plan:?}\n{text}");
            assert_eq!(
                found.trouble() == Some(&Counterexample::NoInitialState),
                answer.initial.is_empty(),
                "{plan:?}\n{text}"
            );
            let guards = found.guards(&budget()).unwrap();
            assert!(behavior(&found.closed_loop(&model, &guards)) == expected, "{plan:?}\n{text}");
            assert_eq!(
                found.counts().is_some(),
                plan.counts || found.engine() == Engine::Explicit || expected.is_empty()
            );
            if let Some(counts) = found.counts() {
                let counts = counts.each_ref().map(|count| count.to_usize().unwrap());
                assert_eq!(counts, [expected.len(), answer.transition_count()], "{plan:?}\n{text}");
                listed.push(found.into_listing(&budget()).map(|(automaton, _)| automaton));
            } else {
                assert!(matches!(found.into_listing(&budget()), Err(Error::Unfit { .. })));
            }
        }
        assert!(listed.iter().all(|one| *one == listed[0]), "{text}");
        assert_eq!(matches!(listed[0], Err(Error::Unfit { .. })), starts > 1, "{text}");
        empty += usize::from(expected.is_empty());
        several += usize::from(starts > 1);
        restricted += usize::from(
            answer.supervisor.iter().any(|(state, row)| random.steps(state).len() > row.len()),
        );
    }
    assert!(
        [empty, restricted, several].iter().all(|&seen| seen > count / 20),
        "{empty} {restricted} {several}"
    );
}

#[test]
fn every_engine_gives_the_naive_supervisor_and_guards_that_close_the_loop() {
    check_all_plans(cases(Shape::Tangled, 1500));
}

#[test]
fn so_do_wide_and_negative_ranges() {
    check_all_plans(cases(Shape::Wide, 500));
}

#[test]
fn so_does_the_split_into_parts() {
    check_all_plans(cases(Shape::Layered, 700));
}

#[test]
fn so_do_reachability_requirements() {
    let all = || cases_with_goals(Shape::Tangled, 600).chain(cases_with_goals(Shape::Layered, 200));
    check_all_plans(all().chain(cases_with_goals(Shape::Wide, 40)));
    let is_narrowed = |(random, _, answer): &Case| {
        let free = RandomModel { goals: Vec::new(), ..random.clone() }.solve();
        (1..free.supervisor.len()).contains(&answer.supervisor.len())
    };
    assert!(all().filter(is_narrowed).count() > 5);
}

#[test]
fn the_controlled_system_reads_back_from_cif() {
    for (random, model, answer) in
        cases(Shape::Tangled, 600).chain(cases_with_goals(Shape::Tangled, 200))
    {
        let mut found = Plan::new(Engine::Auto).synthesize(&model, &budget()).unwrap();
        let guards = found.guards(&budget()).unwrap();
        for (model, is_closed) in
            [(found.closed_loop(&model, &guards), true), (model.clone(), false)]
        {
            let text = tctkit_cif::write(&model).unwrap();
            let back = tctkit_cif::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
            let again = synthesize_model(&back, Engine::Auto, &budget())
                .unwrap_or_else(|error| panic!("{error}\n{text}"));
            let counts = [again.state_count(), again.transition_count()]
                .map(|count| count.to_usize().unwrap());
            assert_eq!(
                counts,
                [answer.supervisor.len(), answer.transition_count()],
                "{}\n{text}",
                random.text()
            );
            if is_closed {
                let alone = nonblocking_model(&back, Engine::Auto, &budget()).unwrap();
                assert_eq!(
                    (alone.states.to_usize(), alone.witness),
                    (Some(counts[0]), None),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn both_engines_find_the_same_blocking() {
    let mut blocking = 0;
    for (random, model, _) in cases(Shape::Tangled, 500) {
        let [explicit, symbolic] = [Engine::Explicit, Engine::Symbolic].map(|engine| {
            let found = nonblocking_model(&model, engine, &budget()).unwrap();
            (found.states, found.witness.map(|witness| witness.len()))
        });
        assert_eq!(explicit, symbolic, "{}", random.text());
        blocking += usize::from(explicit.1.is_some());
    }
    assert!(blocking > 30, "{blocking}");
}

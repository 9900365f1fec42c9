//! Each reduction fires on the kind of model that it is for, and steps aside on a near miss. The seeded
//! tests of the engines show that no reduction changes a result.

use super::pairwise::viable_values;
use super::{Split, dependent, game_encoding, split, turn_variable};
use crate::Budget;
use crate::engines::dead_states::forbidding_dead_states;
use crate::engines::symbolic::{Rules, Scope};
use tctkit_automata::{Automaton, Event};
use tctkit_diagrams::Effort;

fn rules(text: &str) -> Rules {
    Rules::of_model(&tctkit_cif::parse(text).unwrap(), Default::default())
}

/// The number of variables of each block of three pumps, whose levels have these `edges` when they are low.
fn blocks_of_pumps(edges: &str) -> Vec<usize> {
    let text = format!(
        "group def Pump():
           plant Level: uncontrollable up, down; location high: initial; marked; edge down goto low; location low: marked; {edges} end
           plant Motor: controllable on, off; location idle: initial; marked; edge on goto busy; location busy: edge off goto idle; end
           requirement Motor.off needs Level.high;
         end
         A: Pump(); B: Pump(); C: Pump();"
    );
    let Split::Settled(solved) = split(&rules(&text), &Budget::default()).unwrap() else {
        panic!("it was not split")
    };
    solved.into_pieces().iter().map(|(encoding, _)| encoding.digits.len()).collect()
}

#[test]
fn a_block_joins_another_only_if_it_cannot_rely_on_it() {
    assert_eq!(blocks_of_pumps("edge up goto high;"), [1; 6]);
    assert_eq!(blocks_of_pumps(""), [2; 3]);
}

#[test]
fn a_component_that_tracks_two_others_is_dependent() {
    let switch = |on: u64| Automaton::from_triples(2, [0], [(0, on, 1), (1, on + 1, 0)]).unwrap();
    let (first, second) = (switch(1), switch(3));
    // Its state is the number of switches that are on.
    let steps = [0, 1]
        .into_iter()
        .flat_map(|count| [1, 3].map(|on| [(count, on, count + 1), (count + 1, on + 1, count)]));
    let tracker = Automaton::from_triples(3, [0], steps.flatten()).unwrap();
    // Its state tells how often the first has been switched on, which no state of a switch does.
    let counter =
        Automaton::from_triples(3, [0], [(0, 1, 1), (1, 1, 2), (2, 1, 0), (2, 3, 0)]).unwrap();
    let found = dependent::find(&[&first, &second, &tracker, &counter]);
    let determinants = Vec::from_iter(found.into_iter().map(|one| Some(one?.determinants)));
    assert_eq!(determinants, [None, None, Some(vec![0, 1]), None]);
}

#[test]
fn two_players_lose_some_states_by_themselves() {
    // The cat can enter the kitchen at any time, and cannot be kept from the mouse there.
    let text = "uncontrollable jump; controllable sneak, flee;
        plant Cat: location hall: initial; marked; edge jump goto kitchen; location kitchen: marked; end
        plant Mouse: location hole: initial; marked; edge sneak goto kitchen; edge jump;
          location kitchen: edge flee goto hole; edge jump goto caught; location caught; end";
    let (rules, budget) = (rules(text), Budget::default());
    assert_eq!(viable_values(&rules, &[0, 1], &budget).unwrap(), [[0, 0], [1, 0], [1, 1]]);
    let game =
        game_encoding(&rules, &budget).unwrap().expect("the mouse takes part in every event");
    assert_eq!(game.forest.count(&game.viable), 3u32.into());
}

#[test]
fn an_automaton_that_states_the_goal_joins_each_pair() {
    // The mouse is safe in the cellar, but only from its hole can it still get home.
    let text = "uncontrollable jump; controllable descend, home;
        plant Cat: location hall: initial; marked; edge jump goto kitchen; location kitchen: marked; end
        plant Mouse: location hole: initial; marked; edge descend goto cellar; edge jump, home;
          location cellar: marked; edge jump; end
        requirement Goal: location away: initial; edge home goto there; location there: marked; edge home; end";
    let (rules, budget) = (rules(text), Budget::default());
    assert_eq!(viable_values(&rules, &[0, 1], &budget).unwrap().len(), 4);
    let game =
        game_encoding(&rules, &budget).unwrap().expect("the mouse takes part in every event");
    // Of the eight states, the two in the cellar before the goal was reached are lost.
    assert_eq!(game.forest.count(&game.viable), 6u32.into());
}

#[test]
fn a_variable_that_every_event_changes_goes_to_the_top() {
    let top = |turn_edges: &dyn Fn(usize) -> String| {
        let worker = |at| {
            format!(
                "plant W{at}: controllable work; location a: initial; edge work goto b; location b: edge work goto a; end\n"
            )
        };
        let [workers, edges]: [String; 2] =
            [(0..6).map(worker).collect(), (0..6).map(turn_edges).collect()];
        let rules = rules(&format!(
            "plant Turn: disc int[0..5] next; location: initial; {edges} end\n{workers}"
        ));
        let order = turn_variable::order(&rules, &Scope::whole(&rules), Effort::of_round(1))?;
        order.last().map(|&variable| rules.sizes[variable])
    };
    assert_eq!(
        top(&|at| format!("edge W{at}.work when next = {at} do next := (next + 1) mod 6;")),
        Some(6)
    );
    assert_eq!(top(&|at| format!("edge W{at}.work when next = {at};")), None);
}

#[test]
fn a_state_with_no_way_back_is_dead_and_so_is_one_that_cannot_avoid_it() {
    // It starts (1), and then finishes (3) or breaks for good (2).
    let machine = Automaton::from_triples(3, [0], [(0, 1, 1), (1, 3, 0), (1, 2, 2)]).unwrap();
    let dead = |is_certain: fn(Event) -> bool| {
        let narrowed = forbidding_dead_states(&machine, is_certain).unwrap();
        Vec::from_iter(narrowed.forbidden_states().iter().map(|state| state.index()))
    };
    assert_eq!(dead(|_| false), [2]);
    assert_eq!(dead(|event| !event.is_controllable()), [1, 2]);
    let sound = Automaton::from_triples(2, [0], [(0, 1, 1), (1, 2, 0)]).unwrap();
    assert!(forbidding_dead_states(&sound, |_| true).is_none());
}

//! Calls that cannot be run.

use tctkit_automata::Event;
use tctkit_folder::{Call, Error, Sight};
use tctkit_synthesis::Error::MemoryLimit;
use tctkit_testing::{automaton, budget};

#[test]
fn a_result_that_would_not_fit_the_memory_is_refused_beforehand() {
    let wide = automaton(100_000, &[], &[]);
    let events: Vec<Event> = (0..100).map(Event::from).collect();
    for call in [Call::Selfloop(events.clone()), Call::Complement(events)] {
        let refused = call.run(&[&wide], &budget().with_max_memory(1 << 20));
        assert!(matches!(refused, Err(Error::Procedure(MemoryLimit { .. }))));
    }
}

#[test]
fn the_wrong_number_of_operands_is_an_error() {
    let one = automaton(1, &[0], &[]);
    for (call, count) in [
        (Call::Trim, 0),
        (Call::Condat, 3),
        (Call::Sync, 0),
        (Call::Localize, 1),
        (Call::Project(Sight::ImageOfLast), 1),
    ] {
        assert!(
            matches!(call.run(&vec![&one; count], &budget()), Err(Error::Operands { .. })),
            "{call:?}"
        );
    }
}

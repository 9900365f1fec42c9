//! Calls that cannot be run.

use tctkit_folder::{Call, Error, Projection};
use tctkit_testing::{automaton, budget};

#[test]
fn the_wrong_number_of_operands_is_an_error() {
    let one = automaton(1, &[0], &[]);
    for (call, count) in [
        (Call::Trim, 0),
        (Call::Condat, 3),
        (Call::Sync, 0),
        (Call::Localize, 1),
        (Call::Project(Projection::ImageOfLast), 1),
    ] {
        assert!(
            matches!(call.run(&vec![&one; count], &budget()), Err(Error::Operands { .. })),
            "{call:?}"
        );
    }
}

//! Names of events, as people type them.

use tctkit_automata::{Event, EventNames};
use tctkit_folder::Mistake;
use tctkit_folder::internal::events;

#[test]
fn a_list_has_labels_names_and_ranges() {
    let mut names = EventNames::new();
    for (label, name) in [(11, "start"), (12, "break down"), (13, "a[1]"), (14, "1-2")] {
        names.insert(Event::from(label), name).unwrap();
    }
    let labels = |text| {
        events::list(text, &names)
            .map(|list| list.iter().map(|event| event.label()).collect::<Vec<_>>())
    };
    for (text, expected) in [
        ("[10, 11]", &[10, 11][..]),
        ("1 2,3", &[1, 2, 3]),
        ("2-4,6..7,9:9", &[2, 3, 4, 6, 7, 9]),
        ("start,break down,a[1],1-2", &[11, 12, 13, 14]),
        ("[]", &[]),
        ("e", &[10000]),
    ] {
        assert_eq!(labels(text).unwrap(), expected, "{text}");
    }
    assert_eq!(
        labels("strat").unwrap_err(),
        Mistake::UnknownEvent { name: "strat".into(), nearest: Some("start".into()) }
    );
    assert!(matches!(labels("5-3"), Err(Mistake::Backwards(_))));
    assert!(matches!(labels("1-99999999999"), Err(Mistake::Value(_))));
}

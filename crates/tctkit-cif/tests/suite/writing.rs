//! Models that did not come from CIF.

use crate::{parsed, states};
use tctkit_automata::{EventNames, Kind};
use tctkit_models::{Component, Model};
use tctkit_testing::automaton;

#[test]
fn any_names_stay_text_and_events_read_back_the_same() {
    let odd = [
        "end",
        "a b",
        "x; end plant Evil:",
        "*/ // \n",
        "9lives",
        "größe",
        "a.b",
        "a",
        "a_b",
        "$",
        "",
    ];
    let mut names = EventNames::new();
    odd[..10]
        .iter()
        .zip(1u16..)
        .for_each(|(name, label)| names.insert(label.into(), name).unwrap());
    let ring: Vec<_> = (0..11).map(|state| (state, state + 1, (state + 1) % 11)).collect();
    let ring = automaton(11, &[0], &ring).with_state_names(odd.iter().collect()).unwrap();
    let model = Model::new(
        odd.iter().map(|name| Component::new(name, Kind::Plant, ring.clone())).collect(),
        names,
    );

    let back = parsed(&tctkit_cif::write(&model).unwrap());
    assert_eq!((back.components().len(), states(&back)), (odd.len(), 11));
    for event in model.events() {
        let label = back.names().label(&model.parts().event_name(event)).unwrap();
        assert_eq!(label.is_controllable(), event.is_controllable());
    }
}

//! Names of files and events, as people type them.

use tctkit_automata::{Event, EventNames};
use tctkit_folder::internal::events;
use tctkit_folder::{Error, Mistake, Wanted, find};

#[test]
fn a_file_is_found_in_any_case_and_by_tcts_extensions() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    std::fs::create_dir_all(root.join("Work/PLANT")).unwrap();
    for file in ["plant.des", "PLANT.ADS", "Spec.ads", "SUP.DES", "SUP.DAT"] {
        std::fs::write(root.join("Work").join(file), "").unwrap();
    }
    let found = |name: &str, wanted| {
        find(&root.join(name), wanted)
            .map(|path| path.file_name().unwrap().to_string_lossy().to_uppercase())
    };
    assert_eq!(found("WORK/PLANT", Wanted::Automaton).unwrap(), "PLANT.DES");
    assert_eq!(found("Work/SPEC", Wanted::Automaton).unwrap(), "SPEC.ADS");
    assert_eq!(found("Work/sup", Wanted::ControlData).unwrap(), "SUP.DAT");
    assert_eq!(found("Work/Plant.Ads", Wanted::File).unwrap(), "PLANT.ADS");
    let Err(Error::NotFound { nearest, .. }) = found("Work/PLAMT", Wanted::Automaton) else {
        panic!()
    };
    assert_eq!(nearest.unwrap().file_name().unwrap(), "plant.des");
    assert!(matches!(
        found("Work/OTHER", Wanted::Automaton),
        Err(Error::NotFound { nearest: None, .. })
    ));
}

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

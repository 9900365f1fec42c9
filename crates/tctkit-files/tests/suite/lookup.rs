//! Names of files, as people type them.

use tctkit_files::{Error, Wanted, find};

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

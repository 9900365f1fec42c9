//! Scripts, the logs that they write, and the replay of those.

use std::collections::BTreeMap;
use std::path::Path;
use tctkit_folder::internal::Procedure;
use tctkit_folder::{Error, Made, Script, Status, compare_folders, verify};
use tctkit_synthesis::Verdict;
use tctkit_testing::{budget, fixture};

const MODELS: &str = "\
G = Create(G,[mark 0],[tran [0,1,1],[1,2,0]])
K = Create(K,[mark 0,1],[tran [0,1,1],[1,2,0]])
M1 = Trim(G)
SUP = Supcon(G,K)
SUPDAT = Condat(G,SUP)
LOC = Localize(G,SUP,M1)
V = Vocalize(G,[[0,1,10]])
";

fn make(script: &Path, folder: &Path) -> Result<Made, Error> {
    Script::read(script)?.make(folder, None, &budget())
}

fn make_text(root: &Path, text: &str) -> Result<Made, Error> {
    std::fs::write(root.join("script.txt"), text).unwrap();
    make(&root.join("script.txt"), &root.join("out"))
}

fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = folder.read_dir().unwrap().map(Result::unwrap);
    entries
        .map(|entry| {
            (entry.file_name().into_string().unwrap(), std::fs::read(entry.path()).unwrap())
        })
        .collect()
}

/// The number of entries, all of which must be confirmed.
#[track_caller]
fn confirmed(folder: &Path) -> usize {
    let checked = verify(&folder.join("MAKEIT.TXT"), &budget()).unwrap();
    for (entry, status) in &checked {
        assert!(matches!(status, Status::Confirmed(_)), "{}: {status:?}", entry.text);
    }
    checked.len()
}

#[test]
fn tcts_menu_log_is_confirmed_and_rebuilt_in_tcts_layout() {
    let original = fixture("golden/menu-log");
    assert_eq!(confirmed(&original), 40);
    let out = tempfile::tempdir().unwrap();
    let made = make(&original.join("MAKEIT.TXT"), out.path()).unwrap();
    assert_eq!(made.warnings, []);
    assert_eq!(confirmed(out.path()), 41);
    let found = compare_folders([&original, out.path()], None, &budget());
    assert_eq!(found.pairings.len(), 39);
    assert!(
        found
            .pairings
            .iter()
            .all(|pairing| pairing.verdict.is_some_and(|verdict| verdict <= Verdict::Isomorphic)),
        "{found:?}"
    );

    // TCT was told to omit two partitions, it leaves a comma in one list, and it never logged W.
    let [theirs, ours] = [&original, out.path()]
        .map(|folder| std::fs::read_to_string(folder.join("MAKEIT.TXT")).unwrap());
    let only_theirs: Vec<&str> = theirs
        .split_inclusive('\n')
        .filter(|line| !ours.contains(line))
        .map(|line| &line[..2])
        .collect();
    assert_eq!(only_theirs, ["Q2", "Q4", "V1"]);
    assert!(ours.contains("W = Create (6,"));
}

#[test]
fn every_procedure_runs_from_its_usage_line_and_its_entry_is_confirmed() {
    for procedure in Procedure::ALL {
        let root = tempfile::tempdir().unwrap();
        let made = make_text(root.path(), &format!("{MODELS}{}", procedure.usage())).unwrap();
        assert!(made.entries[7].text.contains(&format!(" = {}(", procedure.name())), "{made:?}");
        assert_eq!(confirmed(&root.path().join("out")), 8);
    }
}

#[test]
fn inputs_are_copied_and_a_second_run_changes_nothing() {
    let root = tempfile::tempdir().unwrap();
    let (root, out) = (root.path(), &root.path().join("out"));
    std::fs::copy(fixture("golden/machine/G.DES"), root.join("g.des")).unwrap();
    std::fs::write(root.join("K.ADS"), "State size: 1\nMarker states: 0\nTransitions:\n0 1 0\n")
        .unwrap();
    std::fs::write(root.join("tct-event-map.txt"), "7=off\n").unwrap();
    std::fs::create_dir(out).unwrap();
    std::fs::write(out.join("MAKEIT.TXT"), b"My caf\xe9 notes").unwrap();
    let script = "# the machine\nG = Create (4,6)\nk = selfloop (K, [0, 3-3,\n5, off])  # all but 9\nR = Supcon(G,K)  (9,9)\nNonconflict(G,R)\n";

    let made = make_text(root, script).unwrap();
    let warnings: Vec<_> =
        made.warnings.iter().map(|warning| (warning.line, &warning.text[..27])).collect();
    assert_eq!(
        warnings,
        [(Some(5), "the specification never men"), (Some(5), "the script says (9, 9), and")]
    );
    assert_eq!(confirmed(out), 5);
    let first = contents(out);
    assert!(first["MAKEIT.TXT"].starts_with(
        b"My caf\xe9 notes\r\nG = Create (4,6)\r\n\r\nK = Create(K,[mark 0],[tran [0,1,0]])"
    ));
    assert_eq!(first["g.DES"], std::fs::read(root.join("g.des")).unwrap());
    assert_eq!(
        tctkit_formats::read(&first["R.DES"]).unwrap().content,
        tctkit_formats::read(&std::fs::read(fixture("golden/machine/R.DES")).unwrap())
            .unwrap()
            .content
    );
    make_text(root, script).unwrap();
    assert_eq!(contents(out), first);

    make_text(root, "T = Trim(R)").unwrap();
    assert_eq!(confirmed(out), 6);
}

#[test]
fn a_folders_own_log_is_run_in_place() {
    let root = tempfile::tempdir().unwrap();
    let log = root.path().join("MAKEIT.TXT");
    std::fs::write(&log, format!("A heading\n{MODELS}")).unwrap();
    assert_eq!(make(&log, root.path()).unwrap().warnings[0].line, Some(1));
    let first = contents(root.path());
    assert!(first["MAKEIT.TXT"].starts_with(b"A heading") && first.contains_key("SUPDAT.DAT"));
    make(&log, root.path()).unwrap();
    assert_eq!(contents(root.path()), first);
}

#[test]
fn a_mistake_is_reported_at_its_line_and_nothing_is_written() {
    for (line, cause) in [
        ("X = Supcom(G,K)", "did you mean `Supcon`?"),
        ("X = Supcon(G)", "the usual one is `SUP = Supcon(G,K)`"),
        ("Supcon(G,K)", "the usual one is"),
        ("X = Isomorph(G,K)", "the usual one is"),
        ("X = Supcon(G,K", "cut short"),
        ("X = Supcon G K", "not a call"),
        ("X = Trim(G) Y = Trim(K)", "one call on a line"),
        ("X = Trim(GONE)", "no such file"),
        ("X = Trim(SUPDAT)", "no such file"),
        ("X = Trim(SUPDAT.DAT)", "the usual one is"),
        ("../X = Trim(G)", "cannot be the name of a file"),
        ("X = Selfloop(G,[70000])", "70000"),
        ("X = Create(X,[mark 99999999999])", "limit"),
        ("X = Mutex(G,K,[[5,0]])", "G has 2 states, so it has no state 5"),
        ("X = Vocalize(G,[[0,2,10]])", "no transition on event 2"),
    ] {
        let root = tempfile::tempdir().unwrap();
        let error = make_text(root.path(), &format!("{MODELS}{line}\nZ = Trim(G)")).unwrap_err();
        assert!(
            matches!(error, Error::Line { line: 8, .. }) && error.to_string().contains(cause),
            "{line}: {error}"
        );
        assert!(!root.path().join("out").exists(), "{line}");
    }
}

#[test]
fn local_controllers_in_every_form() {
    let root = tempfile::tempdir().unwrap();
    let script = "M1 = Create([mark 0],[tran [0,1,1],[1,2,0]])\nM2 = Relabel(M1,[[1,3],[2,4]])\nG = Sync(M1,M2)\n\
                  E = Create(E,[mark 0],[tran [0,2,1],[1,3,0]])\nE = Sync(G,E)\nS = Supcon(G,E)\n\
                  [A,B] = Localize(G,[M1,M2],S)\nC = Localize(G,M1,S)\ntrue = Isomorph(A,C)\ntrue = ControlEqu(G,[A,B],S)\n\
                  R = Supreduce(G,S)\nR = Meet(G,R)\ntrue = Isomorph(R,S)";
    assert_eq!(make_text(root.path(), script).unwrap().warnings, []);
    assert_eq!(confirmed(&root.path().join("out")), 14);
}

#[test]
fn what_a_log_says_of_the_further_procedures_is_checked() {
    let original = fixture("golden/menu-log");
    let log = std::fs::read_to_string(original.join("MAKEIT.TXT")).unwrap();
    for (from, to) in [
        ("[0,3;1,_]", "[0,3]"),
        ("(1,5))", "(1,4))"),
        ("Null[1])  (4,5)", "Null[])  (4,5)"),
        ("[100,110,131]", "[100]"),
        ("true = Obs", "false = Obs"),
    ] {
        let copy = tempfile::tempdir().unwrap();
        for (name, bytes) in contents(&original) {
            std::fs::write(copy.path().join(name), bytes).unwrap();
        }
        std::fs::write(copy.path().join("MAKEIT.TXT"), log.replacen(from, to, 1)).unwrap();
        let checked = verify(&copy.path().join("MAKEIT.TXT"), &budget()).unwrap();
        assert_eq!(
            checked.iter().filter(|(_, status)| matches!(status, Status::Mismatched(_))).count(),
            1,
            "{from}"
        );
    }
}

#[test]
fn a_list_that_a_person_wraps_keeps_its_numbers_apart() {
    let root = tempfile::tempdir().unwrap();
    let script =
        "A = Allevents([10\n 11])\nA_VERY_LONG_NAME_FOR_A_SHORT_LIST = Allevents([10 11\n 12])";
    let made = make_text(root.path(), script).unwrap();
    assert!(
        made.entries[0].text.ends_with("[10,11])  (1,2)")
            && made.entries[1].text.ends_with("[10,11,12])  (1,3)")
    );
}

#[test]
fn a_damaged_line_is_refused_or_logged_so_that_verify_confirms_it() {
    let root = tempfile::tempdir().unwrap();
    make_text(root.path(), MODELS).unwrap();
    let script = root.path().join("out/script.txt");
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for procedure in Procedure::ALL.iter().cycle().take(6000) {
        let line = tctkit_testing::mutation::mutated(
            format!("{}           ", procedure.usage()).as_bytes(),
            rng,
        );
        std::fs::write(&script, &line).unwrap();
        let out = tempfile::tempdir().unwrap();
        if make(&script, out.path()).is_ok_and(|made| !made.entries.is_empty()) {
            assert!(confirmed(out.path()) > 0, "{}", String::from_utf8_lossy(&line));
            accepted += 1;
        }
    }
    assert!(accepted > 300, "{accepted}");
}

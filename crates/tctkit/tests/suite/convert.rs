//! `convert`: what fits a format, and whole trees.

use crate::check::CLEAN;
use crate::support::{Folder, RECORD, automaton, encode};
use tctkit_formats::Format;

#[test]
fn a_value_that_does_not_fit_is_an_error_and_the_old_file_stays() {
    let folder = Folder::new();
    folder
        .save("LABEL.DES", &automaton(1, &[], &[(0, 1024, 0)]))
        .save("SIZE.DES", &automaton(5_000_000, &[], &[(0, 1, 4_999_999)]));
    folder
        .write("VOCAL.ADS", CLEAN)
        .write("HUGE.ADS", CLEAN.replace("1 2 2", "1 70000 2"))
        .write("OUT", "precious");
    let before = folder.list("");
    for (input, format, message) in [
        ("LABEL.DES", "des32", "event label 1024 does not fit"),
        ("SIZE.DES", "des32", "state size 5000000 does not fit"),
        ("HUGE.ADS", "des", "event label 70000 is too large"),
        ("VOCAL.ADS", "gen", "cannot hold vocal outputs"),
        ("VOCAL.ADS", "pdt", "cannot hold an automaton"),
    ] {
        folder.run(&format!("convert {input} -o OUT --format {format}")).fails(message);
    }
    assert_eq!((folder.text("OUT"), folder.list("")), ("precious".into(), before));
    folder.ok("convert SIZE.DES -o SIZE.ADS").warns("FD will refuse").warns(".DES file");
    folder
        .save("SILENT.DES", &automaton(1, &[], &[(0, 1000, 0)]))
        .ok("convert SILENT.DES -o P.DES --format pitct")
        .warns("silent event");
}

#[test]
fn a_nondeterministic_file_is_shown_and_converted_but_not_computed_with() {
    let folder = Folder::new();
    folder.save("N.DES", &automaton(3, &[0], &[(1, 4, 0), (1, 4, 2)]));
    folder.ok("show N.DES").says("nondeterministic");
    folder.ok("convert N.DES -o P.DES --format pitct");
    folder.ok("diff N.DES P.DES").says("identical");
    folder.run("convert N.DES -o N.ADS").fails("state 1 has two targets for event 4");
    for command in ["minstate N.DES", "supcon N.DES N.DES", "condat N.DES N.DES"] {
        folder.run(command).fails("N.DES: it is nondeterministic: at state 1, event 4");
    }
}

#[test]
fn the_dialect_follows_the_first_binary_input() {
    let (folder, loops) = (Folder::new(), automaton(1, &[0], &[(0, 1, 0)]));
    for format in [Format::Ads, Format::Des32, Format::Pitct] {
        folder.write(format.name(), encode(&loops, format));
    }
    for (inputs, dialect) in
        [("ads ads", "des"), ("ads des32 pitct", "des32"), ("pitct des32", "pitct")]
    {
        folder.ok(&format!("meet {inputs} -o out.dEs"));
        assert_eq!(folder.ok("show out.dEs --json").json()["format"], dialect);
    }
}

#[test]
fn a_tree_goes_on_past_bad_files_and_no_two_share_an_output() {
    let folder = Folder::new();
    folder.copy_in(&crate::support::fixture("golden/machine"), "in/old machine");
    folder
        .write("in/G.ADS", CLEAN)
        .save("in/g.des", &automaton(1, &[], &[]))
        .write("in/BAD.DES", "TCT DES file. V");
    folder.write("in/tct-event-map.txt", "1=start\n").write("in/notes.txt", "hello");
    let report = folder
        .run("convert in -o out --format pitct --json")
        .fails("BAD.DES")
        .warns("g_des.DES")
        .json();
    assert_eq!((&report["converted"], report["failed"].as_array().unwrap().len()), (&17.into(), 1));
    assert_eq!(
        folder.list("out"),
        [RECORD, "G.DES", "g_des.DES", "old machine", "tct-event-map.txt"]
    );
    assert_eq!(
        [folder.load("out/G.DES"), folder.load("out/g_des.DES")],
        [folder.load("in/G.ADS"), folder.load("in/g.des")]
    );
    folder.ok("diff 'in/old machine/R.DAT' 'out/old machine/R.DAT'");
    // In place, one input must not be replaced by another.
    folder.run("convert in -o in --format des32").exits(2);
    assert_eq!(folder.load("in/g.des"), automaton(1, &[], &[]));
    folder.run("convert in -o out").fails("--format");
}

#[test]
fn a_classic_file_may_have_other_blocks_and_empty_records() {
    let words =
        |words: &[i32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let header =
        [&b"Another program\x1aZ8^0L;1\x55\xaa\x00\xff"[..], &words(&[7, 4, 99, 0, -12345])]
            .concat();
    let records = [
        words(&[2, 0, 1, -1, 0]),
        vec![0, 0],
        words(&[1]),
        vec![1, 0],
        words(&[5 << 22, -1, -1, 77, -1, 8, 0, 0]),
    ]
    .concat();
    let folder = Folder::new();
    assert_eq!(
        folder.write("X", [header, records].concat()).load("X"),
        automaton(2, &[1], &[(1, 5, 0)])
    );
}

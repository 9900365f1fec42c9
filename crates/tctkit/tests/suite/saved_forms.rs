//! Text files as people save them.

use crate::check::CLEAN;
use crate::support::{Folder, problem_text};
use tctkit_testing::samples::{FSM, GEN, XML};

/// The ways to save `text` that leave its meaning alone.
fn saved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let text = text.replace("\r\n", "\n");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let windows = text.replace('\n', "\r\n");
    vec![
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("CRCRLF", text.replace('\n', "\r\r\n").into()),
        ("no last newline", text.trim_end().into()),
        ("trailing spaces", text.replace('\n', " \t\n").into()),
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16 LE", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(&text, u16::to_le_bytes)),
        (
            "UTF-32",
            format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        ),
        ("Windows-1252", text.chars().map(|c| c as u8).collect()),
        ("DOS end of file", format!("{windows}\x1a").into()),
    ]
}

/// Asserts that `command` prints the same for every saved form of `file`, and for the `edits`.
fn assert_same(folder: &Folder, file: &str, command: &str, edits: &[fn(&str) -> String]) {
    let (text, clean) = (folder.text(file), folder.ok(command).out);
    for (form, bytes) in
        saved(&text).into_iter().chain(edits.iter().map(|edit| ("an edit", edit(&text).into())))
    {
        let run = folder.write(file, &bytes).run(command);
        assert_eq!(
            (run.code, &run.out),
            (Some(0), &clean),
            "{file} as {form}: {}\n{}",
            run.err,
            String::from_utf8_lossy(&bytes)
        );
    }
}

const SPACING: [fn(&str) -> String; 2] =
    [|text| text.replace(' ', "\t"), |text| text.replace(' ', "\u{a0}")];

#[test]
fn ads_files() {
    let edits: [fn(&str) -> String; 9] = [
        |text| text.to_uppercase(),
        |text| text.to_lowercase(),
        |text| text.replace("0 1 1\n1 2 2\n", "[0,1,1], (1; 2; 2)\n"),
        |text| text.replace("0 1 1\n", "0, 1, 1\n0 1 1\n\n# again\n0 1 1 # and again\n"),
        |text| text.replace("0 1 1\n", "") + "0 1 1\n# no newline",
        |text| text.replace(":\n", ": "),
        |text| text.replace("G\n", ""),
        |text| text.replace("size:", "size"),
        |text| text.replace("size:", "size (State set will be (0,1....,size-1))"),
    ];
    let folder = Folder::new();
    assert_same(
        folder.write("mi café/G.ADS", format!("# café\n{CLEAN}")),
        "mi café/G.ADS",
        "show 'mi café/G.ADS'",
        &[&edits[..], &SPACING].concat(),
    );
}

#[test]
fn printouts() {
    let (folder, edits) = (
        Folder::with("golden/machine"),
        [
            SPACING[0],
            SPACING[1],
            |text| text.to_lowercase(),
            |text| text.replace("machine (", "").to_uppercase(),
        ],
    );
    for (printout, binary) in [
        ("R_PDS", "R.DES"),
        ("VOCAL_PDS", "VOCAL.DES"),
        ("EMPTY_PDS", "EMPTY.DES"),
        ("K1_PDT", "K1.DAT"),
    ] {
        assert_same(
            &folder,
            &format!("{printout}.TXT"),
            &format!("diff {printout}.TXT {binary}"),
            &edits,
        );
    }
}

#[test]
fn logs() {
    assert_same(
        &crate::verify::logged(),
        "MAKEIT.TXT",
        "verify . --json",
        &[
            SPACING[0],
            SPACING[1],
            |text| text.to_lowercase(),
            |text| text.replace("machine (", "").to_uppercase(),
        ],
    );
}

#[test]
fn event_maps() {
    let folder = Folder::with("golden/machine");
    folder
        .write("tct-event-map.txt", "#café\n1=on\n9 = démonter\n")
        .ok("condat G.DES R.DES")
        .says("2: 9(démonter)");
    let edits: [fn(&str) -> String; 3] = [
        |text| text.replace('é', "\\u00e9"),
        |text| text.replace('=', ":"),
        |text| text.replace("monter", "mon\\\n  ter\n1=on"),
    ];
    assert_same(&folder, "tct-event-map.txt", "show G.DES", &[&edits[..], &SPACING].concat());
    folder
        .write("tct-event-map.txt", "on=1\n")
        .ok("show G.DES")
        .warns("line 1: expected `label=name`");
}

#[test]
fn problem_files() {
    let folder = Folder::new();
    folder
        .write("p.toml", problem_text("mining").replace("truck", "camión"))
        .ok("convert p.toml -o p.json");
    let edits: [fn(&str) -> String; 3] = [
        |text| text.replace("target", "Target").replace("initial", "INITIAL"),
        |text| text.replace("\"dig\"", "“dig”"),
        |text| text.replacen("  [\"t0\",", "  [\"t0\", \"dig\", \"t0\"], [\"t0\",", 1),
    ];
    for file in ["p.toml", "p.json"] {
        assert_same(&folder, file, &format!("compose {file}"), &[&edits[..], &SPACING].concat());
    }
}

#[test]
fn names_in_other_scripts_code_pages() {
    let mining = problem_text("mining");
    let (before, after) = mining.split_once("truck").unwrap();
    for (bytes, name, page) in [
        (&b"\xe3\xf0\xf3\xe7\xee\xe2\xe8\xea"[..], "грузовик", "windows-1251"),
        (b"\xd4\xcb\xca\xe4\xbf\xa8\xb3\xb5", "运输卡车", "GBK"),
        (b"\x83\x67\x83\x89\x83\x62\x83\x4e\x97\x5c\x94\xf5", "トラック予備", "Shift_JIS"),
    ] {
        let folder = Folder::new();
        folder.write("p.toml", [before.as_bytes(), bytes, after.as_bytes()].concat());
        folder
            .ok("compose p.toml")
            .says(name)
            .warns(&format!("line 16: not UTF-8, so read as {page}"));
    }
}

#[test]
fn an_indented_comment_of_an_event_map_stays_a_comment() {
    use tctkit_formats::event_map::{read, write};
    let previous = b"\xa0! mine\n\x0c# too\n1=on\n";
    assert_eq!(write(&read(previous).unwrap(), previous), "! mine\n# too\n1=on\n");
}

#[test]
fn no_name_makes_a_printout_look_like_another_format() {
    let folder = Folder::with("golden/machine");
    for name in [
        "<Automata a=\"",
        "{",
        "State size: 3",
        "control data: 1: 1",
        "%",
        "X # states: 1 state set",
    ] {
        for (printout, binary) in [("R_PDS.TXT", "R.DES"), ("R_PDT.TXT", "R.DAT")] {
            folder.write("named", folder.text(printout).replacen('R', name, 2));
            folder.ok(&format!("diff named {binary}")).says("identical");
        }
    }
}

#[test]
fn an_automaton_may_be_named_like_a_header() {
    let folder = Folder::with("golden/machine");
    for name in ["StateSize", "Transitions", "markerstates", "0 1 2"] {
        folder.ok(&format!("convert G.DES -o '{name}.ADS'"));
        folder.ok(&format!("check '{name}.ADS'"));
        assert_eq!(folder.load(&format!("{name}.ADS")), folder.load("G.DES"));
    }
}

#[test]
fn files_of_other_tools() {
    for text in [GEN, FSM, XML] {
        assert_same(Folder::new().write("file", text), "file", "show file", &[]);
    }
}

#[test]
fn what_is_ambiguous_or_foreign_is_refused_with_its_line() {
    let mut messages = String::new();
    for (from, to) in [
        ("1 2 2", "1 2"),
        ("1 2 2", "[1, 2] [2]"),
        ("1 2 2", "1 -2 2"),
        ("1 2 2", "1 2.5 2"),
        ("1 2 2", "1 start 2"),
        ("1 2 2", "1 2 3"),
        ("1 2 2\n", "\x1a\n1 2 2\n"),
        ("0\n2\n", "1,000\n"),
        ("0\n2\n", "0-2\n"),
        ("size:\n3", "size:\n3 4"),
        ("1 10\n", "1 10\n1 11\n"),
        ("Marker states:\n0\n2\n", ""),
        ("Transitions:\n", ""),
        ("Transitions:", "Forcible events:\n1\nTransitions:"),
        ("2 4 0\n", "2 4 0\nState size:\n1\n"),
    ] {
        messages +=
            &Folder::new().write("G.ADS", CLEAN.replace(from, to)).run("show G.ADS").exits(2).err;
    }
    insta::assert_snapshot!(messages);
    let folder = Folder::with("golden/machine");
    folder
        .write("nul.ADS", CLEAN.replace("1 2 2", "1 2\0 2"))
        .run("show nul.ADS")
        .fails("line 15: the text has a NUL byte");
    folder
        .write("TIMED.DES", [&b"T"[..], &folder.bytes("G.DES")].concat())
        .run("show TIMED.DES")
        .fails("timed TCT");
    folder
        .write("cut.TXT", folder.text("R_PDS.TXT").replace("[    2,  5,    1]", ""))
        .run("show cut.TXT")
        .fails("declares 5 transitions but lists 4");
    folder
        .write("photo.DES", b"\x89PNG\r\n\x1a\n\0\0")
        .run("show photo.DES")
        .fails("unsupported file");
}

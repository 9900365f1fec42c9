//! Each target, scan for scan.

use crate::rig::{PERIOD_MS, Rig, rigs};
use std::fs;
use tctkit_deploy::{Target, generate};
use tctkit_testing::tools::{assert_fits_an_uno, run};
use tempfile::TempDir;

const STRICT: &str = "-Wall -Wextra -pedantic -Werror";

fn written(rig: &Rig, target: Target) -> TempDir {
    let (folder, files) = (
        tempfile::tempdir().unwrap(),
        generate(&rig.system, target, "sup", Some(&rig.binding)).unwrap(),
    );
    assert_eq!(files, generate(&rig.system, target, "sup", Some(&rig.binding)).unwrap());
    for file in files {
        fs::create_dir_all(folder.path().join(&file.path).parent().unwrap()).unwrap();
        fs::write(folder.path().join(file.path), file.content).unwrap();
    }
    let inputs = format!(
        "#define PERIOD_MS {PERIOD_MS}\nstatic const unsigned char INPUTS[] = {{{}}};\n",
        inputs(rig, ",")
    );
    fs::write(folder.path().join("inputs.h"), inputs).unwrap();
    fs::write(folder.path().join("driver.c"), include_str!("driver.c")).unwrap();
    folder
}

fn inputs(rig: &Rig, gap: &str) -> String {
    Vec::from_iter(rig.inputs.iter().map(u8::to_string)).join(gap)
}

fn bracketed(printed: &str) -> Vec<&str> {
    printed.split('<').skip(1).filter_map(|rest| Some(rest.split_once('>')?.0)).collect()
}

/// The scans, and then the bytes of each name.
fn expected_of_c(rig: &Rig) -> Vec<String> {
    let model = rig.system.model();
    let names = model.events().into_iter().map(|event| {
        String::from_iter(model.parts().event_name(event).bytes().map(|byte| format!("{byte:02x}")))
    });
    rig.expected(true).into_iter().chain(names).collect()
}

fn tools() -> String {
    std::env::var("TCTKIT_PLC")
        .expect("TCTKIT_PLC names the folder of scripts/plc_tools; run scripts/test")
}

#[test]
#[ignore = "needs gcc and g++"]
fn c_under_the_sanitizers() {
    let mut faults = 0;
    for rig in rigs(30) {
        let folder = written(&rig, Target::C);
        run(
            folder.path(),
            &format!(
                "gcc -std=c99 {STRICT} -O1 -fsanitize=address,undefined -fno-sanitize-recover=all sup.c driver.c -o driver"
            ),
        );
        assert_eq!(bracketed(&run(folder.path(), "./driver")), expected_of_c(&rig));
        run(folder.path(), &format!("g++ {STRICT} -x c++ -fsyntax-only sup.c"));
        faults += usize::from(rig.expected(false).iter().any(|line| !line.ends_with("-1")));
    }
    assert!(faults > 3, "{faults}");
}

#[test]
#[ignore = "needs gcc-avr and simavr"]
fn c_on_an_avr() {
    for rig in rigs(12) {
        let folder = written(&rig, Target::C);
        run(
            folder.path(),
            &format!("avr-gcc -mmcu=atmega328p -std=c99 {STRICT} -Os sup.c driver.c -o driver.elf"),
        );
        assert_eq!(
            bracketed(&run(
                folder.path(),
                "timeout 60 simavr -m atmega328p -f 16000000 driver.elf"
            )),
            expected_of_c(&rig)
        );
    }
}

#[test]
#[ignore = "needs arduino-builder"]
fn the_sketch_builds_for_an_uno() {
    let folder = written(&rigs(1).next().unwrap(), Target::Arduino);
    assert_fits_an_uno(folder.path(), "sup/sup.ino");
}

#[test]
#[ignore = "needs the virtual machine"]
fn structured_text_on_a_virtual_machine() {
    for rig in rigs(30) {
        let folder = written(&rig, Target::St);
        // The machine's compiler misreads comments among a function block's variables.
        let path = folder.path().join("sup.st");
        let text = fs::read_to_string(&path).unwrap();
        let code =
            text.split("(*").map(|piece| piece.split_once("*)").map_or(piece, |(_, code)| code));
        fs::write(&path, String::from_iter(code)).unwrap();
        let printed = run(
            folder.path(),
            &format!("{}/st_driver sup.st {PERIOD_MS} {}", tools(), inputs(&rig, " ")),
        );
        assert_eq!(bracketed(&printed), rig.expected(false));
    }
}

#[test]
#[ignore = "needs xmllint and the schema"]
fn the_xml_is_valid_and_has_the_same_text() {
    for rig in rigs(5) {
        let folder = written(&rig, Target::Plcopen);
        run(
            folder.path(),
            &format!("xmllint --noout --schema {}/tc6_xml_v201.xsd sup.xml", tools()),
        );
        let text =
            &generate(&rig.system, Target::St, "sup", Some(&rig.binding)).unwrap()[0].content;
        for unit in 1..=2 {
            let body = run(
                folder.path(),
                &format!("xmllint --xpath string((//*[local-name()='ST'])[{unit}]) sup.xml"),
            );
            assert!(body.len() > 100 && text.contains(body.trim()));
        }
    }
}

//! Each target, scan for scan.

use crate::rig::{Rig, rigs};
use crate::running::{self, PERIOD_MS, Running, STRICT, Scanned, plc_tools, without_configuration};
use crate::twin::expected;
use std::fs;
use tctkit_deploy::{Binding, Target, generate};
use tctkit_models::ClosedLoop;
use tctkit_testing::tools::{assert_fits_an_uno, run};
use tempfile::TempDir;

/// The code of `rig`, with a driver that has its inputs.
fn written(rig: &Rig, target: Target) -> TempDir {
    let folder = running::written(&rig.system, &rig.binding, target);
    let inputs = Vec::from_iter(rig.inputs.iter().map(u8::to_string)).join(",");
    let inputs = format!(
        "#define PERIOD_MS {PERIOD_MS}\nstatic const unsigned char INPUTS[] = {{{inputs}}};\n"
    );
    fs::write(folder.path().join("inputs.h"), inputs).unwrap();
    fs::write(folder.path().join("driver.c"), include_str!("driver.c")).unwrap();
    folder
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
    let scans =
        expected(rig).into_iter().map(|(Scanned { outputs, fault, last_event }, simulator)| {
            let enabled = simulator.enabled();
            let enabled = String::from_iter(
                model.events().iter().map(|event| if enabled.contains(event) { '1' } else { '0' }),
            );
            format!(
                "{outputs} {} {last_event} {} {enabled}",
                u8::from(fault),
                u8::from(simulator.is_marked())
            )
        });
    scans.chain(names).collect()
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
        faults += usize::from(expected(&rig).iter().any(|(scanned, _)| scanned.fault));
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
        let mut program = Running::start(&rig.system, &rig.text, Target::St);
        for (scan, (&inputs, (expected, _))) in rig.inputs.iter().zip(expected(&rig)).enumerate() {
            assert_eq!(program.scan(inputs), expected, "scan {scan}\n{}", rig.text);
        }
    }
}

#[test]
#[ignore = "needs blark"]
fn structured_text_parses_with_its_comments() {
    let folder = tempfile::tempdir().unwrap();
    let read = |file| {
        fs::read_to_string(tctkit_testing::fixture(&format!("stored/io-v2/{file}"))).unwrap()
    };
    let pinned = ClosedLoop::as_is(tctkit_cif::parse(&read("m.cif")).unwrap());
    // blark is slow, so it gets few systems. One has the names that could end a comment.
    let odd = crate::rig::odd_names(2);
    let odd = (Binding::empty(&odd), ClosedLoop::as_is(odd).into());
    let delay = "\n'Valve.c_off' = { after = 'Valve.c_on', delay_ms = 50, cancel = ['Back.u_on'], set = ['vent'] }";
    let delayed = Binding::parse(&(read("io.toml") + delay), pinned.model()).unwrap();
    let seeded = rigs(3).last().map(|rig| (rig.binding, rig.system)).unwrap();
    let systems = [odd, (delayed, pinned.into()), seeded];
    let mut all = String::new();
    for (binding, system) in systems {
        let text = generate(&system, Target::St, "sup", Some(&binding)).unwrap().remove(0).content;
        assert!(text.contains("PROGRAM controller WITH cyclic : PRG_sup;"));
        let outputs =
            text.split("PROGRAM PRG_sup").nth(1).unwrap().split("VAR_OUTPUT").nth(1).unwrap();
        assert!(outputs.split("END_VAR").next().unwrap().contains("fault : BOOL"));
        all += without_configuration(&text);
    }
    let python = std::env::var("TCTKIT_PYTHON")
        .expect("TCTKIT_PYTHON names a Python with blark; run scripts/test");
    let parses = |text: &str| {
        fs::write(folder.path().join("all.st"), text).unwrap();
        let mut blark = std::process::Command::new(&python);
        let output = blark
            .args(["-m", "blark", "parse", "all.st"])
            .current_dir(folder.path())
            .output()
            .unwrap();
        output
            .status
            .success()
            .then_some(())
            .ok_or(String::from_utf8_lossy(&output.stdout).into_owned())
    };
    assert_eq!(parses(&all), Ok(()));
    assert!(parses("PROGRAM P IF x THEN END_PROGRAM").is_err());
}

#[test]
#[ignore = "needs xmllint and the schema"]
fn the_xml_is_valid_and_has_the_same_text() {
    for rig in rigs(5) {
        let folder = written(&rig, Target::Plcopen);
        run(
            folder.path(),
            &format!("xmllint --noout --schema {}/tc6_xml_v201.xsd sup.xml", plc_tools()),
        );
        let text =
            &generate(&rig.system, Target::St, "sup", Some(&rig.binding)).unwrap()[0].content;
        let task = "//*[local-name()='task'][@interval='T#10ms']/*[@typeName='PRG_sup']";
        assert_eq!(
            run(folder.path(), &format!("xmllint --xpath count({task}) sup.xml")).trim(),
            "1"
        );
        for unit in 1..=2 {
            let body = run(
                folder.path(),
                &format!(
                    "xmllint --xpath string((//*[local-name()='ST']/*[name()='xhtml:p'])[{unit}]) sup.xml"
                ),
            );
            assert!(body.len() > 100 && text.contains(body.trim()));
        }
    }
}

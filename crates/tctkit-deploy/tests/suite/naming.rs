//! The identifiers of generated code.

use crate::running::STRICT;
use std::fs;
use tctkit_deploy::{Binding, Target, generate};
use tctkit_models::ClosedLoop;
use tctkit_testing::fixture;
use tctkit_testing::tools::run;

fn text(file: &str) -> String {
    fs::read_to_string(fixture(&format!("faults/deploy/{file}"))).unwrap()
}

fn system(case: &str) -> ClosedLoop {
    ClosedLoop::as_is(tctkit_cif::parse(&text(&format!("{case}/m.cif"))).unwrap())
}

/// The identifier that the code gives to the output with this `name`, among the outputs with these `names`.
fn identifier(name: &str, names: &[&str], target: Target) -> String {
    let system = system("long-names-swap");
    let outputs = String::from_iter(names.iter().map(|name| format!("'{name}' = {{}}\n")));
    let binding = Binding::parse(&format!("[output]\n{outputs}"), system.model()).unwrap();
    let code = generate(&system, target, "sup", Some(&binding)).unwrap().remove(0).content;
    let line = code.lines().find(|line| line.contains(&format!("* {name} *"))).unwrap();
    line.split([' ', ';']).find(|word| word.starts_with("out_")).unwrap().into()
}

#[test]
fn no_edit_gives_an_identifier_to_another_name() {
    let long = ["left_press_hydraulic_valve_open", "right_press_hydraulic_valve_open"];
    for (target, longest) in [(Target::C, 63), (Target::St, 32)] {
        let [left, right] = long.map(|name| identifier(name, &long, target));
        assert!(left != right && right.len() <= longest, "{left} {right}");
        assert_eq!(identifier(long[1], &long[1..], target), right);
        // Of two names with the same words, neither gets the identifier that it would have alone.
        let alike = ["a.b", "A_b"];
        assert!(
            alike.iter().all(|name| identifier(name, &alike, target).to_lowercase() != "out_a_b")
        );
    }
}

/// Compiles the C of `system` with this `name` and `binding`, and a `program` that includes its header.
fn compile(system: &ClosedLoop, name: &str, binding: &str, program: &str) {
    let (folder, binding) =
        (tempfile::tempdir().unwrap(), Binding::parse(binding, system.model()).unwrap());
    let files = generate(system, Target::C, name, Some(&binding)).unwrap();
    files.iter().for_each(|file| fs::write(folder.path().join(&file.path), &file.content).unwrap());
    let headers = ["stdio.h", "stdlib.h", "signal.h", "time.h", "unistd.h"]
        .map(|one| format!("#include <{one}>\n"));
    let main = format!("{}#include \"{}\"\n{program}\n", headers.concat(), files[0].path);
    fs::write(folder.path().join("main.c"), main).unwrap();
    run(folder.path(), &format!("gcc -std=gnu99 {STRICT} -fsyntax-only main.c {}", files[1].path));
}

#[test]
#[ignore = "needs gcc"]
fn a_program_with_the_shortened_names_of_an_earlier_release_compiles() {
    let program = "int valves(sup_t *s, sup_outputs_t *out) {
        return sup_marked(s) + out->out_s_hydraulic_valve_open + out->out_s_hydraulic_valve_open_1; }";
    compile(&system("long-names-swap"), "sup", &text("long-names-swap/a.toml"), program);
}

#[test]
#[ignore = "needs gcc"]
fn any_name_compiles_beside_the_headers_of_the_system() {
    for name in [
        "cell", "number", "timer", "pid", "key", "mode", "stack", "time", "on", "s", "test",
        "Number",
    ] {
        compile(&system("name-cell"), name, "", "");
    }
}

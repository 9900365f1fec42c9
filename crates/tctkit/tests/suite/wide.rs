//! Wide integers and long sums: their counts, their guards, and version 2 of the guards file.

use crate::support::{Folder, fixture};
use serde_json::{Value, json};
use tctkit_testing::tools::run;

const TANK: &str = "plant def Tank():
      controllable fill, drain; disc int[-2000..10000] level = 0;
      location: initial; marked level = 0;
        edge fill when level < 10000 do level := level + 1;
        edge drain when level > -2000 do level := level - 1;
    end
    A: Tank();";

/// The level of A stays at or below that of B.
fn two_tanks() -> String {
    format!("{TANK} B: Tank(); requirement A.level <= B.level;")
}

#[test]
fn a_bound_on_a_wide_integer_reads_as_one_comparison_everywhere() {
    let folder = Folder::new();
    folder.write("m.cif", format!("{TANK} requirement A.level <= 4000;"));
    assert_eq!(folder.ok("supcon m.cif --guards g.json -o s.cif --json").size(), (6001, 12_000));
    folder.ok("show g.json").says("(A.fill): A.level < 4000\n");
    assert!(folder.text("s.cif").contains("A.level <= 3999"), "{}", folder.text("s.cif"));
    assert_eq!(folder.ok("nonblocking s.cif --json").json()["states"], 6001);
    folder.ok("simulate m.cif -o page.html");
    let page = folder.text("page.html");
    assert!(page.contains(r"A.level \u003c 4000") && page.len() < 50_000, "{} bytes", page.len());
    folder.ok("deploy m.cif --target c -o c");
    assert!(folder.text("c/supervisor.c").contains("<= 3999"), "{}", folder.text("c/supervisor.c"));
}

#[test]
fn two_wide_integers_are_compared_by_one_node() {
    let folder = Folder::new();
    folder.write("m.cif", two_tanks()).copy_in(&fixture("stored/guards-v2"), "stored");
    let report = folder.ok("supcon m.cif --guards g.json -o s.cif --json").json();
    let pairs = 12_001 * 12_002 / 2;
    assert_eq!((&report["states"], &report["nodes"]), (&pairs.into(), &1.into()));
    assert_eq!(folder.ok("nonblocking s.cif --json").json()["states"], pairs);
    for file in ["g.json", "stored/tanks.json"] {
        let shown = folder.ok(&format!("show {file}"));
        shown.says("(A.fill): A.level < B.level\n").says("(B.drain): A.level < B.level\n");
    }
}

#[test]
#[ignore = "needs a C compiler"]
fn the_generated_c_keeps_one_level_below_the_other() {
    const PROGRAM: &str = r#"
#include <stdio.h>
#include "supervisor.h"
int main(void) {
    supervisor_t state;
    int event, count;
    supervisor_reset(&state);
    for (event = 0; event < SUPERVISOR_EVENTS; event++) {
        for (count = 0; supervisor_step(&state, event); count++) {}
        printf("%d ", count);
    }
    return 0;
}
"#;
    let folder = Folder::new();
    folder.write("m.cif", two_tanks()).write("main.c", PROGRAM).ok("deploy m.cif --target c -o .");
    run(&folder.path(""), "gcc -std=c99 -Wall -Werror main.c supervisor.c -o main");
    // A cannot be filled at first, and is drained. B is filled, and then drained down to A.
    assert_eq!(run(&folder.path(""), "./main").trim_end(), "0 2000 10000 12000");
}

#[test]
fn a_small_model_still_gets_version_1_of_the_guards_file() {
    let folder = Folder::new();
    let narrower = TANK.replace("-2000", "-20").replace("10000", "300");
    folder
        .write("m.cif", narrower + "requirement A.level <= 250;")
        .ok("supcon m.cif --guards g.json");
    assert!(folder.text("g.json").contains("\"version\": 1,"));
    folder.ok("show g.json").says("(A.fill): A.level < 250\n");
}

#[test]
fn a_bound_on_many_machines_is_one_comparison_for_all() {
    const MACHINE: &str = "plant def Machine(): controllable start; uncontrollable stop;
        location off: initial; marked; edge start goto on; location on: edge stop goto off; end";
    let machines: String = (0..101).map(|at| format!("M{at}: Machine();\n")).collect();
    let running =
        Vec::from_iter((0..101).map(|at| format!("if M{at}.on: 1 else 0 end"))).join(" + ");
    let folder = Folder::new();
    folder.write("m.cif", format!("{MACHINE}\n{machines}requirement {running} <= 50;"));
    // Fewer than half of an odd number are on in just half of all the states.
    let states = format!("{} ", 1u128 << 100);
    folder.ok("supcon m.cif --guards g.json -o s.cif").says(&states).says("101 of 101");
    assert!(folder.text("g.json").matches("at_most").count() <= 2);
    folder.ok("nonblocking s.cif").says(&states);
}

#[test]
fn a_damaged_file_of_version_2_is_refused_with_its_fault() {
    let folder = Folder::new();
    let stored = std::fs::read(fixture("stored/guards-v2/tanks.json")).unwrap();
    for (place, value, fault) in [
        ("/version", json!(1), "`\"version\": 2`"),
        ("/version", json!(3), "version 3"),
        ("/ranges/2", json!([5, 4]), "`[least, greatest]`"),
        ("/sums/0/0/component", json!(9), "a sum has component 9 of 4"),
        ("/nodes/0/sum", json!(1), "node 0 tests sum 1 of 1"),
        ("/nodes/0/next", json!([true]), "two members of `next`"),
    ] {
        let mut file: Value = serde_json::from_slice(&stored).unwrap();
        *file.pointer_mut(place).unwrap() = value;
        folder.write("g.json", file.to_string()).run("show g.json").fails(fault);
    }
}

/// Fuses that blow for good, of which half depend on three others far apart. The supervisor need not
/// look at them, but no order of levels keeps their reachable states small.
pub fn hard_to_count(count: usize) -> String {
    let mut text = String::from(
        "plant def Fuse(): uncontrollable blow; location whole: initial; marked; edge blow goto blown; location blown: marked; end\n",
    );
    for at in 0..count {
        let [a, b, c] = [1, 7, 19].map(|factor| (factor * at + factor / 2) % count);
        text += &format!("F{at}: Fuse(); L{at}: Fuse();\n");
        text += &format!("plant L{at}.blow needs F{a}.blown and F{b}.blown != F{c}.blown;\n");
    }
    text + "plant M: controllable go; location a: initial; marked; edge go goto b; location b; end"
}

#[test]
fn a_limit_during_the_count_costs_only_the_count() {
    let folder = Folder::new();
    folder.write("m.cif", hard_to_count(61));
    let job = "supcon m.cif --engine symbolic --json";
    for limit in ["--max-nodes 20000", "--time-limit 4"] {
        let run = folder.ok(&format!("{job} {limit} --guards g.json -o s.cif"));
        let report = run.warns("the supervisor was found, but its states were not counted").json();
        assert_eq!((&report["states"], &report["empty"]), (&Value::Null, &false.into()));
        folder.ok("show g.json").says("(M.go): never");
        std::fs::remove_file(folder.path("g.json")).unwrap();
        std::fs::remove_file(folder.path("s.cif")).unwrap();
    }
    // A list of states needs the count.
    folder.run(&format!("{job} --max-nodes 20000 -o SUP.DES")).fails("20000 nodes");
}

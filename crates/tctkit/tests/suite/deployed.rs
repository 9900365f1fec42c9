//! Real models through `deploy` and a real compiler.

use crate::support::{Folder, root};
use tctkit_testing::tools::{assert_fits_an_uno, run};

/// Counts the states that the generated C can reach, and their transitions.
const EXPLORER: &str = r#"
#include <stdio.h>
#include <string.h>
#include "supervisor.h"
static supervisor_t seen[1000], next;
int main(void) {
    int count = 1, steps = 0, at, event, other;
    supervisor_reset(&seen[0]);
    for (at = 0; at < count; at++) for (event = 0; event < SUPERVISOR_EVENTS; event++) {
        memcpy(&next, &seen[at], sizeof next);
        if (!supervisor_step(&next, event)) continue;
        steps++;
        for (other = 0; other < count && memcmp(&next, &seen[other], sizeof next); other++) {}
        if (other == count) memcpy(&seen[count++], &next, sizeof next);
    }
    printf("%d %d", count, steps);
    return 0;
}
"#;

#[test]
#[ignore = "needs a C compiler"]
fn tcts_reduced_supervisor_of_the_mine_runs_as_c() {
    let folder = Folder::with("golden/mining");
    folder.ok("deploy --plant PLANT.DES --supervisor SIMSUP.DES --target c -o .");
    folder.write("explorer.c", EXPLORER);
    run(&folder.path(""), "gcc -std=c99 explorer.c supervisor.c -o explorer");
    assert_eq!(run(&folder.path(""), "./explorer"), "66 75");
}

#[test]
#[ignore = "needs the sources of CIF's models, and arduino-builder"]
fn the_agv_among_the_sources_of_cif_fits_an_uno() {
    let (folder, models) = (Folder::new(), std::env::var("TCTKIT_CIF").unwrap());
    folder.ok(&format!("deploy '{models}/benchmarks/agv/agv.cif' --target arduino -o ."));
    assert_fits_an_uno(&folder.path(""), "supervisor/supervisor.ino");
}

#[test]
#[ignore = "needs a C compiler"]
fn the_c_program_of_the_manual_prints_what_the_manual_says() {
    let (folder, page) =
        (Folder::new(), std::fs::read_to_string(root().join("docs/deploy.md")).unwrap());
    for (marker, file) in [("//", "saw.cif"), ("#", "io.toml"), ("//", "main.c")] {
        let block = page.split_once(&format!("\n{marker} {file}\n")).unwrap().1;
        folder.write(file, block.split_once("```").unwrap().0);
    }
    assert_eq!(folder.ok("deploy saw.cif --target c --io io.toml -o .").err, "");
    run(&folder.path(""), "gcc -Wall -Werror main.c supervisor.c -o main");
    let printed = run(&folder.path(""), "./main");
    assert!(page.contains(&format!("prints `{}`", printed.trim_end())), "{printed}");
}

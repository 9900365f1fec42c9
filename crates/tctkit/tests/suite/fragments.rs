//! Target fragments.

use crate::support::{Folder, problem_text};
use serde_json::json;

#[test]
fn the_papers_fragments() {
    let folder = Folder::with_problems();
    let run = folder.ok("approximate mining-deterministic.toml -o native.toml --json");
    assert_eq!((run.size(), &run.json()["exact"]), ((5, 6), &json!(true)));
    folder.ok("export mining-deterministic.toml --approximate -o out");
    // The paper's (15, 19), with one more state and transition for each of the 15 requests.
    assert_eq!(
        folder.ok("supcon out/PLANT.DES out/SPEC.DES -o out/SUP.DES --json").size(),
        (30, 34)
    );
    folder.ok("import out out/SUP.DES -o imported.toml");
    assert_eq!(folder.text("imported.toml"), folder.text("native.toml"));

    let mining = problem_text("mining");
    folder.write("two.toml", &mining[..mining.rfind("[[behavior]]").unwrap()]);
    let run = folder
        .ok("approximate two.toml -o part.toml --json")
        .warns("no behavior has the target's action `dig`");
    assert_eq!(
        (&run.json()["exact"], &run.json()["lost"]["requests"]),
        (&json!(false), &json!(["dig"]))
    );
    folder.ok("compose part.toml");
}

#[test]
fn combinations_without_a_definition_are_refused_by_name() {
    let folder = Folder::with_problems();
    folder.write("both.toml", problem_text("mining") + "\n[[constraint]]\ninitial = \"q\"\n");
    folder.run("export painting-arms.toml --approximate -o out").fails("environment");
    folder.run("approximate both.toml").fails("nondeterministic behaviors with constraints");
    folder.run("export mining.toml --approximate -o out").fails("`truck` is nondeterministic");
    assert!(!folder.path("out").exists());
}

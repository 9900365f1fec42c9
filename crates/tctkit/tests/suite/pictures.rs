//! DOT and SVG.

use crate::support::{Folder, Run};

/// Runs a command that can find no program outside `folder`, and so no real Graphviz.
fn with_own_path(folder: &Folder, arguments: &str) -> Run {
    Run::from(folder.command(arguments).env("PATH", folder.path("")).output().unwrap()).exits(0)
}

#[test]
fn dot_follows_the_conventions_of_the_field() {
    let folder = Folder::with("golden/machine");
    folder.write("tct-event-map.txt", "0=break \"\\\\N\" &lt;\n1=on\n");
    folder.ok("selfloop R.DES --events 2,4,9 -o R.dot");
    insta::assert_snapshot!(folder.text("R.dot"));
}

#[test]
fn svg_needs_nothing_installed_and_keeps_names_as_text() {
    let folder = Folder::with("golden/machine");
    folder
        .write("tct-event-map.txt", "0=</text><script>\\u0001\n")
        .write("mining.toml", crate::support::problem_text("mining"));
    with_own_path(&folder, "convert R.DES -o R.svg");
    let svg = folder.text("R.svg");
    let count = |part: &str| svg.matches(part).count();
    // Three states, one of them doubled; five transitions and the entry; one uncontrollable.
    assert_eq!(
        [count("<ellipse"), count("marker-end"), count("stroke-dasharray"), count("<script")],
        [4, 6, 1, 0]
    );
    assert!(svg.contains("&lt;/text&gt;&lt;script&gt;\\u{1}"));
    for (command, label) in
        [("compose", "load@loader"), ("convert", ">excavator<"), ("approximate", ">GoMine<")]
    {
        with_own_path(&folder, &format!("{command} mining.toml -o x.svg"));
        assert!(folder.text("x.svg").contains(label), "{command}");
    }
}

#[cfg(unix)]
#[test]
fn graphviz_is_used_when_present() {
    let folder = Folder::with("golden/machine");
    crate::crosscheck::script(
        &folder,
        "dot",
        "[ \"$1\" = -Tsvg ] && echo '<svg>by Graphviz</svg>' > \"${2#-o}\"",
    );
    with_own_path(&folder, "convert R.DES -o R.svg");
    assert_eq!(folder.text("R.svg"), "<svg>by Graphviz</svg>\n");
}

#[test]
fn a_graph_too_large_to_read_is_refused_with_the_way_out() {
    let folder = Folder::with("golden/mining");
    folder
        .run("convert PLANT.DES -o P.dot --max-drawn 100")
        .fails("302 states")
        .warns("--max-drawn");
    assert!(!folder.path("P.dot").exists());
}

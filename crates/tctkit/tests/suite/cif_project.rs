//! tctkit in the place of the synthesis step of a CIF project.

use crate::support::Folder;

fn folder() -> Folder {
    Folder::with("cif-workflow")
}

#[test]
fn the_three_forms_that_cif_writes_are_the_supervisor() {
    let folder = folder();
    for form in ["namespaced", "nodes", "statespace"] {
        let file = format!("tank.{form}.cif");
        assert_eq!(folder.ok(&format!("nonblocking {file} --json")).json()["states"], 28);
        assert_eq!(folder.ok(&format!("ask {file} --json")).json()["states"], 28);
        folder.ok(&format!("diff {file} tank.cif"));
    }
    folder.ok("supcon tank.cif -o ours.cif --namespace sup");
    folder.ok("diff ours.cif tank.namespaced.cif");
    folder
        .run("supcon tank.cif -o SUP.DES --namespace sup")
        .fails("--namespace: it is for a supervisor");
    folder.run("supcon tank.cif -o no.cif --namespace Pump").fails("`Pump` already holds events");
    assert!(!folder.path("no.cif").exists());
}

#[test]
fn what_has_no_kind_is_refused_only_by_a_synthesis() {
    let folder = folder();
    folder
        .run("supcon tank.statespace.cif")
        .fails("tank.statespace.cif: line 14: the automaton `statespace` has no kind");
    folder.ok("minstate tank.statespace.cif").says("28 states");
    folder.write("m.cif", folder.text("tank.cif").replace("plant Valve", "automaton Valve"));
    for command in ["supcon", "simulate", "supcon --modular", "export -o out"] {
        folder.run(&format!("{command} m.cif")).fails("the automaton `Valve` has no kind");
    }
    folder.ok("simulate m.cif --as-is");
}

#[test]
fn a_supervisor_in_the_nodes_form_is_imported() {
    let folder = Folder::with_problems();
    folder.ok("export mining.toml --components -o parts");
    folder.ok("supcon parts/model.cif -o plain.cif");
    // Each guard becomes a diagram of one node, whose variable is that guard.
    let (mut guards, mut text) = (Vec::new(), String::new());
    for line in folder.text("plain.cif").lines() {
        let Some((edge, guard)) = line.split_once(" when ") else {
            text += &format!("{line}\n");
            continue;
        };
        text += &format!("{edge} when bdd_eval({}, bdd_values);\n", guards.len());
        guards.push(guard.trim_end_matches(';').to_owned());
    }
    assert_eq!(guards.len(), 3, "one for each machine");
    let nodes = Vec::from_iter((0..guards.len()).map(|at| format!("({at}, -2, -1)")));
    let function =
        std::fs::read_to_string(crate::support::fixture("cif-workflow/tank.nodes.cif")).unwrap();
    let function =
        &function[function.find("func ").unwrap()..function.find("plant automaton").unwrap()];
    text += &format!(
        "type bdd_node_type = tuple(int var; int low; int high);
         const list bdd_node_type bdd_nodes = [{}]; alg list bool bdd_values = [{}]; {function}",
        nodes.join(", "),
        guards.join(", ")
    );
    folder.write("nodes.cif", text).ok("import parts nodes.cif -o nodes.json");
    folder.ok("import parts plain.cif -o plain.json");
    assert_eq!(folder.text("nodes.json"), folder.text("plain.json"));
}

#[test]
fn the_updates_of_a_module_are_written_as_cif_takes_them() {
    let folder = folder();
    folder.ok("supcon writing/range-guard-minus/m.wmod -o s.cif");
    assert!(
        folder.text("s.cif").lines().all(|line| !line
            .split(" do ")
            .next()
            .unwrap()
            .contains(" - "))
    );
    folder.ok("supcon writing/never-fits/w.wmod -o s.cif");
    assert!(!folder.text("s.cif").contains("+ 3"), "{}", folder.text("s.cif"));
    folder.ok("convert writing/never-fits/w.wmod -o open.cif");
    assert!(
        folder.text("open.cif").contains("x := if x = x: x + 3 else x end"),
        "{}",
        folder.text("open.cif")
    );
}

#[test]
fn a_fault_in_a_drawing_is_a_warning_of_the_page_alone() {
    let folder = folder();
    let (model, drawing) = (folder.text("tank.cif"), folder.text("tank.svg"));
    assert_eq!(folder.ok("simulate tank.cif -o page.html").err, "");
    for (more, fault) in [
        (r#"svgout id "nothing" text value 1;"#, "line 59: tank.svg has no element `nothing`"),
        (r#"svgout id "two-lines" text value 1;"#, "several lines that each need an id"),
        (
            r#"svgout id "pump" attr "fill" value "red";"#,
            "an earlier declaration does the same to `pump`",
        ),
        (r#"svgout id "wall" attr "onclick" value "x";"#, "the attribute `onclick` cannot be set"),
        (r#"svgout id "wall" attr "x" value fmt("%f", 1);"#, "`%f` cannot show a whole number"),
        (r#"svgout id "wall" attr "x" value time;"#, "line 59: unsupported: time"),
        (r#"svgout id "wall" value 1;"#, "line 59: expected"),
        (r#"svgin id "wall" event Pump.stop;"#, "unknown name `stop`"),
        (r#"svgmove id "wall" to 1, 2 file "other.svg";"#, "the drawing `other.svg` is left out"),
    ] {
        folder.write("m.cif", format!("{model}{more}"));
        assert_eq!(folder.ok("supcon m.cif").err, "");
        folder.ok("simulate m.cif -o page.html").warns(fault);
    }
    folder
        .write("tank.svg", &drawing[..300])
        .ok("simulate tank.cif -o page.html")
        .warns("it is not XML");
}

#[test]
fn the_example_with_a_drawing_needs_no_checkout() {
    let folder = Folder::new();
    for (name, file) in [("canal-lock", "lock.cif"), ("canal-lock.svg", "canal-lock.svg")] {
        folder.write(file, folder.ok(&format!("example {name}")).out);
    }
    assert_eq!(folder.ok("simulate lock.cif -o page.html").err, "");
    assert!(folder.text("page.html").contains("Send a boat up"));
    folder.ok("ask lock.cif").says("events that never occur: none");
}

#[test]
fn the_picture_of_a_model_is_packed_into_rows() {
    let folder = Folder::new();
    let lamps: String = (0..60).map(|at| format!("L{at}: Lamp();")).collect();
    let lamp = "plant def Lamp(): controllable on; disc bool was; location a: initial; marked; edge on when not was do was := true goto b; location b; end";
    folder.write("m.cif", format!("{lamp} {lamps}")).ok("convert m.cif -o m.svg");
    let text = folder.text("m.svg");
    let size = |name: &str| -> f64 {
        text.split(&format!(" {name}=\""))
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };
    assert!((0.8..2.5).contains(&(size("width") / size("height"))), "{}", &text[..200]);
    assert!(text.contains(">when not was<") && text.contains(">do was := true<"));
}

//! Supremica's modules with variables. Each expected size is counted by hand.

use crate::support::{Folder, Run};

fn name(name: &str) -> String {
    match name.parse::<i64>() {
        Ok(value) => format!("<IntConstant Value=\"{value}\"/>"),
        Err(_) if name.starts_with('<') => name.into(),
        Err(_) => format!("<SimpleIdentifier Name=\"{name}\"/>"),
    }
}

fn op(a: &str, sign: &str, b: &str) -> String {
    let sign = sign.replace('&', "&amp;").replace('<', "&lt;");
    format!(
        "<BinaryExpression Operator=\"{sign}\" Text=\"ignored\">{}{}</BinaryExpression>",
        name(a),
        name(b)
    )
}

fn unary(sign: &str, operand: &str) -> String {
    format!("<UnaryExpression Operator=\"{sign}\">{}</UnaryExpression>", name(operand))
}

fn variable(own: &str, range: &str, first: &str, more: &str) -> String {
    let (own, first) = (name(own), op(own, "==", first));
    format!(
        "<VariableComponent>{own}<VariableRange>{range}</VariableRange><VariableInitial>{first}</VariableInitial>{more}</VariableComponent>"
    )
}

fn edge(event: &str, guard: &str, actions: &str) -> String {
    let block = format!(
        "<GuardActionBlock><Guards>{guard}</Guards><Actions>{actions}</Actions></GuardActionBlock>"
    );
    format!(
        "\n<Edge Source=\"q\" Target=\"q\"><LabelBlock>{}</LabelBlock>{block}</Edge>",
        name(event)
    )
}

fn component(own: &str, kind: &str, edges: &str) -> String {
    let nodes = "<NodeList><SimpleNode Initial=\"true\" Name=\"q\"/></NodeList>";
    format!(
        "<SimpleComponent Kind=\"{kind}\">{}<Graph>{nodes}<EdgeList>{edges}</EdgeList></Graph></SimpleComponent>",
        name(own)
    )
}

fn module(components: &str) -> String {
    let constant = format!(
        "<ConstantAlias Name=\"N\" Scope=\"OPTIONAL_PARAMETER\"><ConstantAliasExpression>{}</ConstantAliasExpression></ConstantAlias>",
        name("3")
    );
    let events =
        r#"<EventDecl Kind="CONTROLLABLE" Name="c"/><EventDecl Kind="UNCONTROLLABLE" Name="u"/>"#;
    format!(
        "<Module Name=\"m\"><ConstantAliasList>{constant}</ConstantAliasList><EventDeclList>{events}</EventDeclList><ComponentList>{components}</ComponentList></Module>"
    )
}

/// `x` in 0..N, from 0.
fn counter(edges: &str, more: &str) -> String {
    module(&format!(
        "{}{}{more}",
        variable("x", &op("0", "..", "N"), "0", ""),
        component("P", "PLANT", edges)
    ))
}

fn solve(text: &str) -> Run {
    let folder = Folder::new();
    let run = folder.write("m.wmod", text).run("supcon m.wmod -o SUP.cif --json");
    if run.code == Some(0) {
        assert_eq!(folder.ok("supcon SUP.cif --engine symbolic --json").size(), run.size());
    }
    run
}

#[test]
fn guards_actions_and_markings() {
    let up = edge("c", "", &op("x", "+=", "1"));
    assert_eq!(solve(&counter(&up, "")).size(), (4, 3));
    assert_eq!(
        solve(&counter(&up, &component("S", "SPEC", &edge("c", &op("x", "<", "2"), "")))).size(),
        (3, 2)
    );
    assert_eq!(solve(&counter(&edge("c", "", &op("x", "=", &unary("!", "x"))), "")).size(), (2, 2));
    // Another component resets it, from 2 only.
    let reset = component("Q", "PLANT", &edge("u", &op("x", "==", "2"), &op("x", "=", "0")));
    assert_eq!(solve(&counter(&up, &reset)).size(), (4, 4));
    let marking =
        format!("<VariableMarking>{}{}</VariableMarking>", name(":accepting"), op("x", "==", "1"));
    assert_eq!(
        solve(&module(
            &(variable("x", &op("0", "..", "N"), "0", &marking) + &component("P", "PLANT", &up))
        ))
        .size(),
        (2, 1)
    );
}

#[test]
fn enumerations_and_next_values() {
    let set = |literals: &[&str]| {
        format!(
            "<EnumSetExpression>{}</EnumSetExpression>",
            String::from_iter(literals.iter().map(|one| name(one)))
        )
    };
    let variables = variable("a", &set(&["true", "false", "open"]), "open", "")
        + &variable("b", &set(&["open", "true"]), "true", "");
    let edges = edge("c", &op("a", "!=", "b"), &op("a", "=", "b"));
    assert_eq!(solve(&module(&(variables + &component("P", "PLANT", &edges)))).size(), (2, 1));
    let next = unary("'", "x");
    assert_eq!(solve(&counter(&edge("u", &op(&next, ">", "x"), ""), "")).size(), (4, 6));
    assert_eq!(
        solve(&counter(&edge("u", &op(&next, "==", &op("x", "+", "2")), ""), "")).size(),
        (2, 1)
    );
    solve(&counter(&edge("c", &op(&next, ">", "x"), ""), ""))
        .fails("m.wmod: line 2: the controllable event c is nondeterministic");
}

#[test]
fn loops_instances_and_several_initial_nodes() {
    let folder = Folder::new();
    let indexed = |base: &str| {
        format!("<IndexedIdentifier Name=\"{base}\">{}</IndexedIdentifier>", name("i"))
    };
    let instance = format!(
        "<Instance ModuleName=\"Part\">{}<ParameterBinding Name=\"N\">{}</ParameterBinding></Instance>",
        indexed("R"),
        name("i")
    );
    let each = format!(
        "<ForeachComponent Name=\"i\">{}<ComponentList>{instance}</ComponentList></ForeachComponent>",
        op("1", "..", "N")
    );
    folder
        .write("part.wmod", counter(&edge("c", "", &op("x", "+=", "1")), ""))
        .write("m.wmod", module(&each));
    folder.ok("supcon m.wmod").says(&format!("{} states", 2 * 3 * 4));
    folder.ok("show m.wmod").says("variable R[2].x: 0..2");
    folder
        .write("m.wmod", module(&each.replace("Part", "m")))
        .run("supcon m.wmod")
        .fails("the limit");

    let two = module(&component("P", "PLANT", &edge("c", "", "")))
        .replace("</NodeList>", "<SimpleNode Initial=\"true\" Name=\"r\"/></NodeList>");
    assert_eq!(solve(&two).size(), (2, 1));
}

#[test]
fn what_has_no_confirmed_meaning_is_refused_where_it_matters() {
    let up = op("x", "+=", "1");
    solve(&counter(&edge("u", "", &up), "")).fails(
        "line 2: unsupported: the uncontrollable event u can take a variable out of its range",
    );
    assert_eq!(solve(&counter(&edge("u", &op("x", "<", "N"), &up), "")).size(), (4, 3));
    let mixed = edge("c", &op("x", "==", "0"), &up) + &edge("c", &op("x", "==", "1"), "");
    solve(&counter(&mixed, "")).fails("line 3: unsupported: event `c` assigns `x` on one edge");
    solve(&counter(&edge("c", "", &up), &component("Q", "PLANT", &edge("c", "", &up))))
        .fails("two components assign `x`");
    solve(&counter(&edge("c", "", &op("x", "=", &op(&op("x", "-", "1"), "%", "2"))), ""))
        .fails("can be negative");
    solve(&counter(&edge("c", &(op("x", "<", "1") + &op("x", "<", "2")), ""), ""))
        .fails("several guards");
    solve(&counter(&edge("c", &op("y", "<", "1"), ""), "")).fails("`y` is not declared");
    solve(&counter("", "").replace("Name=\"u\"/>", "Name=\"u\"><RangeList/></EventDecl>"))
        .fails("an array of events");
}

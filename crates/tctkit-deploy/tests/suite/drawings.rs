//! The drawing of a plant, and the page around it, in a real browser.

use crate::browser::seen;
use serde_json::{Value, json};
use tctkit_deploy::{Drawings, page_with_drawings};
use tctkit_formats::{Neighbour, Neighbours};
use tctkit_synthesis::{Engine, supervise};
use tctkit_testing::{budget, fixture};

fn sample(name: &str) -> String {
    std::fs::read_to_string(fixture("cif-workflow").join(name)).unwrap()
}

/// What the `actions` of `drawn.js` find in the page of this model and drawing, and the warnings about it.
fn acting(model: &str, drawing: &str, actions: &[Value]) -> (Vec<Value>, Vec<String>) {
    let (model, bytes) = (tctkit_cif::parse(model).unwrap(), drawing.as_bytes().to_vec());
    let load = move |_: &str, path: &str| {
        Ok(Neighbour { name: path.into(), identity: path.into(), bytes: bytes.clone() })
    };
    let drawings =
        Drawings::new(&model, &mut Neighbours { load: Box::new(load), ..Neighbours::default() });
    let page =
        page_with_drawings(&supervise(&model, Engine::Auto, &budget()).unwrap(), "tank", &drawings)
            .unwrap();
    let found =
        seen(tempfile::tempdir().unwrap().path(), &page, include_str!("drawn.js"), &json!(actions));
    (found.as_array().unwrap().clone(), drawings.warnings().to_vec())
}

/// Checks what each action finds, unless null is expected of it.
fn check(model: &str, drawing: &str, steps: Vec<(Value, Value)>) {
    let (found, warnings) =
        acting(model, drawing, &Vec::from_iter(steps.iter().map(|step| step.0.clone())));
    assert_eq!((found.len(), warnings), (steps.len(), Vec::new()));
    for (at, ((action, expected), found)) in steps.iter().zip(found).enumerate() {
        assert!(
            expected.is_null() || *expected == found,
            "step {at}, {action}: {found}, and not {expected}"
        );
    }
}

#[test]
#[ignore = "needs Chromium"]
fn every_value_and_every_click_of_the_tank_is_that_of_cif() {
    let (values, mut steps): (Value, _) =
        (serde_json::from_str(&sample("tank-values.json")).unwrap(), Vec::new());
    for step in values["steps"].as_array().unwrap() {
        steps.extend(step["event"].as_str().map(|event| (json!(["take", event]), json!(true))));
        for (id, outputs) in step["svgout"].as_object().unwrap() {
            for (name, text) in outputs.as_object().unwrap() {
                steps.push((
                    json!([if name == "text" { "text" } else { "attribute" }, id, name]),
                    text.clone(),
                ));
            }
        }
        let clicks = step["svgin"].as_object().unwrap();
        steps.extend(clicks.iter().map(|(id, event)| (json!(["choice", id]), event.clone())));
    }
    assert_eq!(steps.len(), 10 * 13 + 9);
    steps.push((json!(["style", "pump", "stroke-width"]), json!("2")));
    check(&sample("tank.cif"), &sample("tank.svg"), steps);
}

#[test]
#[ignore = "needs Chromium"]
fn numbers_are_shown_by_the_rules_of_cif() {
    let cases = [
        ("4 / 2 + zero", "2.0"),
        ("1 / 3 + zero", "0.3333333333333333"),
        ("0.001 + zero", "0.001"),
        ("1234567.0 + zero", "1234567.0"),
        ("0.0001 + zero", "1.0e-4"),
        ("12345678.0 + zero", "1.2345678e7"),
        (r#"fmt("%05d", zero - 42)"#, "-0042"),
        (r#"fmt("%2$s %s %s", 1, 2)"#, "2 1 2"),
        (r#"fmt("%.1f %.2f %.0f %.1f", 0.25, 1.005, -2.5, -0.04)"#, "0.3 1.01 -3 -0.0"),
        (
            r#"fmt("%f|%-4d|%+,d|%X|%B", 1.5, 7, 1234567, 255, P.a)"#,
            "1.500000|7   |+1,234,567|FF|TRUE",
        ),
        (r#"fmt("%.2e %.3g", 9996.0, 12.34)"#, "1.00e+04 12.3"),
        ("scale(zero + 3, 0, 2, 10, 0)", "-5.0"),
        (r#"<string>P + "<b>" + <string>round(zero + 2.5)"#, "a<b>3"),
    ];
    let (mut model, mut drawing, mut steps) = (String::new(), String::new(), Vec::new());
    for (at, (value, text)) in cases.iter().enumerate() {
        model += &format!("svgout id \"t{at}\" text value {value};\n");
        drawing += &format!("<text id='t{at}'>?</text>");
        steps.push((json!(["text", format!("t{at}")]), json!(text)));
    }
    model += r#"svgfile "d.svg"; input int[0..1] zero; plant P: location a: initial; marked; end
        svgcopy id "box" pre "new-"; svgmove id "new-box" to 30, 40; svgout id "new-box" attr "fill" value "red";"#;
    drawing += "<rect id='paper' width='200' height='100' fill='none'/><g transform='scale(2)'><rect id='box' x='5' y='5' width='9' height='9'/></g>";
    steps.extend([
        (json!(["corner", "box"]), json!([10, 10])),
        (json!(["corner", "new-box"]), json!([30, 40])),
    ]);
    check(
        &model,
        &format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='200' height='100'>{drawing}</svg>"
        ),
        steps,
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_drawing_runs_nothing_and_loads_nothing() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let (outside, attack) =
        (format!("http://{}/x", listener.local_addr().unwrap()), "document.title='ran'");
    let more = format!(
        r#"<script>{attack}</script><script href="{outside}"/><style>@import url({outside});</style>
        <rect id="handler" width="9" height="9" onclick="{attack}" style="fill:url({outside})"/>
        <a href="javascript:{attack}"><rect id="link" width="9" height="9"/></a>
        <image href="{outside}" onerror="{attack}" width="9" height="9"/>
        <use xmlns:l="http://www.w3.org/1999/xlink" l:href="{outside}#a"/>
        <set attributeName="onclick" to="{attack}"/>
        <foreignObject><img xmlns="http://www.w3.org/1999/xhtml" src="{outside}"/></foreignObject></svg>"#
    );
    let drawing = sample("tank.svg")
        .replace("</svg>", &more)
        .replace("<svg ", &format!("<svg onload=\"{attack}\" "));
    let model = sample("tank.cif")
        + &format!(
            r#"svgout id "button-label" text value "</script><img src=x onerror={attack}>";
            svgout id "wall" attr "fill" value "url({outside})";"#
        );
    let actions = [
        ["click", "handler"],
        ["click", "link"],
        ["wait", "1000"],
        ["title", ""],
        ["text", "button-label"],
        ["markup", ""],
    ];
    let (found, warnings) = acting(&model, &drawing, &actions.map(|one| json!(one)));
    assert_eq!(
        found[3..5],
        [json!("tank"), json!(format!("</script><img src=x onerror={attack}>"))]
    );
    let markup = found[5].as_str().unwrap();
    for active in ["<script", "<img", "<set", "<a ", "onclick", "onload", "href", "@import"] {
        assert!(!markup.contains(active), "{active} in {markup}");
    }
    assert!(listener.accept().is_err(), "the browser has asked for something");
    assert!(warnings.len() == 1 && warnings[0].contains("its scripts"), "{warnings:?}");
}

#[test]
#[ignore = "needs Chromium"]
fn edges_can_be_clicked_and_the_other_events_run_by_themselves() {
    let none = Value::Null;
    let steps = vec![
        (json!(["edge", "stroke"]), none.clone()),
        (json!(["edge", "open"]), none.clone()),
        (json!(["edge", "push"]), none.clone()),
        (json!(["address"]), json!(r##"#["Valve.open","Button.push"]"##)),
        (json!(["all", "#disabled .reason"]), json!(["not while Valve = opened"])),
    ];
    check(&sample("tank.cif"), &sample("tank.svg"), steps);

    let actions = [
        json!(["click", "button"]),
        json!(["press", "automatic"]),
        json!(["wait", "8000"]),
        json!(["all", "#trace li"]),
    ];
    let (found, _) = acting(&sample("tank.cif"), &sample("tank.svg"), &actions);
    let trace =
        Vec::from_iter(found[3].as_array().unwrap().iter().map(|one| one.as_str().unwrap()));
    assert!(trace.len() > 10 && trace[0] == "Button.push", "{trace:?}");
    assert!(
        trace[1..].iter().all(|one| !one.starts_with("Button") && *one != "Valve.drain"),
        "{trace:?}"
    );
}

#[test]
#[ignore = "needs Chromium"]
fn an_event_that_is_held_back_gets_only_the_values_that_decide() {
    let model = "plant def Bit(): controllable up; location off: initial; marked; edge up goto on; location on: marked; end
        A: Bit(); B: Bit(); C: Bit();
        plant P: controllable c; uncontrollable u; location a: initial; marked; edge c goto b;
          location b: marked; edge u when A.off or B.off and C.off goto bad; location bad; end";
    let steps = vec![
        (json!(["take", "B.up"]), json!(true)),
        (json!(["all", "#disabled .reason"]), json!(["not while A = off"])),
        (json!(["take", "A.up"]), json!(true)),
        (json!(["all", "#disabled .reason"]), json!([])),
    ];
    check(model, "", steps);
}

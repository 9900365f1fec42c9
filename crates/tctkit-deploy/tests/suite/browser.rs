//! The page in a real browser.

use crate::rig::systems;
use serde_json::{Value, json};
use std::path::Path;
use tctkit_models::Simulator;
use tctkit_testing::tools::run;

/// What the page should show, and the event and the choice of each of its buttons.
fn look(simulator: &Simulator) -> (Value, Vec<(tctkit_automata::Event, usize)>) {
    let parts = simulator.system().model().parts();
    let choices = |event| (0..simulator.targets(event).len()).map(move |choice| (event, choice));
    let buttons = Vec::from_iter(simulator.enabled().into_iter().flat_map(choices));
    let shown = json!({
        "state": Vec::from_iter(simulator.state().iter().enumerate().map(|(slot, &index)| parts.value_name(slot, index))),
        "enabled": Vec::from_iter(buttons.iter().map(|&(event, _)| parts.event_name(event))),
        "disabled": Vec::from_iter(simulator.disabled().into_iter().map(|event| parts.event_name(event))),
        "marked": simulator.is_marked(),
        "isLit": true,
    });
    (shown, buttons)
}

#[test]
#[ignore = "needs Chromium"]
fn clicks_undo_and_the_link_follow_the_simulator() {
    let folder = tempfile::tempdir().unwrap();
    for (system, seed) in systems(12).zip(0..) {
        let page = tctkit_deploy::page(&system, "</title><script>document.write('TITLE')</script>")
            .unwrap();
        let (mut simulator, mut rng) =
            (Simulator::new(system, 0).unwrap(), fastrand::Rng::with_seed(seed));
        let (mut expected, mut walk) = (vec![look(&simulator).0], Vec::new());
        while let (buttons @ [_, ..], ..60) = (&look(&simulator).1[..], walk.len()) {
            walk.push(rng.usize(..buttons.len()));
            let (event, choice) = buttons[walk[walk.len() - 1]];
            simulator.step(event, choice);
            expected.push(look(&simulator).0);
        }
        expected.extend([expected[walk.len() - 1].clone(), expected[walk.len()].clone()]);

        assert_eq!(
            seen(folder.path(), &page, include_str!("walk.js"), &json!(walk)),
            json!(expected)
        );
    }
}

/// What `script` reports when it runs in `page`. It finds its `data` as JSON in the element `#given`.
pub fn seen(folder: &Path, page: &str, script: &str, data: &Value) -> Value {
    let (data, report) = (data.to_string().replace('<', "\\u003c"), include_str!("report.js"));
    let test = format!(
        "<script id=\"given\" type=\"application/json\">{data}</script><script>{report}{script}</script></body>"
    );
    std::fs::write(folder.join("page.html"), page.replace("</body>", &test)).unwrap();
    let flags = "--headless --no-sandbox --disable-gpu --disable-background-networking --user-data-dir=profile";
    let printed = run(
        folder,
        &format!("timeout 120 chromium {flags} --virtual-time-budget=20000 --dump-dom page.html"),
    );
    let bytes = printed.rsplit_once("SEEN ").unwrap().1.split_once(" END").unwrap().0.split(' ');
    serde_json::from_slice(&Vec::<u8>::from_iter(bytes.map(|byte| byte.parse().expect(&printed))))
        .unwrap()
}

//! The page in a real browser.

use crate::rig::systems;
use serde_json::{Value, json};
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

        let test = format!(
            "<p id=\"walk\">{walk:?}</p><script>{}</script></body>",
            include_str!("walk.js")
        );
        std::fs::write(folder.path().join("page.html"), page.replace("</body>", &test)).unwrap();
        let browser = "chromium --headless --no-sandbox --disable-gpu --disable-background-networking --user-data-dir=profile";
        let printed = run(folder.path(), &format!("timeout 120 {browser} --dump-dom page.html"));
        let bytes = printed
            .rsplit_once("SEEN ")
            .unwrap()
            .1
            .split_once(" END")
            .unwrap()
            .0
            .split(' ')
            .map(|byte| byte.parse().expect(&printed));
        assert_eq!(
            serde_json::from_slice::<Vec<Value>>(&Vec::<u8>::from_iter(bytes)).unwrap(),
            expected
        );
    }
}

//! Where a running controller stands, in words and in JSON.

use super::compose::rounded;
use serde_json::{Value, json};
use tctkit_composition::{Controller, Expectation, Offer};

pub(super) fn in_json(controller: &Controller) -> Value {
    let mut answer = json!({"ok": true, "safe": controller.is_safe()});
    if !controller.is_complete() {
        answer["complete"] = json!(false);
    }
    match controller.offer() {
        Some(offer) => add_offer(&mut answer, controller, offer),
        None => add_state(&mut answer, controller),
    }
    if let Some(danger) = controller.danger() {
        answer["reason"] = json!(danger);
    }
    answer
}

fn add_offer(answer: &mut Value, controller: &Controller, offer: Offer) {
    answer["behaviors"] = json!(offer.behaviors);
    answer["frozen"] = json!(offer.frozen);
    answer["wait"] = json!(offer.behaviors.is_empty() && !offer.frozen.is_empty());
    if offer.behaviors.is_empty() && offer.frozen.is_empty() {
        answer["able"] = json!(offer.able);
    }
    if controller.is_ranking() {
        let expected = controller.expectations();
        answer["costs"] = expected.iter().map(|one| rounded(one.cost)).collect();
        answer["served"] = expected.iter().map(|one| rounded(one.served)).collect();
    }
}

fn add_state(answer: &mut Value, controller: &Controller) {
    let now = controller.configuration();
    answer["state"] = json!({"target": now.target, "behaviors": now.behaviors});
    if let Some(environment) = now.environment {
        answer["state"]["environment"] = json!(environment);
    }
    if !now.constraints.is_empty() {
        answer["state"]["constraints"] = json!(now.constraints);
    }
    let requests = controller.requests();
    answer["requests"] =
        requests.map(|(action, to)| json!({"request": action, "to": to})).collect();
}

fn with_expectation(controller: &Controller, name: &str, expected: &Expectation) -> String {
    match controller.is_safe() {
        true => format!("{name} (cost {:.2})", expected.cost),
        false => format!("{name} (serves {:.2}, cost {:.2})", expected.served, expected.cost),
    }
}

/// Who may take the pending request, or else the configuration and the possible requests.
pub(super) fn in_words(controller: &Controller) -> String {
    match controller.offer() {
        Some(offer) if !offer.behaviors.is_empty() && controller.is_ranking() => {
            let ranked = offer.behaviors.iter().zip(controller.expectations());
            let ranked =
                ranked.map(|(name, expected)| with_expectation(controller, name, &expected));
            format!("delegate to: {}", Vec::from_iter(ranked).join(", "))
        }
        Some(offer) if !offer.behaviors.is_empty() => {
            let caveat = " (proven safe; others may be safe too)";
            let caveat = if controller.is_complete() { "" } else { caveat };
            format!("delegate to: {}{caveat}", offer.behaviors.join(", "))
        }
        Some(offer) if !offer.frozen.is_empty() => format!("wait for: {}", offer.frozen.join(", ")),
        Some(offer) if !offer.able.is_empty() => {
            format!("nobody can take this request safely; still able: {}", offer.able.join(", "))
        }
        Some(_) => "nobody can take this request".into(),
        None => {
            let now = controller.configuration();
            let mut states = vec![("target", now.target)];
            states.extend(controller.behaviors().into_iter().zip(now.behaviors));
            states.extend(now.environment.map(|state| ("environment", state)));
            let states =
                Vec::from_iter(states.iter().map(|(name, state)| format!("{name} {state}")));
            let requests = controller.requests().map(|(action, to)| format!("{action} (to {to})"));
            let requests = Vec::from_iter(requests);
            let requests = if requests.is_empty() { "none".into() } else { requests.join(", ") };
            format!("{}\nrequests: {requests}", states.join(", "))
        }
    }
}

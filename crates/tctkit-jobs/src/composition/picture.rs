//! Pictures of problems and controller generators.

use tctkit_composition::{Generator, System};
use tctkit_formats::Picture;

/// The systems side by side, each with its name at its initial state and its final states marked.
pub fn problem_picture(systems: &[&System]) -> Picture {
    let (mut picture, mut first) = (Picture::new(), 0);
    for system in systems {
        let caption = if system.name().is_empty() { "constraint" } else { system.name() };
        let caption = &*match system.forbidden() {
            [] => caption.to_owned(),
            labels => format!("{caption}, forbids {}", labels.join(", ")),
        };
        for (state, name) in system.states().iter().enumerate() {
            picture.add_state(name, system.is_final(state), (state == 0).then_some(caption));
        }
        for (from, action, to, guard) in system.transitions() {
            let guard = guard.map_or(String::new(), |states| format!(" [{}]", states.join(", ")));
            picture.add_edge(first + from, &format!("{action}{guard}"), first + to, false);
        }
        first += system.states().len();
    }
    picture
}

/// A state shows the target above the behaviors, and an edge its action and behavior.
pub fn generator_picture(generator: &Generator) -> Picture {
    let mut picture = Picture::new();
    for (number, state) in generator.states().enumerate() {
        let above: Vec<&str> =
            [state.target].into_iter().chain(state.environment).chain(state.constraints).collect();
        picture.add_state(
            &format!("{}\n{}", above.join(" "), state.behaviors.join(" ")),
            false,
            (number == 0).then_some(""),
        );
    }
    for step in generator.transitions() {
        picture.add_edge(step.from, &format!("{}@{}", step.action, step.behavior), step.to, false);
    }
    picture
}

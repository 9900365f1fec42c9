//! Pictures of problems and controller generators, and the choice of who lays them out.

use crate::failure::{Failure, Result};
use crate::{describe, peer};
use std::path::Path;
use tctkit_composition::{Generator, System};
use tctkit_folder::internal::paths::extension_of;
use tctkit_formats::{Format, Picture};

/// A picture may have this many transitions for each state that `--max-drawn` allows.
const EDGES_PER_STATE: usize = 4;

/// A kind of picture file.
#[derive(Clone, Copy)]
pub enum Drawing {
    Dot,
    /// Graphviz lays it out if it is installed and succeeds.
    Svg,
    /// One that only Graphviz makes, by its name there.
    Graphviz(&'static str),
}

impl Drawing {
    /// The picture that `format` or else the extension of `path` asks for.
    pub fn of(path: &Path, format: Option<Format>) -> Option<Drawing> {
        match (format, &*extension_of(path)) {
            (Some(Format::Dot), _) | (None, "dot") => Some(Drawing::Dot),
            (Some(Format::Svg), _) | (None, "svg") => Some(Drawing::Svg),
            (None, "png") => Some(Drawing::Graphviz("png")),
            (None, "pdf") => Some(Drawing::Graphviz("pdf")),
            _ => None,
        }
    }
}

/// The content of a picture of this `size`, in states and transitions.
pub fn render(
    path: &Path,
    drawing: Drawing,
    size: (usize, usize),
    max_drawn: usize,
    draw: impl FnOnce() -> Picture,
) -> Result<Vec<u8>> {
    let limit = (max_drawn, max_drawn.saturating_mul(EDGES_PER_STATE));
    if size.0 > limit.0 || size.1 > limit.1 {
        let [size, limit] =
            [size, limit].map(|(states, transitions)| describe::size(states, transitions));
        let help = "make it smaller with `minstate`, `project` or `supreduce`, read it with `show`, or raise --max-drawn";
        return Err(Failure::about(
            path,
            format_args!("too large to read as a picture: {size}, where the limit is {limit}"),
        )
        .help(help));
    }
    let picture = draw();
    match drawing {
        Drawing::Dot => Ok(picture.to_dot().into()),
        Drawing::Svg => {
            Ok(peer::graphviz(&picture.to_dot(), "svg").unwrap_or_else(|_| picture.to_svg().into()))
        }
        Drawing::Graphviz(format) => peer::graphviz(&picture.to_dot(), format).map_err(|error| {
            Failure::about(path, error).help("an .svg picture needs nothing installed")
        }),
    }
}

/// The systems side by side, each with its name at its initial state and its final states marked.
pub fn problem_picture(systems: &[&System]) -> Picture {
    let (mut picture, mut first) = (Picture::new(), 0);
    for system in systems {
        let caption = if system.name().is_empty() { "constraint" } else { system.name() };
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

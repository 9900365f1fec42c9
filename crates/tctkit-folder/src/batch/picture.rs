//! The picture that MATLAB's `displaydes` asks for. Without a file its script ends, and MATLAB's
//! library skips every later call, so a picture that cannot be made gives way to a notice.

use std::io::ErrorKind;
use std::path::Path;
use std::time::Duration;
use tctkit_automata::{Automaton, EventNames};
use tctkit_files::{Drawing, Graphviz, MAX_DRAWN};
use tctkit_formats::Picture;

const TIME_LIMIT: Duration = Duration::from_secs(20);

// Each is `dot -Tgif` of the file beside it.
const NO_GRAPHVIZ: &[u8] = include_bytes!("notices/no-graphviz.gif");
const TOO_LARGE: &[u8] = include_bytes!("notices/too-large.gif");
const FAILED: &[u8] = include_bytes!("notices/failed.gif");

/// A GIF of `automaton`, or one that says why there is none. Then `warn` is told too.
pub(super) fn gif(
    automaton: &Automaton,
    graphviz: &Graphviz,
    warn: impl FnOnce(String),
) -> Vec<u8> {
    let size = (automaton.state_count(), automaton.transition_count());
    if Drawing::check_size(Path::new(""), size, MAX_DRAWN).is_err() {
        warn("too large to read as a picture, so it only says that".into());
        return TOO_LARGE.into();
    }
    let dot = Picture::of(automaton, &EventNames::new()).to_dot();
    graphviz.draw(&dot, "gif", TIME_LIMIT).unwrap_or_else(|error| {
        warn(format!("{error}, so it only says that"));
        if error.kind() == ErrorKind::NotFound { NO_GRAPHVIZ } else { FAILED }.into()
    })
}

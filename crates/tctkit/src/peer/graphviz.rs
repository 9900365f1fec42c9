//! Graphviz, which lays out and draws pictures.

use super::process::Scratch;
use std::io::{Error, ErrorKind, Result};
use std::process::Command;
use std::time::Duration;

const TIME_LIMIT: Duration = Duration::from_secs(60);

/// What Graphviz makes of `dot`, in its `format` such as `svg` or `png`.
pub fn graphviz(dot: &str, format: &'static str) -> Result<Vec<u8>> {
    let unprepared = |failure| Error::other(format!("{failure}"));
    let scratch = Scratch::new(TIME_LIMIT).map_err(unprepared)?;
    scratch.write("picture.dot", dot.as_bytes()).map_err(unprepared)?;
    let picture = format!("picture.{format}");
    let ended = scratch.run(Command::new("dot").args([
        &format!("-T{format}"),
        &format!("-o{picture}"),
        "picture.dot",
    ]));
    match ended {
        Err(error) if error.kind() == ErrorKind::NotFound => Err(Error::other(format!(
            "a .{format} picture needs Graphviz, and its `dot` is not on the PATH"
        ))),
        Err(error) => Err(Error::other(format!("Graphviz cannot be started: {error}"))),
        Ok(None) => {
            Err(Error::other(format!("Graphviz did not finish in {} s", TIME_LIMIT.as_secs())))
        }
        Ok(Some(status)) => {
            let drawn = scratch.read(&picture).filter(|_| status.success());
            drawn.ok_or_else(|| {
                Error::other(format!("Graphviz failed ({status}){}", scratch.last_words()))
            })
        }
    }
}

//! Graphviz, which lays out and draws pictures.

use super::scratch::Scratch;
use std::io::{Error, ErrorKind, Result};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// The program `dot`.
pub struct Graphviz(PathBuf);

impl Graphviz {
    /// The copy that TCT ships in a folder `Graphviz` of one of these `homes`, or else that on the PATH.
    pub fn find(homes: &[&Path]) -> Graphviz {
        let shipped = homes.iter().flat_map(|home| {
            ["dot.exe", "dot", "bin/dot.exe", "bin/dot"]
                .map(|file| home.join("Graphviz").join(file))
        });
        let runs_here = |path: &PathBuf| cfg!(windows) == path.extension().is_some();
        let found = shipped.filter(runs_here).find(|path| path.is_file());
        // It is run in another folder.
        Graphviz(found.and_then(|path| std::path::absolute(path).ok()).unwrap_or("dot".into()))
    }

    /// What it makes of `dot`, in its `format` such as `svg` or `png`. The error is `NotFound` if it is
    /// not installed.
    ///
    /// # Errors
    ///
    /// Graphviz is missing, failed, or passed the time `limit`.
    pub fn draw(&self, dot: &str, format: &'static str, limit: Duration) -> Result<Vec<u8>> {
        let scratch = Scratch::new(limit).map_err(Error::other)?;
        scratch.write("picture.dot", dot.as_bytes()).map_err(Error::other)?;
        let picture = format!("picture.{format}");
        let arguments = [&format!("-T{format}"), &format!("-o{picture}"), "picture.dot"];
        match scratch.run(Command::new(&self.0).args(arguments)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Err(Error::new(
                ErrorKind::NotFound,
                format!("a .{format} picture needs Graphviz, and its `dot` is not on the PATH"),
            )),
            Err(error) => Err(Error::other(format!("Graphviz cannot be started: {error}"))),
            Ok(None) => {
                Err(Error::other(format!("Graphviz did not finish in {} s", limit.as_secs())))
            }
            Ok(Some(status)) => {
                let drawn = scratch.read(&picture).filter(|_| status.success());
                drawn.ok_or_else(|| {
                    Error::other(format!("Graphviz failed ({status}){}", scratch.last_words()))
                })
            }
        }
    }
}

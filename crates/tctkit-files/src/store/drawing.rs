//! Picture files, and the choice of who lays them out.

use super::state::FileStore;
use crate::Error;
use crate::disk::paths::extension_of;
use crate::machine::Graphviz;
use std::io::ErrorKind;
use std::path::Path;
use std::time::Duration;
use tctkit_formats::{Format, Picture};

/// The most states in a picture, unless the user says otherwise.
pub const MAX_DRAWN: usize = 400;
/// A picture may have this many transitions for each state that it may have.
const EDGES_PER_STATE: usize = 4;
/// How long Graphviz may take where our own layout can stand in, and where nothing can.
const PATIENCE: Duration = Duration::from_secs(3);
const LAST_RESORT: Duration = Duration::from_secs(60);

/// A kind of picture file.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Drawing {
    /// A text in Graphviz's language.
    Dot,
    /// Graphviz lays out a single automaton, if it is installed and succeeds.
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

    /// Refuses a picture of this `size`, in states and transitions, if it could not be read.
    ///
    /// # Errors
    ///
    /// The picture would be too large.
    pub fn check_size(path: &Path, size: (usize, usize), max_drawn: usize) -> Result<(), Error> {
        let limit = (max_drawn, max_drawn.saturating_mul(EDGES_PER_STATE));
        if size.0 > limit.0 || size.1 > limit.1 {
            return Err(Error::TooLargeToDraw { path: path.into(), size, limit });
        }
        Ok(())
    }
}

impl FileStore {
    /// The content of the file `path` for `picture`.
    ///
    /// # Errors
    ///
    /// Only Graphviz makes this kind of picture, and it is missing or failed.
    pub fn render(
        &mut self,
        path: &Path,
        drawing: Drawing,
        picture: &Picture,
    ) -> Result<Vec<u8>, Error> {
        let program = std::env::current_exe().unwrap_or_default();
        let graphviz = Graphviz::find(program.parent().as_slice());
        match drawing {
            Drawing::Dot => Ok(picture.to_dot().into()),
            // Graphviz puts all components in one row, and loses labels of edges when it is told to pack them.
            Drawing::Svg if picture.has_several_components() => Ok(picture.to_svg().into()),
            Drawing::Svg => graphviz.draw(&picture.to_dot(), "svg", PATIENCE).or_else(|error| {
                if error.kind() != ErrorKind::NotFound {
                    self.warn(
                        path,
                        format_args!("{error}, so it has tctkit's own, plainer layout"),
                    );
                }
                Ok(picture.to_svg().into())
            }),
            Drawing::Graphviz(format) => {
                graphviz.draw(&picture.to_dot(), format, LAST_RESORT).map_err(|error| {
                    Error::about(
                        path,
                        format_args!("{error}\n  help: an .svg picture needs nothing installed"),
                    )
                })
            }
        }
    }
}

//! The job that writes a simulator as a page for a browser.

use crate::context::Context;
use crate::error::Result;
use crate::report::{Report, Summary};
use std::path::PathBuf;
use tctkit_deploy::{Drawings, page_with_drawings};
use tctkit_files::neighbours;
use tctkit_models::Simulator;
use typed_builder::TypedBuilder;

/// A request for a simulator as one file of HTML.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(setter(into)))]
#[non_exhaustive]
pub struct Page {
    /// The closed loop, from [`System::start`](crate::System::start).
    pub simulator: Simulator,
    /// The heading of the page.
    pub title: String,
    /// The file to write.
    pub path: PathBuf,
}

/// The report of [`Page`].
pub struct Paged(PathBuf);

impl Page {
    /// Writes the page.
    ///
    /// # Errors
    ///
    /// The closed loop does not fit a page, or the file cannot be written.
    pub fn run(self, context: &mut Context) -> Result<Paged> {
        let system = self.simulator.system();
        let first_file = system.model().parts().files.first().map_or("", String::as_str);
        let drawings = Drawings::new(system.model(), &mut neighbours(first_file.as_ref()));
        drawings.warnings().iter().for_each(|warning| context.warn(warning));
        let text = page_with_drawings(system, &self.title, &drawings)?;
        context.write(|_, transaction| Ok(transaction.stage_bytes(&self.path, text)?))?;
        Ok(Paged(self.path))
    }
}

impl Report for Paged {
    fn tell(&self, summary: &mut Summary) {
        let path = self.0.display().to_string();
        summary.say(format_args!("{path}: open it in a browser; it needs no other file"));
        summary.set("files", vec![path]);
    }
}

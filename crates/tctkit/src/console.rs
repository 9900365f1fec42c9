//! Messages on standard error. Colour follows the terminal and `NO_COLOR`.

use crate::failure::Failure;
use clap::builder::styling::{AnsiColor, Style};
use std::borrow::Cow;
use std::fmt::Display;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

/// `text` with its control characters escaped, so that no name can drive the terminal.
pub fn harmless(text: &str) -> Cow<'_, str> {
    let is_harmful = |c: char| c.is_control() && c != '\n' && c != '\t';
    if !text.contains(is_harmful) {
        return text.into();
    }
    text.chars()
        .map(|c| if is_harmful(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

fn message(prefix: &str, style: Style, text: impl Display) {
    crate::progress::clear();
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(anstream::stderr(), "{style}{prefix}{style:#}{}", harmless(&text.to_string()));
}

pub fn error(failure: &Failure) {
    message("error: ", AnsiColor::Red.on_default().bold(), failure);
}

pub fn warn(text: impl Display) {
    message("warning: ", AnsiColor::Yellow.on_default().bold(), text);
}

pub fn remark(text: impl Display) {
    message("", Style::new(), text);
}

static IS_JSON: AtomicBool = AtomicBool::new(false);

pub fn report_errors_in_json(is_json: bool) {
    IS_JSON.store(is_json, Ordering::Relaxed);
}

/// Under `--json`, prints the object for an end that comes before or in place of a command's report.
pub fn json_error(message: &str) {
    if IS_JSON.load(Ordering::Relaxed) {
        let mut out = std::io::stdout();
        let _ = write!(out, "{{\"error\":");
        let _ = serde_json::to_writer(&out, message);
        let _ = writeln!(out, "}}");
    }
}

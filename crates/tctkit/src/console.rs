//! Messages on standard error. Colour follows the terminal and `NO_COLOR`.

use clap::builder::styling::{AnsiColor, Style};
use std::borrow::Cow;
use std::fmt::Display;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use tctkit_jobs::{Advice, Error, Front};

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

/// The program, as the jobs see it.
pub struct Console;

impl Front for Console {
    fn warn(&self, text: &str) {
        warn(text);
    }

    fn advise(&self, advice: &Advice) -> Option<String> {
        crate::advice::in_words(advice)
    }

    fn before_writing(&self) {
        crate::progress::clear();
    }
}

/// `error` with its advice. The fields of a request are called as their flags are.
pub fn in_words(error: &Error) -> String {
    let text = error.text(&Console);
    let Some(field) = error.argument() else { return text };
    text.replacen(field, &format!("--{}", field.replace('_', "-")), 1)
}

pub fn error(error: &Error) {
    message("error: ", AnsiColor::Red.on_default().bold(), in_words(error));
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

//! The whole command line, and the other ways in which people type it.

use super::command::Command;
use super::options::Options;
use clap::{Args, Parser};
use std::ffi::OsString;

const CONVENTIONS: &str = "\
Input is recognised by its content. Output follows the extension of -o, or --format; without -o
nothing is written. `-` is standard input or output. As in TCT, PLANT stands for PLANT.DES.

Exit codes: 0 done, yes or the same; 1 a true \"no\"; 2 an error.

Example:
  tctkit example mining > mining.toml
  tctkit compose mining.toml";

/// Supervisory control and behavior composition, with TCT's files and TCT's answers
#[derive(Parser)]
#[command(name = "tctkit", version, after_help = CONVENTIONS, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

/// `typed` with TCT's `-cmdline` as a command, the command's name in lower case, and each list that a
/// shell cut at its spaces, such as `[10, 11]`, as one word again.
pub fn respelled(typed: Vec<OsString>) -> Vec<OsString> {
    // Only the global options can stand before the command, so the commands need not be built.
    let definition = Options::augment_args(clap::Command::new("options"));
    let takes_value = |word: &OsString| {
        let flag = word.to_str().and_then(|word| word.strip_prefix("--"));
        definition.get_arguments().any(|argument| {
            flag.is_some() && argument.get_long() == flag && argument.get_action().takes_values()
        })
    };
    let mut words: Vec<OsString> = Vec::new();
    let mut wants_command = true;
    for mut word in typed {
        let text = word.to_str().unwrap_or_default();
        match &mut words[..] {
            [] => {}
            [.., before, last] if is_open_list(before, last) && !text.starts_with('-') => {
                last.push(" ");
                last.push(word);
                continue;
            }
            [.., last] if !wants_command || takes_value(last) => {}
            _ if text.eq_ignore_ascii_case("-cmdline") => {
                word = "cmdline".into();
                wants_command = false;
            }
            _ if text.starts_with('-') => {}
            _ => {
                wants_command = text.eq_ignore_ascii_case("help");
                word.make_ascii_lowercase();
            }
        }
        words.push(word);
    }
    words
}

/// Whether `word` is the value of a flag that takes a list, and opens a bracket that it does not close.
fn is_open_list(before: &OsString, word: &OsString) -> bool {
    const FLAGS: [&str; 8] = [
        "--events",
        "--null",
        "--image",
        "--map",
        "--pairs",
        "--outputs",
        "--forcible",
        "--preemptible",
    ];
    let text = word.to_str().unwrap_or_default();
    let is_list = FLAGS
        .iter()
        .any(|flag| before == flag || text.split_once('=').is_some_and(|(own, _)| own == *flag));
    is_list && text.matches('[').count() > text.matches(']').count()
}
